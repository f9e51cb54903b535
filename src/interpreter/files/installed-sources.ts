import { memoize } from "../../base/memoize.js";
import { isInstalled } from "../../base/installed-paths.js";
import { describeLimit, LIMITS } from "../../base/limits.js";
import { siteIn } from "../../base/site.js";
import type { Build } from "../../toolchain/build.js";
import { splitSpecifier, type Package } from "../../workspace/manifests/packages.js";
import type { Origin } from "../../workspace/resolve/resolver.js";
import type { SourceFile } from "./source-file.js";
import type { Sources } from "./sources.js";

/** An installed file is compiled already, and Node loads it as it stands. */
export const AS_PUBLISHED: Build = {
  description: "as published",
  compiler: "tsc",
  bundler: "unknown",
  modules: "esm",
  isBundled: false,
  splitsCode: false,
  earlyImport: "throws",
  hasDeadZone: true,
  hasVarConstants: false,
  hoistsImports: true,
  emitsMetadata: true,
  seesThroughNullable: false,
  compilesFilesAlone: true,
  inlinesConstEnums: false,
  keepsImports: true,
};

/** The files of installed packages, for one run. A package is opened only when wiring names it. */
export class InstalledSources {
  readonly #packages = new Map<Origin, Package | undefined>();
  readonly #entries = new Map<Origin, SourceFile | undefined>();
  readonly #verdicts = new Map<string, boolean>();
  readonly #failed = new Set<string>();

  constructor(private readonly sources: Sources) {}

  /** Whether some import of the package was found broken or huge. */
  hasFailed(name: string): boolean {
    return this.#failed.has(name);
  }

  packageOf(origin: Origin): Package | undefined {
    return memoize(this.#packages, origin, () => this.sources.project.resolver.installed.packageOf(origin));
  }

  /** The file that an import loads. If the package is broken or huge, there is a notice in its place. */
  entryOf(origin: Origin): SourceFile | undefined {
    return memoize(this.#entries, origin, () => {
      const holder = this.packageOf(origin);
      if (!holder) return undefined;
      const path = this.sources.project.resolver.installed.entryOf(holder, origin);
      const isWhole = memoize(this.#verdicts, path ?? holder.directory + origin.specifier, () => {
        const fault = path === undefined ? "its file was not found" : this.#faultIn(this.sources.file(path));
        if (fault) this.#notice(holder, origin, fault);
        return !fault;
      });
      return isWhole ? this.sources.file(path!) : undefined;
    });
  }

  #faultIn(entry: SourceFile): string | undefined {
    const { sources } = this;
    const files = new Set([entry]);
    // The set grows as it is read.
    for (const file of files) {
      const name = sources.project.workspace.display(file.path);
      if (!file.isReadable) return `${name} ${file.facts.isCompiled ? "is minified" : "could not be read"}`;
      if (files.size > LIMITS.packageFiles.most) return `it is over ${describeLimit("packageFiles")}`;
      for (const resolution of file.resolveAll()) {
        if (resolution.kind === "source" && !resolution.file.endsWith(".json"))
          files.add(sources.file(resolution.file));
      }
    }
    return undefined;
  }

  #notice({ directory }: Package, { specifier }: Origin, fault: string): void {
    this.#failed.add(splitSpecifier(specifier).name);
    const message = `\`${specifier}\` is not read, and counts as not installed: ${fault}`;
    this.sources.project.workspace.notice(siteIn(`${directory}/package.json`), message);
  }

  /** Whether a package's declarations show an export to be an interface or an alias, and so nothing at run time. */
  isOnlyType(origin: Origin, name: string): boolean {
    const { sources } = this;
    const holder = this.packageOf(origin);
    const path = holder && sources.project.resolver.installed.typesOf(holder, origin);
    const pending = path === undefined ? [] : [{ file: sources.file(path), name }];
    const seen = new Set<SourceFile>();
    for (const { file, name: wanted } of pending) {
      const local = file.exported.get(wanted)?.local;
      if (local !== undefined) return file.types.has(local) && !file.values.has(local);
      if (seen.size === seen.add(file).size || seen.size > LIMITS.packageFiles.most) continue;
      const named = file.reExported.get(wanted);
      for (const index of named ? [named.index] : file.exportsAll) {
        const next = this.#declarationsImportedBy(file, index);
        if (next) pending.push({ file: next, name: named?.imported ?? wanted });
      }
    }
    return false;
  }

  #declarationsImportedBy(file: SourceFile, index: number): SourceFile | undefined {
    const resolution = file.resolve(index);
    if (resolution.kind !== "source" || !isInstalled(resolution.file)) return undefined;
    const { workspace } = this.sources.project;
    const path = resolution.file.replace(/\.([cm]?)js$/, ".d.$1ts");
    return workspace.isFile(path) ? this.sources.file(path) : undefined;
  }
}
