import { join } from "node:path";
import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { compareAsEntries, isNamedLikeMain } from "../../base/entry-names.js";
import { siteIn } from "../../base/site.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import { isInside } from "../../workspace/workspace.js";
import { decoratedClasses } from "../decorated-classes.js";
import type { VariantLoader } from "../variants/variant.js";
import { runsCode } from "./exported-start.js";
import { filesRunBy, packagesInScope } from "./hosts/manifests.js";

/** Tells which files are run by themselves. A file that nothing imports may instead be loaded by a path that is computed. */
export class Roots {
  #commands?: Set<SourceFile>;
  #computedLoads?: { file: SourceFile; roots: SourceFile[] }[];
  #aboveContainer?: Set<SourceFile>;

  constructor(private readonly loader: VariantLoader) {}

  /** Whether a manifest runs the file, as a command or by a script. */
  isCommand(file: SourceFile): boolean {
    this.#commands ??= new Set(
      packagesInScope(this.loader).flatMap((holder) =>
        filesRunBy(this.loader.sources, holder, "start", "development", "task"),
      ),
    );
    return this.#commands.has(file);
  }

  /** Set if other code may load the file, and so may have registered or loaded anything before. */
  assumptionOn(file: SourceFile): Assumption | undefined {
    if (this.isCommand(file)) return undefined;
    const { imports } = this.loader;
    this.#computedLoads ??= imports.files
      .filter(({ facts }) => facts.computedImports)
      .map((each) => ({ file: each, roots: imports.rootsAbove(each) }));
    for (const { file: holder, roots } of this.#computedLoads) {
      for (const { start, at } of holder.facts.computedImports ?? [])
        if (this.#mayLoad(holder, start, roots, file)) return assume("loaded-by-path", siteIn(holder.path, at));
    }
    return undefined;
  }

  /** `start` is the part of the path that is written out, and `roots` are the files that lead to `holder`. */
  #mayLoad(holder: SourceFile, start: string, roots: SourceFile[], file: SourceFile): boolean {
    if (start.startsWith(".")) {
      const matches = ({ path }: SourceFile): boolean => path.startsWith(join(holder.directory, start));
      // Where every way to the call is itself a match, one of those files has to come first.
      return matches(file) && (!roots.includes(file) || !roots.every(matches));
    }
    if (/^[\w@]/.test(start) && holder.resolveSpecifier(`${start}x`).kind === "external") return false;
    // Nothing says where the path leads: to the folders below an entry point, or to a file whose exports nothing imports.
    const { packages } = this.loader.sources.project;
    const [own, other] = [file, holder].map(({ directory }) => packages.above(directory)[0]);
    const isForImport = file.facts.exports.length > 0 && !roots.includes(file);
    return own === other && roots.some((root) => (isForImport || isBelow(root, file)) && this.#leadsToContainer(root));
  }

  #leadsToContainer(file: SourceFile): boolean {
    const { imports, container } = this.loader;
    this.#aboveContainer ??= new Set(imports.above(imports.files.filter((each) => imports.uses(each, container))));
    return this.#aboveContainer.has(file);
  }

  /** For a container with no start-up call: the file that is run, and whose order of loading is therefore no guess. */
  mainFile(): SourceFile | undefined {
    const { imports } = this.loader;
    const tops = imports
      .above(imports.files.filter((file) => decoratedClasses(file).length > 0))
      .filter((file) => imports.isRoot(file) || (isNamedLikeMain(file.path) && imports.rootsAbove(file).length === 0))
      .sort(compareAsEntries);
    const scripts = tops.filter((file) => isScript(file) && !this.assumptionOn(file));
    const isLikeliest = (file: SourceFile): boolean => scripts.length === 1 || isNamedLikeMain(file.path);
    return tops.find((file) => this.isCommand(file)) ?? scripts.find(isLikeliest);
  }
}

function isBelow(root: SourceFile, file: SourceFile): boolean {
  return file.directory !== root.directory && isInside(root.directory, file.directory);
}

/**
 * Whether a file exists to be run. A file with exports may exist to be imported, unless it is named like a main file.
 */
function isScript(file: SourceFile): boolean {
  const { exports, statements } = file.facts;
  if (exports.length === 0 && !file.passesNamesOn) return runsCode(file) || decoratedClasses(file).length === 0;
  return isNamedLikeMain(file.path) && statements.length > 0;
}
