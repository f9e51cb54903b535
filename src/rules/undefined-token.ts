import { groupBy } from "../base/collections.js";
import { memoize } from "../base/memoize.js";
import { compareText, siteKey } from "../base/site.js";
import type { PackageAdvice } from "../containers/kit/packages/advice.js";
import { CYCLES_LISTED } from "../graph/cycles.js";
import { hasTarget } from "../graph/graph.js";
import type { LoadFailure } from "../interpreter/values/early-read.js";
import type { UndefinedToken } from "../wiring/model.js";
import type { RuleContext } from "./context.js";
import type { Finding, Step } from "./finding.js";

/** With this many faults among files that import each other, one finding reports their common cause. */
const SMALLEST_CLUSTER = 5;

export function undefinedToken(context: RuleContext): Finding[] {
  const { loadFailures, undefinedTokens } = context.application;
  // One import statement is one cause, however many names come through it.
  const byImport = groupBy([...loadFailures.map(asToken), ...undefinedTokens], ({ read, site }) =>
    siteKey(read?.unfinished?.importSite ?? site),
  );
  const causes = [...byImport.values()].map((tokens) => tokens.sort((a, b) => rankOf(a) - rankOf(b)) as Cause);
  const errors = causes.filter(([worst]) => rankOf(worst) === 0);
  const others = causes.filter(([worst]) => rankOf(worst) > 0);
  return [...clustersAmong(errors), ...clustersAmong(others)].flatMap((cluster) =>
    cluster.length < SMALLEST_CLUSTER
      ? cluster.map((cause) => toFinding(context, cause))
      : clusterFinding(context, cluster),
  );
}

/** The names that come through one import statement, the worst first. */
type Cause = [UndefinedToken, ...UndefinedToken[]];

/** 0 is for a sure failure, which alone is an error. */
function rankOf({ isFatal, assumption, read }: UndefinedToken): number {
  return (isFatal ? 0 : 2) + ((assumption ?? read?.assumption) ? 1 : 0);
}

/** Groups the causes that are linked by the files that read too early and the files that were unfinished. */
function clustersAmong(causes: Cause[]): Cause[][] {
  const filesOf = ([{ site, read }]: Cause): string[] => [site.file, read?.unfinished?.file ?? site.file];
  const byFile = new Map<string, Cause[]>();
  for (const cause of causes) for (const file of filesOf(cause)) memoize(byFile, file, () => []).push(cause);
  const ungrouped = new Set(causes);
  return causes.flatMap((first) => {
    const cluster = ungrouped.delete(first) ? [first] : [];
    for (const cause of cluster) {
      for (const other of filesOf(cause).flatMap((file) => byFile.get(file)?.splice(0) ?? []))
        if (ungrouped.delete(other)) cluster.push(other);
    }
    return cluster.length > 0 ? [cluster] : [];
  });
}

/** One misplaced import can leave names undefined in a hundred files. That is one finding, which names the import. */
function clusterFinding(context: RuleContext, cluster: Cause[]): Finding {
  const findings = cluster.slice(0, CYCLES_LISTED).map((cause) => toFinding(context, cause));
  const [first, ...others] = findings.sort((a, b) => a.path.length - b.path.length) as [Finding, ...Finding[]];
  const tokens = cluster.flat();
  const names = namesIn(tokens);
  const isOnAll = ({ site }: Step): boolean =>
    others.every(({ path }) => path.some((step) => siteKey(step.site) === siteKey(site)));
  return {
    ...first,
    details: { kind: "cluster", fault: first, size: cluster.length, commonImport: first.path.find(isOnAll) },
    otherPaths: others.map(({ path }) => path),
    components: [...new Set([...first.components, ...names, ...tokens.flatMap(({ aliases = [] }) => aliases)])],
    parts: names.sort(compareText),
    evidence: { ...first.evidence, tokens },
  };
}

function namesIn(tokens: UndefinedToken[]): string[] {
  return [...new Set(tokens.flatMap(({ owner, name }) => [owner, name]).filter(Boolean))];
}

function asToken(failure: LoadFailure & PackageAdvice): UndefinedToken & PackageAdvice {
  const { read, misuse, assumption, consequence, suggestion, typeWrapper, needsEmittedType } = failure;
  const { name, site, owner = "" } = read;
  return {
    owner,
    name,
    site,
    read,
    misuse,
    consequence,
    suggestion,
    isFatal: true,
    typeWrapper,
    needsEmittedType,
    assumption,
  };
}

function toFinding(context: RuleContext, all: Cause): Finding {
  const { display } = context;
  const [token] = all;
  const { name, read, site } = token;
  const owner = token.owner || display(site.file);
  const injections = all.flatMap(({ injection }) => injection ?? []);
  const [injection] = injections;
  const isOnCycle = !!injection?.to && context.graph.reachableFrom(injection.to).has(injection.from);
  const path: Step[] = read?.cycle.length
    ? read.cycle.map(({ from, to, site: at }) => ({
        from: display(from),
        to: display(to),
        via: "file-import",
        site: at,
      }))
    : [{ from: owner, to: name, via: injection?.via ?? "file-import", member: injection?.member, site }];
  const names = namesIn(all);
  return {
    rule: "undefined-token",
    severity: token.isFatal ? "error" : "warning",
    details: { kind: "undefined-token", tokens: all, isOnCycle },
    foundIn: context,
    components: [...new Set([...names, ...all.flatMap(({ aliases = [] }) => aliases)])],
    site,
    path,
    assumption: token.assumption ?? read?.assumption,
    parts: names.toSorted(compareText),
    evidence: {
      cycles: [],
      edges: injections.filter(hasTarget),
      components: injections.map(({ from }) => from),
      read,
      tokens: all,
    },
  };
}
