import { isBuiltin } from "node:module";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { isInstalled } from "../../base/installed-paths.js";
import { aliasesIn, applyAliases, type Alias } from "./aliases.js";
import { entryFiles, privateImportFiles } from "./entry-files.js";
import { isTypeScript } from "../fs/file-system.js";
import { objectAt, stringsIn } from "../json.js";
import { memoize } from "../../base/memoize.js";
import { firstOwnJavaScript } from "../own-javascript.js";
import { InstalledFiles } from "./installed-files.js";
import { PackagedLibraries } from "./packaged-libraries.js";
import { splitSpecifier, type Package, type Packages } from "../manifests/packages.js";
import { pathInTsconfig, type Tsconfigs } from "../manifests/tsconfig.js";
import { childOf, isInside, toPosix, type Workspace } from "../workspace.js";

/** An import of a package, with the folder from which Node would look for it. */
export interface Origin {
  specifier: string;
  directory: string;
}

export type Resolution =
  /** TypeScript, hand-written JavaScript or JSON of the repository's own. The import may name the file's build output. */
  | { kind: "source"; file: string; isNamedByOutput?: true }
  /** `homes` gives, by export, the package that it is taken from, where that is not `package`. */
  | { kind: "external"; package: string; homes?: ReadonlyMap<string, string>; origin?: Origin }
  /** A file of the repository's own that is compiled output, or is not code. */
  | { kind: "other-file"; file: string }
  /** Meant for a file of the repository's own, which is not there. `wanted` is the outermost path or package that is absent. */
  | { kind: "missing"; wanted: string };

type Amend = (resolution: Resolution, specifier: string, directory: string) => Resolution;

export type Resolve = (specifier: string) => Resolution;

const COMPILED_EXTENSION = /(?:\.d\.([cm]?)ts|\.([cm]?)jsx?)$/;

const ASSET =
  /\.(?:json|s?css|less|html|svg|png|jpe?g|gif|webp|wasm|node|txt|md|ya?ml|graphql|hbs|pug|ejs|po|ogg|mp[34]|wav|ico|woff2?|ttf)$/;
const OUTPUT_FOLDER = /^(?:dist|build|lib|out|esm?|cjs|es\d+|main|module|types|commonjs)(?:[-.]\w+)?$/;

/**
 * Finds the file behind an import. Node's own algorithm would need an install and a build;
 * this one maps workspace packages and their output folders to the source.
 */
export class Resolver {
  readonly installed: InstalledFiles;
  readonly #byDirectory = new Map<string, Resolve>();
  readonly #shared = new Map<string, Map<string, Resolution>>();
  readonly #settings = new Map<string, string>();
  readonly #sources = new Map<string, Resolution | undefined>();
  /** Every package of a monorepo asks for the same few files of the others. */
  readonly #ownEntries = new Map<string, Resolution | undefined>();
  readonly #aliases = new Map<unknown, Alias[]>();
  readonly #libraries: PackagedLibraries;

  constructor(
    private readonly workspace: Workspace,
    private readonly packages: Packages,
    private readonly tsconfigs: Tsconfigs,
    private readonly amend: Amend = (resolution) => resolution,
  ) {
    this.#libraries = new PackagedLibraries(workspace);
    this.installed = new InstalledFiles(workspace, packages);
  }

  /** A resolver that passes each of this one's answers through `amend`. */
  amended(amend: Amend): Resolver {
    return new Resolver(this.workspace, this.packages, this.tsconfigs, (resolution, specifier, directory) =>
      amend(this.amend(resolution, specifier, directory), specifier, directory),
    );
  }

  /** The repository's own file that an import of this absolute path would load. */
  resolvePath(path: string): Resolution | undefined {
    return this.#firstOf([this.packages.linkedPath(path)]);
  }

  /** The folder of source that a folder is, or is compiled from. */
  sourceFolderOf(path: string): string | undefined {
    return [...this.#sourcesOfOutput(path), path].find((each) => this.workspace.isDirectory(each));
  }

  resolve(specifier: string, importer: string): Resolution {
    return this.from(dirname(importer))(specifier);
  }

  /** Resolves the imports of the files in a folder. */
  from(directory: string): Resolve {
    return memoize(this.#byDirectory, directory, () => {
      const own = new Map<string, Resolution>();
      if (isInstalled(directory))
        return (specifier) => memoize(own, specifier, () => this.installed.resolve(specifier, directory));
      // All folders under the same manifests resolve a specifier alike, unless it is a path.
      const shared = memoize(this.#shared, this.settingsOf(directory), () => new Map<string, Resolution>());
      return (specifier) => {
        const known = specifier.startsWith(".") ? own : shared;
        return (
          known.get(specifier) ??
          memoize(known, specifier, () => this.amend(this.#resolve(specifier, directory), specifier, directory))
        );
      };
    });
  }

  /** A key that is the same for folders under the same package.json and tsconfig. */
  settingsOf(directory: string): string {
    return memoize(
      this.#settings,
      directory,
      () => `${this.packages.above(directory)[0]?.directory}\0${this.tsconfigs.nearest(directory).file}`,
    );
  }

  #resolve(specifier: string, directory: string): Resolution {
    // With a query, as in `./job?worker`, a bundler gives something else than the file's exports.
    if (specifier.includes("?")) return { kind: "external", package: basename(specifier) };
    if (/^(?:\.\.?(?:\/|$)|\/)/.test(specifier)) {
      const path = this.packages.linkedPath(resolve(directory, specifier));
      // `./` and `..` name a folder, even where a file of the same name stands beside it.
      const target = /(?:^|\/)\.{0,2}$/.test(specifier) ? join(path, "index") : path;
      return this.#firstOf([target]) ?? this.#firstOf(this.#inOtherRoots(target, directory)) ?? this.#missing(path);
    }
    const { targets, isCatchAll } = this.#aliasTargets(specifier, directory);
    const named = isCatchAll
      ? undefined
      : (this.#firstSource(targets.slice(0, 1).filter(isOwnPath)) ??
        this.#firstLibrary(targets, directory) ??
        this.#firstOf(targets));
    if (named) return named;
    const { baseUrl } = this.tsconfigs.nearest(directory).options;
    // `baseUrl` and a pattern of `*` alone match a package's name too, so they must lead straight to a file.
    const loose = [...(isCatchAll ? targets : []), ...(typeof baseUrl === "string" ? [join(baseUrl, specifier)] : [])];
    const own = loose.length === 0 || this.#isPackage(specifier, directory) ? [] : loose.filter(isOwnPath);
    const found = this.#firstSource(own) ?? this.#firstPackage(own) ?? this.#firstCompiled(own);
    if (found?.kind === "source" && isTypeScript(found.file)) return found;
    const resolution = this.#resolvePackage(specifier, directory, targets[0]);
    const outer = resolution?.kind === "source" ? undefined : this.#byOuterAlias(specifier, directory);
    return outer ?? resolution ?? found ?? this.#missing(targets[0] ?? specifier);
  }

  /**
   * An application compiles a library's source under the workspace's aliases, which the library's own tsconfig may
   * lack. They do not apply to a package that is installed for the library, as a peer is not.
   */
  #byOuterAlias(specifier: string, directory: string): Resolution | undefined {
    const { name } = splitSpecifier(specifier);
    const manifest = this.packages.declaredRange(name, directory)?.holder.manifest;
    const isInstalled = ["dependencies", "devDependencies"].some((key) => name in objectAt(manifest, key));
    const { file } = this.tsconfigs.nearest(directory);
    const outer = file && !isInstalled && !isBuiltin(specifier) && this.workspace.manifestParentOf(dirname(file));
    if (!outer) return undefined;
    const { targets, isCatchAll } = this.#aliasTargets(specifier, outer);
    const found = isCatchAll ? undefined : this.#firstOf(targets);
    return found?.kind === "source" ? found : this.#byOuterAlias(specifier, outer);
  }

  #isPackage(specifier: string, directory: string): boolean {
    return isBuiltin(specifier) || this.packages.declaredRange(specifier, directory) !== undefined;
  }

  /** tsconfig's `rootDirs` are folders that the build merges into one. */
  #inOtherRoots(path: string, directory: string): string[] {
    const roots = stringsIn(this.tsconfigs.nearest(directory).options.rootDirs);
    const [own] = roots.filter((root) => isInside(root, path)).sort((a, b) => b.length - a.length);
    return own === undefined ? [] : roots.map((root) => join(root, relative(own, path)));
  }

  #resolvePackage(specifier: string, directory: string, alias: string | undefined): Resolution | undefined {
    const { name, subpath } = splitSpecifier(specifier);
    if (isBuiltin(specifier)) return { kind: "external", package: name.replace("node:", "") };
    const [nearest] = this.packages.above(directory);
    if (specifier.startsWith("#") && nearest) return this.#inPackage(nearest, privateImportFiles(nearest, specifier));
    // The entry points of a library that ng-packagr builds import each other by the library's name.
    const entry = nearest?.manifest.name === name && this.#libraries.entryOf(join(nearest.directory, subpath));
    if (entry) return this.#firstSource([entry]);
    const own = this.packages.own(name, directory);
    if (own) return memoize(this.#ownEntries, `${own.directory}\0${subpath}`, () => this.#entryOf(own, subpath));
    const range = this.packages.declaredRange(name, directory)?.range;
    const isOwn = range ? range.startsWith("workspace:") : this.#looksOwn(name, directory, alias);
    const origin = { specifier, directory: nearest?.directory ?? directory };
    return isOwn ? undefined : { kind: "external", package: name, origin };
  }

  /** Tells an import of the user's own from one of a package that no manifest names. */
  #looksOwn(name: string, directory: string, alias: string | undefined): boolean {
    if (/^(?:@\/|[~#$]|src$)/.test(name)) return true;
    const { baseUrl, paths } = this.tsconfigs.nearest(directory).options;
    if (alias) return !alias.includes("node_modules") && !("*" in objectAt(paths));
    return typeof baseUrl === "string" && !name.startsWith("@") && this.workspace.isDirectory(join(baseUrl, name));
  }

  #missing(wanted: string): Resolution {
    if (ASSET.test(wanted) || wanted.includes("node_modules")) return { kind: "external", package: basename(wanted) };
    if (!isAbsolute(wanted)) return { kind: "missing", wanted: splitSpecifier(wanted).name };
    let absent = wanted;
    while (dirname(absent) !== absent && this.workspace.list(dirname(absent)).size === 0) absent = dirname(absent);
    return { kind: "missing", wanted: absent };
  }

  #aliasTargets(specifier: string, directory: string): { targets: string[]; isCatchAll: boolean } {
    const { file, options, pathsDirectory } = this.tsconfigs.nearest(directory);
    if (!file || !pathsDirectory) return { targets: [], isCatchAll: false };
    const base = typeof options.baseUrl === "string" ? options.baseUrl : pathsDirectory;
    const aliases = memoize(this.#aliases, options.paths, () => aliasesIn(options.paths));
    const { targets, isCatchAll } = applyAliases(aliases, specifier);
    return {
      targets: targets.map((target) => this.packages.linkedPath(pathInTsconfig(target, base, file))),
      isCatchAll,
    };
  }

  #firstOf(paths: string[]): Resolution | undefined {
    const own = paths.filter(isOwnPath);
    const source =
      this.#firstSource(own) ?? asOutput(this.#firstSource(own.flatMap((path) => this.#sourcesOfOutput(path))));
    return source ?? this.#firstPackage(own) ?? this.#firstCompiled(own);
  }

  #firstLibrary(outputs: string[], directory: string): Resolution | undefined {
    const { pathsDirectory } = this.tsconfigs.nearest(directory);
    if (!pathsDirectory) return undefined;
    const sources = outputs.filter(isOwnPath).flatMap((output) => this.#libraries.sourcesOf(output, pathsDirectory));
    return asOutput(this.#firstSource(sources));
  }

  #firstPackage(paths: string[]): Resolution | undefined {
    for (const path of paths) {
      const holder = this.workspace.isDirectory(path) ? this.packages.at(path) : undefined;
      const found = holder && this.#entryOf(holder, "");
      if (found) return found;
    }
    return undefined;
  }

  /** The import names build output, unless the file that the manifest offers for running is itself TypeScript. */
  #entryOf(holder: Package, subpath: string): Resolution | undefined {
    const files = entryFiles(holder, subpath);
    const [offered = ""] = stringsIn([subpath === "" && holder.manifest.main, ...files]);
    const isSource = !COMPILED_EXTENSION.test(offered) && this.#firstSource([join(holder.directory, offered)]);
    const found = this.#inPackage(holder, files);
    return isSource ? found : asOutput(found);
  }

  #inPackage(holder: Package, files: string[]): Resolution | undefined {
    const paths = files.map((file) => join(holder.directory, file));
    const candidates = paths.flatMap((path) => [path, ...this.#sourcesOfOutput(path, holder)]);
    return this.#firstSource(candidates) ?? this.#firstCompiled(paths);
  }

  /** Where the source of a compiled file may be, most likely first. */
  #sourcesOfOutput(path: string, holder = this.packages.above(dirname(path))[0]): string[] {
    if (!holder) return [];
    const { options, roots = [] } = this.tsconfigs.nearest(holder.directory);
    const { outDir, rootDir } = options;
    // Without `rootDir`, the output mirrors the folder that holds all the inputs.
    const mirrored =
      typeof rootDir === "string" ? [rootDir] : [join(holder.directory, "src"), ...roots, holder.directory];
    const isConfigured = typeof outDir === "string" && isInside(outDir, path);
    const sources = isConfigured ? mirrored.map((root) => join(root, relative(outDir, path))) : [];
    if (!isInside(holder.directory, path)) return sources;
    const segments = toPosix(path.slice(childOf(holder.directory, "").length)).split("/");
    // A build that we cannot read may put the `src` level at any depth of its output.
    const fromSrc =
      OUTPUT_FOLDER.test(segments[0] ?? "") && segments.includes("src")
        ? [segments.slice(segments.indexOf("src"))]
        : [];
    while (OUTPUT_FOLDER.test(segments[0] ?? "")) {
      segments.shift();
      sources.push(...["src", "lib", ""].map((folder) => join(holder.directory, folder, ...segments)));
    }
    return [...sources, ...fromSrc.map((rest) => join(holder.directory, ...rest))];
  }

  #firstSource(paths: string[]): Resolution | undefined {
    for (const path of paths) {
      const found = memoize(this.#sources, path, () => this.#sourceAt(path));
      if (found) return found;
    }
    return undefined;
  }

  #sourceAt(path: string): Resolution | undefined {
    const stem = path.replace(COMPILED_EXTENSION, "");
    const [, declared, compiled] = COMPILED_EXTENSION.exec(path) ?? [];
    const names = [`${stem}.${declared ?? compiled ?? ""}ts`, `${stem}.ts`, `${stem}.tsx`];
    if (stem === path && isTypeScript(path)) names.unshift(path);
    const file = names.find((name) => this.workspace.isFile(name)) ?? this.#indexIn(path, ["ts", "tsx"]);
    return file === undefined ? undefined : { kind: "source", file: this.workspace.realPath(file) };
  }

  /** With no source at hand, a declaration file still shows what a hand-written shim re-exports. */
  #firstCompiled(paths: string[]): Resolution | undefined {
    const { workspace, packages, tsconfigs } = this;
    const own = firstOwnJavaScript(
      { workspace, packages, tsconfigs },
      paths.flatMap((path) => [path, ...this.#sourcesOfOutput(path)]),
    );
    if (own) return { kind: "source", file: this.workspace.realPath(own) };
    for (const path of paths) {
      const names = [`${path.replace(COMPILED_EXTENSION, "")}.d.ts`, path, `${path}.js`, `${path}.json`];
      const file = names.find((name) => this.workspace.isFile(name)) ?? this.#indexIn(path, ["d.ts", "js"]);
      if (file) return { kind: isTypeScript(file) ? "source" : "other-file", file: this.workspace.realPath(file) };
    }
    return undefined;
  }

  #indexIn(directory: string, extensions: string[]): string | undefined {
    if (!this.workspace.isDirectory(directory)) return undefined;
    return extensions
      .map((extension) => join(directory, `index.${extension}`))
      .find((file) => this.workspace.isFile(file));
  }
}

function asOutput(found: Resolution | undefined): Resolution | undefined {
  return found?.kind === "source" ? { ...found, isNamedByOutput: true } : found;
}

function isOwnPath(path: string): boolean {
  return !/[\\/]node_modules[\\/]/.test(path);
}
