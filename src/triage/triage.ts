import type { Analysis, SharedFinding } from "../analysis/analyse.js";
import { bearsOnWiring } from "../analysis/relevance.js";
import type { CheckOptions } from "../analysis/scope/options.js";
import { uniqueBy } from "../base/collections.js";
import { compareSites, siteKey, type Notice, type Site } from "../base/site.js";
import type { Sources } from "../interpreter/files/sources.js";
import { occurrenceKey } from "../rules/fault.js";
import { compareFindings } from "../rules/finding.js";
import { compareWithBaseline } from "./baseline/apply.js";
import { Coverage } from "./baseline/coverage.js";
import { readBaseline } from "./baseline/file.js";
import { findBaselines, namedBaseline } from "./baseline/locate.js";
import type { Reminder } from "./reminder.js";
import { sift, type Sifted } from "./sift.js";
import type { Since } from "./since/triage-since.js";
import type { SpecCounts } from "../analysis/specs/judge-specs.js";

/** An analysis as it is shown, after the config, comments and baseline have been applied. */
export interface Triage extends Omit<Analysis, "scope" | "kept"> {
  specCounts?: SpecCounts;
  notices: Notice[];
  reminders: Reminder[];
  suppressed: number;
  baselined: number;
  /** The findings that the baseline does not accept, and that are not new. */
  unchanged: number;
  since?: Since;
}

/** For each finding that is new, the finding cut down to its new parts. */
type NewsFinder = (sifted: Sifted) => Map<SharedFinding, SharedFinding>;

/** There is one analysis for each config that governs some of the paths. */
export function triage(sources: Sources, analyses: Analysis[], options: CheckOptions, findNews?: NewsFinder): Triage {
  const { workspace } = sources.project;

  const { baseline } = options;
  const baselines =
    baseline === false ? [] : baseline ? [namedBaseline(workspace, baseline)] : findBaselines(workspace, analyses);
  const stored = baselines.flatMap((file) => readBaseline(workspace, file));
  const sifted = sift(analyses, { hasBaseline: stored.length > 0 || !!findNews });
  const { findings, levels, suppressed, reminders } = sifted;
  const { news, stale } = compareWithBaseline(sifted, stored, new Coverage(sources, analyses, options));
  // The rest of a tangle is accepted only with the tangle's fatal cycles.
  const isOpen = (whole: SharedFinding): boolean =>
    [whole, ...(sifted.overshadowed.get(whole) ?? [])].some((each) => news.has(each));
  const kept = findNews ? new Map([...findNews(sifted)].filter(([whole]) => isOpen(whole))) : news;
  const shown = [...kept].map(([whole, part]) => ({ ...part, severity: levels.get(whole) ?? part.severity }));
  const isShown = ({ site }: { site: Site }): boolean => !analyses.some(({ scope }) => scope.isExcluded(site.file));
  const unresolved = uniqueBy(
    analyses.flatMap((each) => [...each.unresolved, ...(each.specs?.unresolved ?? [])]),
    ({ site }) => siteKey(site),
  );
  return {
    sources,
    files: [...new Set(analyses.flatMap(({ files }) => files))],
    contexts: analyses.flatMap(({ contexts }) => contexts),
    findings: mergedFindings(analyses, shown),
    unresolved: byPlace(unresolved.filter(isShown)),
    notices: noticesOn(sources, analyses).filter(isShown),
    reminders: byPlace([...reminders, ...stale]),
    specCounts: totalOf(analyses.flatMap(({ specs }) => specs?.counts ?? [])),
    suppressed: suppressed.length,
    baselined: findings.filter((finding) => !news.has(finding)).length,
    unchanged: mergedFindings(
      analyses,
      findings.filter((finding) => news.has(finding) && !kept.has(finding)),
    ).length,
  };
}

export function untriaged(analysis: Analysis): Triage {
  return {
    ...analysis,
    notices: noticesOn(analysis.sources, [analysis]),
    reminders: [],
    suppressed: 0,
    baselined: 0,
    unchanged: 0,
  };
}

function noticesOn(sources: Sources, analyses: Analysis[]): Notice[] {
  const isRelevant = bearsOnWiring(sources, analyses);
  return byPlace(sources.project.workspace.notices.filter(({ site }) => isRelevant(site.file)));
}

/** The findings of some analyses as one list: errors first, then by place. */
export function mergedFindings(analyses: Analysis[], findings: SharedFinding[]): SharedFinding[] {
  const sorted = findings.toSorted(compareFindings);
  return analyses.length > 1 ? withoutRepeats(sorted) : sorted;
}

/** Projects with configs of their own may share a library, and so its findings. The first of each is kept. */
function withoutRepeats(findings: SharedFinding[]): SharedFinding[] {
  const seen = new Set<string>();
  return findings.filter((finding) => {
    const key = occurrenceKey(finding);
    return !seen.has(key) && seen.add(key);
  });
}

function byPlace<T extends { site: Site }>(items: T[]): T[] {
  return items.sort((a, b) => compareSites(a.site, b.site));
}

function totalOf(all: SpecCounts[]): SpecCounts | undefined {
  if (all.length === 0) return undefined;
  const sum = (key: "found" | "judged" | "notFollowed"): number => all.reduce((total, each) => total + each[key], 0);
  const runners = [...new Set(all.flatMap((each) => each.runners))];
  return { found: sum("found"), judged: sum("judged"), notFollowed: sum("notFollowed"), runners };
}
