import { dirname, join, resolve } from "node:path";
import { lazyLibrary } from "../../base/lazy-library.js";
import { isUsableGlob, picomatch } from "../globs.js";
import { objectAt, stringsIn, type JsonObject } from "../json.js";
import { memoize } from "../../base/memoize.js";
import { siteIn } from "../../base/site.js";
import { LockFiles } from "./lock-files.js";
import { chooseVersion, isAtLeast, isOutOfRange, type PackageVersion } from "./versions.js";
import { toPosix, type Workspace } from "../workspace.js";

export interface Package {
  directory: string;
  manifest: JsonObject;
}

const yaml = lazyLibrary<typeof import("yaml")>("yaml");

const DEPENDENCY_KEYS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

/** Splits `@scope/name/sub/path` into the package's name and the rest. */
export function splitSpecifier(specifier: string): { name: string; subpath: string } {
  const parts = specifier.split("/");
  const length = specifier.startsWith("@") ? 2 : 1;
  return { name: parts.slice(0, length).join("/"), subpath: parts.slice(length).join("/") };
}

function versionOf(member: Package | undefined): string | undefined {
  return stringsIn(member?.manifest.version)[0];
}

/** The repository's own packages, found from the manifests alone, so that nothing need be installed. */
export class Packages {
  readonly #above = new Map<string, Package[]>();
  readonly #members = new Map<string, Map<string, Package>>();
  readonly #versions = new Map<string, PackageVersion | undefined>();
  readonly #yaml = new Map<string, JsonObject>();
  readonly lockFiles: LockFiles;

  constructor(private readonly workspace: Workspace) {
    this.lockFiles = new LockFiles(workspace);
  }

  /** The packages that hold a folder, nearest first. */
  above(directory: string): Package[] {
    return memoize(this.#above, directory, () => {
      const [own, parent] = [this.at(directory), this.workspace.manifestParentOf(directory)];
      const outer = parent === undefined ? [] : this.above(parent);
      return own ? [own, ...outer] : outer;
    });
  }

  at(directory: string): Package | undefined {
    if (!this.workspace.list(directory).has("package.json")) return undefined;
    const manifest = this.workspace.readJson(join(directory, "package.json"));
    return manifest && { directory, manifest };
  }

  /** The version range under which the nearest manifest that names the package depends on it. */
  declaredRange(name: string, directory: string): { range: string; holder: Package } | undefined {
    for (const holder of this.above(directory)) {
      for (const key of DEPENDENCY_KEYS) {
        const range = objectAt(holder.manifest, key)[name];
        if (typeof range === "string") return { range, holder };
      }
    }
    return undefined;
  }

  /** The version of an external package that a folder's code gets. */
  version(name: string, directory: string): PackageVersion | undefined {
    return memoize(this.#versions, `${name}\0${this.above(directory)[0]?.directory}`, () => {
      const declared = this.declaredRange(name, directory);
      const range = declared && this.#outOfCatalog(name, declared.range, declared.holder);
      return chooseVersion(range, this.#resolvedVersions(name, directory, range));
    });
  }

  majorVersion(name: string, directory: string): number | undefined {
    return this.version(name, directory)?.major;
  }

  /** Undefined if the version is unknown, or only its range is known and that allows both answers. */
  isAtLeast(name: string, directory: string, least: string): boolean | undefined {
    const version = this.version(name, directory);
    return version && isAtLeast(version, least);
  }

  *#resolvedVersions(name: string, directory: string, range = ""): Generator<string> {
    yield* stringsIn(this.installed(name, directory)?.manifest.version);
    const holder = this.declaredRange(name, directory)?.holder ?? this.above(directory)[0];
    const [memberName] = stringsIn(holder?.manifest.name);
    if (holder) yield* this.lockFiles.versionsOf({ name, range, memberName }, holder.directory);
  }

  /** pnpm, Yarn and Bun each keep the ranges behind `catalog:` in a place of their own. */
  #outOfCatalog(name: string, range: string, holder: Package): string | undefined {
    if (!range.startsWith("catalog:")) return range;
    const catalog = range.slice("catalog:".length) || "default";
    const homes = this.workspace.manifestAncestors(holder.directory).flatMap((directory) => {
      const manifest = this.at(directory)?.manifest;
      const files = ["pnpm-workspace.yaml", ".yarnrc.yml"].map((file) => this.#readYaml(join(directory, file)));
      return [...files, objectAt(manifest), objectAt(manifest, "workspaces")];
    });
    const rangeIn = (home: JsonObject): unknown =>
      objectAt(home, "catalogs", catalog)[name] ?? (catalog === "default" && objectAt(home, "catalog")[name]);
    return stringsIn(homes.map(rangeIn))[0];
  }

  installed(name: string, directory: string): Package | undefined {
    for (const ancestor of this.workspace.manifestAncestors(directory)) {
      const found = this.workspace.list(ancestor).has("node_modules") && this.at(join(ancestor, "node_modules", name));
      if (found) return found;
    }
    return undefined;
  }

  /** The package of the repository's own that `name` means in a folder. */
  own(name: string, directory: string): Package | undefined {
    const declared = this.declaredRange(name, directory);
    if (/^npm:.+@/.test(declared?.range ?? "")) return undefined;
    const range = declared?.range ?? "";
    const linked = /^(?:file|link|portal):(.+)$/.exec(range) ?? /^(?:workspace:)?(\.\.?(?:\/.*)?)$/.exec(range);
    if (declared && linked) return this.#behindLinks(resolve(declared.holder.directory, linked[1]!));
    // pnpm's alias names the member, as in `workspace:@acme/kit@*`. Yarn's may give its path from the workspace's root.
    const aliased = /^workspace:(@?[^@]+)@/.exec(range)?.[1];
    const path = aliased ? undefined : /^workspace:(\w.*\/.*)/.exec(range)?.[1];
    const ancestors = this.workspace.manifestAncestors(directory);
    if (path) return ancestors.map((folder) => this.#behindLinks(join(folder, path))).find(Boolean);
    const member = this.#member(aliased ?? name, ancestors);
    return isOutOfRange(versionOf(member), range) && this.installed(name, directory) ? undefined : member;
  }

  /**
   * The members whose version is outside the range that a folder's package declares. A package manager installs a
   * published release for such a range, and until it has, the member's source stands in for that release.
   */
  standIns(directory: string): { name: string; member: Package; holder: Package }[] {
    const [holder] = this.above(directory);
    const ranges = DEPENDENCY_KEYS.flatMap((key) => Object.entries(objectAt(holder?.manifest, key)));
    return ranges.flatMap(([name, range]) => {
      const member = this.own(name, directory);
      return holder && member && isOutOfRange(versionOf(member), String(range)) ? { name, member, holder } : [];
    });
  }

  /** A path through `node_modules` to a package of the repository's own, as the path that an install would link it to. */
  linkedPath(path: string): string {
    const [, holder, specifier] = /^(.*?)[\\/]node_modules[\\/](.+)$/.exec(path) ?? [];
    if (holder === undefined || specifier === undefined) return path;
    const { name, subpath } = splitSpecifier(toPosix(specifier));
    const member = this.own(name, holder);
    return member ? join(member.directory, subpath) : path;
  }

  /** A package's settings lie around its real folder. */
  #behindLinks(directory: string): Package | undefined {
    const found = this.at(directory);
    return found && this.at(this.workspace.realPath(directory));
  }

  #member(name: string, ancestors: string[]): Package | undefined {
    for (const folder of ancestors) {
      // The root of a Rush monorepo has no package.json, and that of a pnpm one need not.
      const holder = this.at(folder) ?? { directory: folder, manifest: {} };
      if (holder.manifest.name === name && holder.manifest.exports) return holder;
      const member = memoize(this.#members, holder.directory, () => this.#findMembers(holder)).get(name);
      if (member) return member;
    }
    return undefined;
  }

  #findMembers(root: Package): Map<string, Package> {
    const patterns = this.#memberPatterns(root).map((pattern) => pattern.replace(/^(!?)\.\//, "$1").replace(/\/$/, ""));
    const excluded = patterns
      .filter((pattern) => pattern.startsWith("!"))
      .map((pattern) => pattern.slice(1))
      .filter(isUsableGlob);
    const members = new Map<string, Package>();
    for (const pattern of patterns.filter((each) => isUsableGlob(each) && !each.startsWith("!"))) {
      const matches = picomatch()(pattern, { ignore: excluded });
      const { base, glob } = picomatch().scan(pattern);
      const depth = glob.includes("**") ? Infinity : glob.split("/").filter(Boolean).length;
      for (const folder of this.#foldersUnder(root.directory, base, depth)) {
        const member = matches(folder) ? this.#behindLinks(join(root.directory, folder)) : undefined;
        const [name] = stringsIn(member?.manifest.name);
        if (member && name && !members.has(name)) members.set(name, member);
      }
    }
    return members;
  }

  /** With no bound on the `depth`, a link is listed but not entered, so that the walk ends. */
  #foldersUnder(root: string, folder: string, depth: number): string[] {
    if (depth === 0) return [folder];
    const children = [...this.workspace.list(join(root, folder)).values()]
      .filter(({ name, kind }) => kind === "directory" && !/^(?:node_modules|dist|\..*)$/.test(name))
      .flatMap(({ name, isLink }) =>
        this.#foldersUnder(root, folder ? `${folder}/${name}` : name, isLink && depth === Infinity ? 0 : depth - 1),
      );
    return [folder, ...children];
  }

  #memberPatterns({ directory, manifest }: Package): string[] {
    const rushProjects = Object.values(this.workspace.readJson(join(directory, "rush.json"))?.projects ?? []);
    return [
      ...stringsIn(rushProjects.map((project) => objectAt(project).projectFolder)),
      ...stringsIn(manifest.workspaces),
      ...stringsIn(objectAt(manifest, "workspaces").packages),
      ...stringsIn(this.workspace.readJson(join(directory, "lerna.json"))?.packages),
      ...stringsIn(this.#readYaml(join(directory, "pnpm-workspace.yaml")).packages),
    ];
  }

  #readYaml(file: string): JsonObject {
    return memoize(this.#yaml, file, () => this.#parseYaml(file));
  }

  #parseYaml(file: string): JsonObject {
    const text = this.workspace.isFile(file) ? this.workspace.readText(file) : undefined;
    if (text === undefined) return {};
    try {
      return objectAt(yaml().parse(text, { logLevel: "error" }));
    } catch {
      this.workspace.notice(
        siteIn(file),
        `not valid YAML, so the packages of ${this.workspace.display(dirname(file))} are not found`,
      );
      return {};
    }
  }
}
