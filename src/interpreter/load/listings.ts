import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { compareText, type Site } from "../../base/site.js";
import { isSourceFile } from "../../workspace/find-sources.js";
import { isJavaScript } from "../../workspace/fs/file-system.js";
import { picomatch } from "../../workspace/globs.js";
import { projectRoot } from "../../workspace/project-root.js";
import { isInside, toPosix } from "../../workspace/workspace.js";
import { partsOf } from "../evaluate/open-places.js";
import type { InterpreterState } from "../evaluate/state.js";
import { either, isOpaque, propertyEntry, truthOf } from "../values/choices.js";
import {
  arrayOf,
  is,
  native,
  objectOf,
  unknown,
  valuesOf,
  type Entry,
  type ExternalValue,
  type Value,
} from "../values/value.js";
import { namesOf, pathsOf, symbolicPath, TYPESCRIPT_EXTENSION, workingFolderOf } from "./paths.js";

// Code that lists a folder to find its modules sees the compiled files. The source folder is listed in their place, and
// each entry is an assumption. A folder that holds no source is not listed, and the call's result stays unknown.

const LISTS_FOLDER = /^(?:fs|fs-extra|graceful-fs)#(?:promises\.)?readdir(?:Sync)?$/;
const DESCRIBES_PATH = /^(?:fs|fs-extra|graceful-fs)#(?:promises\.)?l?stat(?:Sync)?$/;
const MATCHES_GLOB =
  /^(?:(?:glob|fast-glob|globby|tinyglobby)#(?:glob\.|globby\.)?(?:|sync|async|glob(?:by)?(?:Sync)?)|fs#(?:promises\.)?glob(?:Sync)?)$/;

interface Listed {
  /** From the listed folder. */
  path: string;
  isFolder: boolean;
}

/** The result of a call that lists or describes a folder of source. Nothing, for any other call. */
export function listingBy(state: InterpreterState, callee: ExternalValue, entries: Entry[], site: Site): Value {
  if (!/fs|glob/.test(callee.package)) return undefined;
  const name = `${callee.package}#${callee.name}`;
  const args = valuesOf(entries);
  if (args.some((arg) => is(arg, "function"))) return undefined;
  if (LISTS_FOLDER.test(name)) return new Listing(state, site, args[1]).ofFolder(args[0]);
  if (DESCRIBES_PATH.test(name)) return new Listing(state, site, undefined).describe(args[0]);
  return MATCHES_GLOB.test(name) ? new Listing(state, site, args[1]).ofGlob(args[0]) : undefined;
}

class Listing {
  readonly #cwd: string;
  readonly #assumption: Assumption;

  constructor(
    private readonly state: InterpreterState,
    private readonly site: Site,
    private readonly options: Value,
  ) {
    this.#cwd = workingFolderOf(state, site.file);
    this.#assumption = assume("listed-folder", site);
  }

  ofFolder(path: Value): Value {
    const folder = this.#sourceFolder(pathsOf(path, this.#cwd));
    const [isDeep, hasTypes] = ["recursive", "withFileTypes"].map((key) => this.#flag(key));
    if (folder === undefined || isDeep === undefined || hasTypes === undefined) return undefined;
    return this.#listOf(
      [...this.#walk(folder, isDeep)].map((listed) => {
        if (!hasTypes) return this.#oneOf(listedNames(listed));
        const parent = symbolicPath(dirname(join(folder, listed.path)));
        const name = this.#oneOf(listedNames(listed).map((each) => basename(each)));
        return this.#stats(listed.isFolder, { name, parentPath: parent, path: parent });
      }),
    );
  }

  ofGlob(patterns: Value): Value {
    const cwds = pathsOf(propertyEntry(this.options, "cwd")?.value ?? this.#cwd, this.#cwd);
    const [wanted, ignored] = [patterns, propertyEntry(this.options, "ignore")?.value].map((each) => this.#texts(each));
    const isAbsoluteWanted = this.#flag("absolute");
    if (cwds?.length !== 1 || !wanted || !ignored || isAbsoluteWanted === undefined) return undefined;
    const cwd = resolve(this.#cwd, cwds[0]!);
    const excluded = [...ignored, ...wanted.filter((each) => each.startsWith("!")).map((each) => each.slice(1))];
    const isExcluded = picomatch()(
      excluded.map((each) => toPosix(resolve(cwd, each))),
      { dot: true },
    );
    const found: Value[] = [];
    for (const pattern of wanted.filter((each) => !each.startsWith("!"))) {
      const { base, glob } = picomatch().scan(toPosix(pattern));
      const listed = resolve(cwd, base);
      const folder = glob === "" ? undefined : this.#sourceFolder([listed]);
      if (folder === undefined) return undefined;
      const matches = picomatch()(glob);
      const shown = (path: string): Value =>
        isAbsoluteWanted || isAbsolute(pattern) ? symbolicPath(path) : toPosix(relative(cwd, path));
      for (const each of this.#walk(folder, true)) {
        const paths = listedNames(each)
          .filter((name) => matches(name))
          .map((name) => join(listed, name));
        const kept = paths.filter((path) => !isExcluded(toPosix(path)));
        if (kept.length > 0) found.push(this.#oneOf(kept.map(shown)));
      }
    }
    return this.#listOf(found);
  }

  describe(path: Value): Value {
    const paths = pathsOf(path, this.#cwd)?.map((each) => resolve(this.#cwd, each));
    if (this.#sourceFolder(paths) !== undefined) return this.#stats(true);
    const { resolver } = this.state.sources.project;
    const isSource = paths?.every(
      (each) => /\.[cm]?[jt]sx?$/.test(each) && resolver.resolvePath(each)?.kind === "source",
    );
    return isSource ? this.#stats(false) : undefined;
  }

  /** The one folder of the project's source that all of the paths stand for. */
  #sourceFolder(paths: string[] | undefined): string | undefined {
    const { workspace, resolver } = this.state.sources.project;
    const root = projectRoot(workspace, this.#cwd);
    const folders = new Set(
      paths
        ?.map((path) => resolve(this.#cwd, path))
        .map((path) => (isInside(root, path) ? resolver.sourceFolderOf(path) : undefined)),
    );
    const [folder] = folders;
    if (folder === undefined || folders.size > 1) return undefined;
    for (const { path, isFolder } of this.#walk(folder, true))
      if (!isFolder && (isSourceFile(path) || isJavaScript(path))) return folder;
    return undefined;
  }

  /** The entries of a folder that a build would keep, in the order of their names. */
  *#walk(root: string, isDeep: boolean): Generator<Listed> {
    const { workspace } = this.state.sources.project;
    const folders = [""];
    // The list grows as it is read.
    for (const folder of folders) {
      const entries = [...workspace.list(join(root, folder)).values()].sort((a, b) => compareText(a.name, b.name));
      for (const { name, kind, isLink } of entries) {
        const isFolder = kind === "directory";
        const isDropped =
          name === "node_modules" ||
          name.startsWith(".") ||
          (!isFolder && TYPESCRIPT_EXTENSION.test(name) && !isSourceFile(name));
        if (isDropped) continue;
        const path = toPosix(join(folder, name));
        this.state.steps++;
        yield { path, isFolder };
        if (isFolder && isDeep && !isLink) folders.push(path);
      }
    }
  }

  /** Whether an option is on, or nothing if that is not known. */
  #flag(key: string): boolean | undefined {
    if (isOpaque(this.options) || (is(this.options, "object") && this.options.rest !== undefined)) return undefined;
    return truthOf(propertyEntry(this.options, key)?.value);
  }

  #texts(value: Value): string[] | undefined {
    if (value === undefined) return [];
    const texts = (is(value, "array") ? partsOf(value) : [value]).map((each) => pathsOf(each, this.#cwd));
    return texts.every((each) => each !== undefined) ? texts.flat() : undefined;
  }

  #stats(isFolder: boolean, more: Record<string, Value> = {}): Value {
    const tests = { isDirectory: native(() => isFolder), isFile: native(() => !isFolder) };
    return { ...objectOf({ ...more, ...tests }, this.site), rest: unknown("it describes a file at run time") };
  }

  #oneOf(values: Value[]): Value {
    return either(values, this.#assumption);
  }

  #listOf(values: Value[]): Value {
    const entries = values.map((value) => ({ value, site: this.site, assumption: this.#assumption }));
    return arrayOf(entries, this.state.assumption);
  }
}

function listedNames({ path, isFolder }: Listed): string[] {
  return isFolder ? [path] : namesOf(path);
}
