import { relative } from "node:path";
import type { Analysis, JudgedContext, SharedFinding } from "../analysis/analyse.js";
import { describeLimit } from "../base/limits.js";
import { memoize } from "../base/memoize.js";
import { SiteMap } from "../base/site-map.js";
import { compareSites, compareText, siteKey } from "../base/site.js";
import { describeCause } from "../messages/cause.js";
import { wordsOf } from "../messages/finding.js";
import { describeFailedSearch } from "../messages/fixes.js";
import type { RuleContext } from "../rules/context.js";
import { compareSeverities, type Severity, type Step } from "../rules/finding.js";
import { findCauses, type Cause } from "../triage/causes/find-causes.js";
import type { Since } from "../triage/since/triage-since.js";
import { untriaged, type Triage } from "../triage/triage.js";
import { componentKey } from "../wiring/model.js";
import { repositoryOf } from "../workspace/git/ignored.js";
import { toPosix, type Workspace } from "../workspace/workspace.js";
import { cautionsOf } from "./cautions.js";
import { distinctFingerprints, fingerprintOf } from "./fingerprint.js";
import { Places } from "./places.js";
import type {
  Report,
  ReportedApplication,
  ReportedCause,
  ReportedFinding,
  ReportedSince,
  ReportedStep,
  Summary,
} from "./report.js";

/** Given a bare analysis, it reports every finding, whatever the config, comments and baseline say. */
export function buildReport(result: Triage | Analysis): Report {
  const triage = withStepStopsUnresolved("reminders" in result ? result : untriaged(result));
  const { sources, contexts, findings, unresolved, notices, reminders, since } = triage;
  const { workspace } = sources.project;
  const places = new Places(workspace);
  const summary = summaryOf(triage);
  const causes = reportCauses(findCauses(findings, sources, since), places);
  const causeIds = new Map([...causes].flatMap(([cause, { id }]) => cause.findings.map((each) => [each, id] as const)));
  const report: Report = {
    schemaVersion: 1,
    directory: directoryInRepository(workspace),
    summary,
    applications: contexts.map((context) => reportApplication(context, places)),
    specs: triage.specCounts,
    since: since && reportSince(since, places),
    cautions: cautionsOf(
      contexts,
      {
        ...summary,
        unresolved: summary.unresolved + (since?.unchanged.unresolved ?? 0) - (triage.specCounts?.notFollowed ?? 0),
      },
      since?.failure,
    ),
    findings: findings.map((finding) => reportFinding(finding, places, causeIds.get(finding))),
    causes: causes.size > 0 ? [...causes.values()] : undefined,
    unresolved: unresolved.map(({ site, reason, doubts }) => ({
      ...places.locate(site),
      reason,
      doubts: places.doubts(doubts),
    })),
    notices: notices.map(({ site, message }) => ({ ...places.locate(site), message })),
    reminders: reminders.map(({ kind, site, message }) => ({ kind, ...places.locate(site), message })),
  };
  // The API gives exactly what the JSON does, with no keys that hold undefined.
  return JSON.parse(JSON.stringify(report)) as Report;
}

/**
 * A call runs out of steps at an arbitrary place, mostly far from any injection. So such a stop is counted as
 * unresolved, which only `--verbose` lists, and is no notice.
 */
function withStepStopsUnresolved(triage: Triage): Triage {
  const stops = triage.notices.filter(({ limit }) => limit === "stepsPerCall");
  const known = new Set(triage.unresolved.map(({ site }) => siteKey(site)));
  const added = stops
    .filter(({ site }) => !known.has(siteKey(site)))
    .map(({ site }) => ({
      site,
      reason: `The calls that lead here were followed up to ${describeLimit("stepsPerCall")}`,
    }));
  return {
    ...triage,
    notices: triage.notices.filter((notice) => !stops.includes(notice)),
    unresolved: [...triage.unresolved, ...added].sort((a, b) => compareSites(a.site, b.site)),
  };
}

function reportSince({ ref, commit, unchanged, gone }: Since, places: Places): ReportedSince {
  const sorted = gone.toSorted((a, b) => compareSeverities(a, b) || compareSites(a.site, b.site));
  return {
    ref,
    commit,
    unchanged,
    gone: sorted.map(({ rule, severity, message, site }) => ({ rule, severity, message, ...places.locate(site) })),
  };
}

function reportApplication({ application, basis }: JudgedContext, places: Places): ReportedApplication {
  const { container, wording, entry, components } = application;
  const { version, importedAs, chosenBy, build, packages, hasEntryPoints } = basis;
  return {
    container,
    title: wording.titleInSummary ?? wording.title,
    version,
    importedAs: importedAs.length > 0 ? importedAs : undefined,
    chosenBy,
    build,
    packages: packages && {
      evidence: packages.level,
      lockFile: packages.lockFile && places.path(packages.lockFile),
      read: packages.read.length > 0 ? packages.read : undefined,
    },
    hasEntryPoints,
    entry: entry && places.path(entry),
    components: components.length,
  };
}

function summaryOf({ files, contexts, findings, unresolved, notices, suppressed, baselined }: Triage): Summary {
  const components = injectionSitesByComponent(contexts);
  const count = (severity: Severity): number => findings.filter((finding) => finding.severity === severity).length;
  return {
    files: files.length,
    components: components.size,
    injections: [...components.values()].reduce((total, sites) => total + sites.size, 0),
    unresolved: unresolved.length,
    errors: count("error"),
    warnings: count("warning"),
    infos: count("info"),
    notices: notices.length,
    suppressed,
    baselined,
  };
}

/** A component that is in several applications counts once, with all that it is injected with in any. */
function injectionSitesByComponent(contexts: RuleContext[]): Map<string, SiteMap<true>> {
  const byKey = new Map<string, SiteMap<true>>();
  for (const component of contexts.flatMap(({ application }) => application.components)) {
    const sites = memoize(byKey, componentKey(component), () => new SiteMap<true>());
    for (const { via, site } of component.injections) if (via !== "import") sites.set(site, true);
  }
  return byKey;
}

function directoryInRepository(workspace: Workspace): string {
  const root = repositoryOf(workspace, workspace.cwd);
  return toPosix(relative(root ?? workspace.cwd, workspace.cwd)) || ".";
}

/** An id is made from words and holds no line, so that CI tools know a cause again in a later run. */
function reportCauses(causes: Cause[], places: Places): Map<Cause, ReportedCause> {
  const distinct = distinctFingerprints();
  return new Map(
    causes.map((cause) => {
      const message = describeCause(cause);
      const id = distinct(fingerprintOf(["cause", message]));
      return [cause, { id, message, ...places.firstLine(cause.site), source: places.excerpt(cause.site) }];
    }),
  );
}

function reportFinding(finding: SharedFinding, places: Places, cause: string | undefined): ReportedFinding {
  const { rule, severity, reason, components, tangle, assumption, parts, contexts } = finding;
  const { message, explanation, advice } = wordsOf(finding);
  const { container } = contexts[0].application;
  const reportStep = ({ site, ...step }: Step): ReportedStep => ({ ...step, ...places.locate(site) });
  return {
    rule,
    severity,
    container,
    message,
    explanation,
    reason,
    ...places.locate(finding.site),
    components,
    path: finding.path.map(reportStep),
    otherPaths: finding.otherPaths?.map((path) => path.map(reportStep)),
    tangle,
    advice: advice && {
      text: advice.text,
      ...(advice.site && { ...places.locate(advice.site), source: places.excerpt(advice.site) }),
    },
    fix: finding.fix,
    noFix: finding.noFix && describeFailedSearch(finding.noFix),
    assumption: assumption && places.doubt(assumption),
    otherDoubts: places.doubts(assumption && finding.evidence.missing?.doubts.slice(1)),
    test: finding.test && { file: places.path(finding.test.spec), name: finding.test.name },
    cause,
    entries: [...new Set(contexts.flatMap(({ application: { entry } }) => (entry ? [places.path(entry)] : [])))].sort(
      compareText,
    ),
    fingerprint: fingerprintOf([rule, container, ...parts]),
  };
}
