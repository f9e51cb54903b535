import type { Analysis, SharedFinding } from "../../analysis/analyse.js";
import { memoize } from "../../base/memoize.js";
import type { Workspace } from "../../workspace/workspace.js";
import { isTestFile } from "../../workspace/test-files.js";
import { findNews, partsInUse } from "../baseline/apply.js";
import type { Coverage } from "../baseline/coverage.js";
import { namesIn, type BaselineEntry, type Part } from "../baseline/entry.js";
import { matchParts } from "../baseline/match.js";
import type { Sifted } from "../sift.js";
import type { Base, BaseFault } from "./base.js";
import { comparableEntryOf } from "./record.js";

/** Compares the findings of a change with those of its base, by the rules that match a baseline. */
export class Comparison {
  /** Tangles come first, so that a cycle is matched with its old tangle and not with a fault in that. */
  readonly #old: BaselineEntry[];
  readonly #owners = new Map<Part, BaselineEntry>();

  constructor(
    private readonly base: Base,
    private readonly coverage: Coverage,
    private readonly workspace: Workspace,
  ) {
    this.#old = [...base.tangles, ...base.faults];
    for (const entry of this.#old) for (const part of entry.parts) this.#owners.set(part, entry);
  }

  /** For each finding that the base did not have in full, the finding cut down to its new parts. */
  news(sifted: Sifted): Map<SharedFinding, SharedFinding> {
    const { news, found, matches } = findNews(sifted, this.#old, this.#mayHaveMoved, comparableEntryOf);
    for (const [finding, entry] of found) {
      const origins = entry.parts.flatMap((part) => matches.get(part) ?? []).map((part) => this.#owners.get(part)!);
      const narrowed = news.get(finding);
      if (narrowed) news.set(finding, withGrowth(narrowed, entry, origins));
      else if (origins.length > 0 && this.#isAnotherFault(entry, origins)) news.set(finding, finding);
    }
    return news;
  }

  /** The faults and cycles of the base that no finding continues, not even a hidden one. */
  gone(analyses: Analysis[], news: SharedFinding[]): BaseFault[] {
    const found = analyses.flatMap(({ findings }) => findings.map(comparableEntryOf));
    const { faults } = this.base;
    const used = partsInUse(found, faults, matchParts(found, faults, this.#mayHaveMoved));
    // A fault hides others around it, and one that has changed its severity or its form is not gone.
    const troubled = new Set(
      news.filter(({ severity }) => severity !== "info").flatMap(({ components }) => components),
    );
    const open = openLinks(analyses);
    const gone = new Map<string, BaseFault>();
    for (const fault of faults) {
      const isTold = fault.severity !== "info" || fault.rule === "resolvable-cycle";
      const isOff = analyses.some(
        ({ scope }) => scope.config.rules?.[fault.rule] === "off" || scope.isExcluded(fault.site.file),
      );
      if (!isTold || isOff || fault.parts.some((part) => used.has(part)) || this.coverage.beyondReach(fault)) continue;
      const names = namesIn(fault);
      const isUnsettled = fault.parts.some(({ name }) => open.has(name.split(" -> ").slice(0, 2).join(" -> ")));
      if (!isUnsettled && !names.some((name) => troubled.has(name)))
        memoize(gone, fault.message + fault.site.file, () => fault);
    }
    return [...gone.values()];
  }

  /** A spec that is still there has not moved, even if another spec now has its fault. */
  readonly #mayHaveMoved = (file: string): boolean =>
    isTestFile(file) ? !this.workspace.isFile(file) : this.coverage.mayHaveMoved(file);

  /** Whether the repair of an error has left a warning, or an old error now stops a further application. */
  #isAnotherFault({ rule, severity, entries }: BaselineEntry, origins: BaselineEntry[]): boolean {
    if (severity === "warning") return origins.every((old) => old.rule !== rule);
    const before = new Set(origins.flatMap((old) => old.entries));
    const movedAway = [...before].filter((entry) => !entries.includes(entry) && !this.workspace.isFile(entry));
    return severity === "error" && entries.filter((entry) => !before.has(entry)).length > movedAway.length;
  }
}

/** Notes the size of the largest tangle that the finding's tangle has grown from. */
function withGrowth(finding: SharedFinding, entry: BaselineEntry, origins: BaselineEntry[]): SharedFinding {
  if (finding.details.kind !== "focus" || origins.length === 0) return finding;
  const before = [...new Set(origins)].reduce((largest, old) => Math.max(largest, namesIn(old).length), 0);
  return { ...finding, details: { ...finding.details, growth: { before, after: namesIn(entry).length } } };
}

/** The injections, as `A -> B`, that are now undecided. A doubt has hidden their fault, and nothing has mended it. */
function openLinks(analyses: Analysis[]): Set<string> {
  const components = analyses.flatMap(({ contexts }) => contexts.flatMap(({ application }) => application.components));
  const open = components.flatMap(({ injections }) => injections.filter(({ leaf }) => leaf?.doubts));
  return new Set(open.map(({ from, token }) => `${from.name} -> ${token}`));
}
