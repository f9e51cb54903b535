import type { Analysis, SharedFinding } from "../../analysis/analyse.js";
import { uniqueBy } from "../../base/collections.js";
import { siteKey } from "../../base/site.js";
import type { Severity } from "../../rules/finding.js";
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
    const isObscured = obscuredBy(news, analyses);
    const gone = faults
      .filter((fault) => isWorthTelling(fault, analyses) && !fault.parts.some((part) => used.has(part)))
      .filter((fault) => !this.coverage.beyondReach(fault) && !isObscured(fault));
    return uniqueBy(gone, ({ message, site }) => message + siteKey(site));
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

function isWorthTelling({ rule, severity, site }: BaseFault, analyses: Analysis[]): boolean {
  const isOff = analyses.some(({ scope }) => scope.config.rules?.[rule] === "off" || scope.isExcluded(site.file));
  return !isOff && (severity !== "info" || rule === "resolvable-cycle");
}

/** Tells the faults that may only be out of sight: behind a new fault that is as severe, or behind a new doubt. */
function obscuredBy(news: SharedFinding[], analyses: Analysis[]): (fault: BaseFault) => boolean {
  const namesAt = (wanted: Severity): Set<string> =>
    new Set(news.flatMap(({ severity, components }) => (severity === wanted ? components : [])));
  const [inErrors, inWarnings] = [namesAt("error"), namesAt("warning")];
  const components = analyses.flatMap(({ contexts }) => contexts.flatMap(({ application }) => application.components));
  const unanswered = components.flatMap(({ injections }) => injections.filter(({ leaf }) => leaf?.doubts));
  const open = new Set(unanswered.map(({ from, token }) => `${from.name} -> ${token}`));
  return (fault) =>
    namesIn(fault).some((name) => inErrors.has(name) || (fault.severity !== "error" && inWarnings.has(name))) ||
    fault.parts.some(({ name }) => open.has(name.split(" -> ", 2).join(" -> ")));
}
