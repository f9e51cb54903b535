import { dirname, join, resolve } from "node:path";
import { entryFiles } from "../resolve/entry-files.js";
import { isTypeScript } from "../fs/file-system.js";
import { isObject, objectAt, stringsIn, type JsonObject } from "../json.js";
import { memoize } from "../../base/memoize.js";
import { splitSpecifier, type Packages } from "./packages.js";
import { siteIn } from "../../base/site.js";
import { withForwardSlashes, type Workspace } from "../workspace.js";

/** A tsconfig merged with all that it extends. */
export interface Tsconfig {
  /** Undefined where no tsconfig applies. */
  file?: string;
  /** `compilerOptions`, with `baseUrl`, `rootDir`, `rootDirs` and `outDir` made absolute. */
  options: JsonObject;
  /** The folder of the file that declares `paths`. */
  pathsDirectory?: string;
  /** The folders that hold its `files` and `include`, if it has either. */
  roots?: string[];
  /** The parts that could not be read. With any, an option that is absent may yet be set. */
  unread: string[];
}

/** Within one folder, the file that builds the application wins over the one for editors and tests. */
const NAMES = ["tsconfig.app.json", "tsconfig.build.json", "tsconfig.lib.json", "tsconfig.json", "tsconfig.base.json"];
const PATH_OPTIONS = ["baseUrl", "rootDir", "outDir"];

/** A path from a tsconfig, made absolute. `${configDir}` is the folder of the `compiled` tsconfig, and not of a base. */
export function pathInTsconfig(path: string, directory: string, compiled: string): string {
  return resolve(
    directory,
    withForwardSlashes(path).replace("${configDir}", () => dirname(compiled)),
  );
}

/** The folder of a file or a glob, or a folder itself. */
function rootOf(pattern: string): string {
  const [fixed = ""] = pattern.split(/[*?]/);
  return fixed !== pattern || isTypeScript(pattern) ? dirname(`${fixed}_`) : pattern;
}

export class Tsconfigs {
  readonly #byDirectory = new Map<string, Tsconfig>();
  readonly #byFile = new Map<string, Tsconfig>();
  readonly #bases = new Map<string, Tsconfig>();

  constructor(
    private readonly workspace: Workspace,
    private readonly packages: Packages,
  ) {}

  /** The settings that compile the files of a folder. */
  nearest(directory: string): Tsconfig {
    return memoize(this.#byDirectory, directory, () => {
      const entries = this.workspace.list(directory);
      const name = NAMES.find((each) => entries.get(each)?.kind === "file");
      if (!name) {
        const parent = this.workspace.manifestParentOf(directory);
        return parent === undefined ? { options: {}, unread: [] } : this.nearest(parent);
      }
      const nearest = join(directory, name);
      return this.at(nearest);
    });
  }

  /** The settings that `tsc -p file` compiles with. */
  at(named: string): Tsconfig {
    const file = this.#referencedProject(named) ?? named;
    return memoize(this.#byFile, file, () => ({ ...this.#read(file, [file]), file }));
  }

  /** A tsconfig with no files of its own leaves them to the projects beside it that it references. */
  #referencedProject(file: string): string | undefined {
    const { files, include, references } = this.workspace.readJson(file) ?? {};
    if (!Array.isArray(files) || files.length > 0 || stringsIn(include).length > 0 || !Array.isArray(references))
      return undefined;
    return references
      .flatMap((reference) => stringsIn(objectAt(reference).path))
      .filter((path) => !/spec|test|e2e/.test(path))
      .map((path) => resolve(dirname(file), withForwardSlashes(path)))
      .find((path) => dirname(path) === dirname(file) && this.workspace.isFile(path));
  }

  /** `chain` runs from the project's own tsconfig to `file`. */
  #read(file: string, chain: string[]): Tsconfig {
    const json = this.workspace.readJson(file);
    if (!json) return { options: {}, unread: [this.workspace.display(file)] };
    const options = { ...objectAt(json, "compilerOptions") };
    const absolute = (path: string): string => pathInTsconfig(path, dirname(file), chain[0] ?? file);
    for (const key of PATH_OPTIONS) if (typeof options[key] === "string") options[key] = absolute(options[key]);
    if (options.rootDirs) options.rootDirs = stringsIn(options.rootDirs).map(absolute);
    const own: Tsconfig = {
      options,
      pathsDirectory: isObject(options.paths) ? dirname(file) : undefined,
      roots:
        (json.files ?? json.include)
          ? [
              ...stringsIn(json.files).map((path) => dirname(absolute(path))),
              ...stringsIn(json.include).map((glob) => rootOf(absolute(glob))),
            ]
          : undefined,
      unread: [],
    };
    const bases = stringsIn(json.extends).map((specifier) => this.#readBase(specifier, file, chain));
    return [...bases, own].reduce((base, next) => ({
      options: { ...base.options, ...next.options },
      pathsDirectory: next.pathsDirectory ?? base.pathsDirectory,
      roots: next.roots ?? base.roots,
      unread: [...new Set([...base.unread, ...next.unread])],
    }));
  }

  #readBase(specifier: string, file: string, chain: string[]): Tsconfig {
    const base = this.#locate(withForwardSlashes(specifier), dirname(file));
    if (this.workspace.limits.isOver("nesting", chain.length, siteIn(file)))
      return { options: {}, unread: [specifier] };
    // Several bases may share a base of their own.
    if (base && !chain.includes(base))
      return memoize(this.#bases, `${chain[0]}\0${base}`, () => this.#read(base, [...chain, base]));
    const absent = specifier.startsWith(".") ? "does not exist" : "is not installed";
    this.workspace.notice(
      siteIn(file),
      `extends "${specifier}", which ${base ? "leads back to it" : absent}; its other settings are used`,
    );
    return { options: {}, unread: [specifier] };
  }

  #locate(specifier: string, directory: string): string | undefined {
    const { name, subpath } = splitSpecifier(specifier);
    const isPath = /^(?:\.|\/|\w:)/.test(specifier);
    const holder = isPath
      ? undefined
      : (this.packages.own(name, directory) ?? this.packages.installed(name, directory));
    if (!isPath && !holder) return undefined;
    const paths = holder
      ? [
          ...entryFiles(holder, subpath).filter((file) => file.endsWith(".json")),
          subpath || (stringsIn(holder.manifest.tsconfig)[0] ?? ""),
        ].map((file) => join(holder.directory, file))
      : [this.packages.linkedPath(resolve(directory, specifier))];
    return paths
      .flatMap((path) => [path, `${path}.json`, join(path, "tsconfig.json")])
      .find((each) => this.workspace.isFile(each));
  }
}
