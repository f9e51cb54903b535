import { join, relative } from "node:path";
import { memoize } from "../../base/memoize.js";
import { objectAt, stringsIn } from "../json.js";
import { toPosix, type Workspace } from "../workspace.js";

/** A dependency as one package declares it. `member` is that package's folder, relative to the lock file's. */
interface Dependency {
  name: string;
  range: string;
  member: string;
  memberName?: string;
}

type LockedVersions = (dependency: Dependency) => string | undefined;

const READERS: Record<string, (workspace: Workspace, file: string) => LockedVersions> = {
  "pnpm-lock.yaml": (workspace, file) => pnpmVersions(workspace.readText(file) ?? ""),
  "yarn.lock": (workspace, file) => yarnVersions(workspace.readText(file) ?? ""),
  "bun.lock": (workspace, file) => bunVersions(workspace.readJson(file)),
  "npm-shrinkwrap.json": (workspace, file) => npmVersions(workspace.readJson(file)),
  "package-lock.json": (workspace, file) => npmVersions(workspace.readJson(file)),
};

/** The versions that npm, pnpm, Yarn or Bun would install. */
export class LockFiles {
  readonly #byFile = new Map<string, LockedVersions>();

  constructor(private readonly workspace: Workspace) {}

  /** The versions that the lock files in and above a package's folder give for its dependency, nearest first. */
  *versionsOf(dependency: Omit<Dependency, "member">, packageDirectory: string): Generator<string> {
    for (const directory of this.workspace.manifestAncestors(packageDirectory)) {
      for (const [name, read] of Object.entries(READERS)) {
        const file = join(directory, name);
        if (!this.workspace.isFile(file)) continue;
        const versions = memoize(this.#byFile, file, () => read(this.workspace, file));
        const version = versions({ ...dependency, member: toPosix(relative(directory, packageDirectory)) });
        if (version) yield version;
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
