import { dirname, join, relative } from "node:path";
import { memoize } from "../../base/memoize.js";
import { objectAt, stringsIn } from "../json.js";
import { toPosix, type Workspace } from "../workspace.js";
import { bunGraph, npmGraph, pnpmGraph, yarnGraph, type LockGraph } from "./lock-graph.js";

/** A dependency as one package declares it. `member` is that package's folder, relative to the lock file's. */
interface Dependency {
  name: string;
  range: string;
  member: string;
  memberName?: string;
}

type LockedVersions = (dependency: Dependency) => string | undefined;

interface Format {
  versions: (workspace: Workspace, file: string) => LockedVersions;
  graph: (workspace: Workspace, file: string) => LockGraph;
}

const fromText =
  <Result>(read: (text: string) => Result) =>
  (workspace: Workspace, file: string) =>
    read(workspace.readText(file) ?? "");
const fromJson =
  <Result>(read: (lock: unknown) => Result) =>
  (workspace: Workspace, file: string) =>
    read(workspace.readJson(file));
const NPM: Format = { versions: fromJson(npmVersions), graph: fromJson(npmGraph) };

const FORMATS: Record<string, Format> = {
  "pnpm-lock.yaml": { versions: fromText(pnpmVersions), graph: fromText(pnpmGraph) },
  "yarn.lock": { versions: fromText(yarnVersions), graph: fromText(yarnGraph) },
  "bun.lock": { versions: fromJson(bunVersions), graph: fromJson(bunGraph) },
  "npm-shrinkwrap.json": NPM,
  "package-lock.json": NPM,
};

/** The versions that npm, pnpm, Yarn or Bun would install, and which packages those depend on. */
export class LockFiles {
  readonly #byFile = new Map<string, LockedVersions>();
  readonly #graphs = new Map<string, LockGraph>();

  constructor(private readonly workspace: Workspace) {}

  /** The versions that the lock files in and above a package's folder give for its dependency, nearest first. */
  *versionsOf(dependency: Omit<Dependency, "member">, packageDirectory: string): Generator<string> {
    for (const { file, format } of this.#filesAbove(packageDirectory)) {
      const versions = memoize(this.#byFile, file, () => format.versions(this.workspace, file));
      const version = versions({ ...dependency, member: toPosix(relative(dirname(file), packageDirectory)) });
      if (version) yield version;
    }
  }

  /** The nearest lock file that records all that a package depends on. */
  graphWith(name: string, directory: string): { file: string; graph: LockGraph } | undefined {
    for (const { file, format } of this.#filesAbove(directory)) {
      const graph = memoize(this.#graphs, file, () => format.graph(this.workspace, file));
      if (graph.has(name)) return { file, graph };
    }
    return undefined;
  }

  *#filesAbove(start: string): Generator<{ file: string; format: Format }> {
    for (const directory of this.workspace.manifestAncestors(start)) {
      for (const [name, format] of Object.entries(FORMATS)) {
        const file = join(directory, name);
        if (this.workspace.isFile(file)) yield { file, format };
      }
    }
  }
}

function npmVersions(lock: unknown): LockedVersions {
  return ({ name, member }) => {
    const segments = member.split("/").filter(Boolean);
    const paths = [...segments, ""].map((_, i) => [...segments.slice(0, segments.length - i), "node_modules", name]);
    const entries = paths.map((path) => objectAt(lock, "packages", path.join("/")));
    // Version 1 of the format has only `dependencies`.
    return stringsIn([...entries, objectAt(lock, "dependencies", name)].map(({ version }) => version))[0];
  };
}

function bunVersions(lock: unknown): LockedVersions {
  return ({ name, memberName }) => {
    const packages = objectAt(lock, "packages");
    const [resolved] = stringsIn(packages[`${memberName}/${name}`] ?? packages[name]);
    return resolved?.slice(resolved.lastIndexOf("@") + 1);
  };
}

/** Yarn 1's format is not YAML. In both formats an entry is headed by the ranges that it serves. */
function yarnVersions(text: string): LockedVersions {
  const versions = new Map<string, string>();
  for (const [, heading = "", version = ""] of text.matchAll(/^(\S.*):\r?\n {2}version:? "?([^"\s]+)/gm)) {
    for (const key of heading.replaceAll('"', "").split(", ")) versions.set(key, version);
  }
  return ({ name, range }) => versions.get(`${name}@${range}`) ?? versions.get(`${name}@npm:${range}`);
}

/** Parsing a large lock file as YAML takes seconds, and pnpm writes it in one fixed layout, so its lines are read. */
function pnpmVersions(text: string): LockedVersions {
  // A first document may lock pnpm's own version.
  const documents = text.split(/^---\s*$/m).map((each) => each.split(/^packages:/m, 1)[0]!.split(/\r?\n/));
  return ({ name, member }) => {
    for (const lines of documents) {
      const importers = blockOf(lines, "importers");
      const importer = importers ? blockOf(importers.lines, member || ".")?.lines : member ? [] : lines;
      for (const group of ["dependencies", "devDependencies", "optionalDependencies"]) {
        const entry = blockOf(blockOf(importer ?? [], group)?.lines ?? [], name);
        const version = entry && (blockOf(entry.lines, "version") ?? entry).value.match(/(?:^'?|@)(\d+\.[^(_']+)/);
        if (version) return version[1];
      }
    }
    return undefined;
  };
}

/** The value after a key at the top level of some YAML lines, and the lines below it without their indent. */
function blockOf(lines: string[], key: string): { value: string; lines: string[] } | undefined {
  const start = lines.findIndex((line) => line.startsWith(`${key}:`) || line.startsWith(`'${key}':`));
  if (start < 0) return undefined;
  const end = lines.findIndex((line, index) => index > start && /^\S/.test(line));
  return {
    value: lines[start]!.slice(lines[start]!.indexOf(":", key.length) + 1).trim(),
    lines: lines.slice(start + 1, end < 0 ? undefined : end).map((line) => line.slice(2)),
  };
}
