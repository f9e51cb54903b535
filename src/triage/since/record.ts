import type { Analysis, SharedFinding } from "../../analysis/analyse.js";
import { groupBy, uniqueBy } from "../../base/collections.js";
import { siteKey } from "../../base/site.js";
import { stronglyConnectedRoots } from "../../base/strongly-connected.js";
import type { RuleContext } from "../../rules/context.js";
import type { Injection } from "../../wiring/model.js";
import { entryOf, partKey, partOf, type BaselineEntry } from "../baseline/entry.js";
import type { Triage } from "../triage.js";
import type { BaseComponent, BaseFacts, BaseInjection } from "./base.js";
import { remarksOf } from "./remarks.js";

/** A container or a function that has no name goes by its place. */
const PLACE = /\S+\.[cm]?[jt]sx?(?::\d+|$|(?= ))/g;

/** The facts of the base. `triage` is that of `analyses`, and `describe` gives a finding's message. */
export function recordBase(
  analyses: Analysis[],
  triage: Triage,
  describe: (finding: SharedFinding) => string,
): BaseFacts {
  return {
    faults: analyses.flatMap(({ findings }) =>
      findings.map((finding) => ({
        ...comparableEntryOf(finding),
        rule: finding.rule,
        site: finding.site,
        message: describe(finding),
      })),
    ),
    tangles: triage.contexts.flatMap(tanglesOf),
    components: analyses.flatMap(componentsOf),
    remarks: remarksOf(triage),
  };
}

/**
 * A baseline's entry, less the names of files, which a move changes. The parts of a miss are joined, so that
 * two misses have no part in common.
 */
export function comparableEntryOf(finding: SharedFinding): BaselineEntry {
  // The last part of a spec's finding names the spec.
  const parts = finding.parts.slice(0, finding.test && -1).map((part) => part.replace(PLACE, ""));
  if (!finding.evidence.missing) return entryOf({ ...finding, parts });
  return entryOf({ ...finding, parts: [parts.toSorted((a, b) => Number(isLink(b)) - Number(isLink(a))).join(" -> ")] });
}

function isLink(part: string): boolean {
  return part.includes(" -> ");
}

/** An injection whose token is undefined counts too, since the cycle that its repair lays open is not new. */
function tanglesOf({ application: { container, entry, components }, graph }: RuleContext): BaselineEntry[] {
  const roots = stronglyConnectedRoots(components, (from) => graph.allEdgesFrom(from));
  const edges = components
    .flatMap((from) => graph.allEdgesFrom(from))
    .filter(({ from, to }) => roots.get(from) === roots.get(to));
  return [...groupBy(edges, ({ from }) => roots.get(from)).values()].map((tangle) => ({
    rule: "resolvable-cycle",
    severity: "info",
    container,
    entries: entry ? [entry] : [],
    parts: uniqueBy(
      tangle.map((edge) => partOf("resolvable-cycle", edge)),
      partKey,
    ),
  }));
}

export function componentsOf({ contexts, unresolved }: Analysis): BaseComponent[] {
  const open = new Set(unresolved.map(({ site }) => siteKey(site)));
  const recorded = (injection: Injection): BaseInjection => {
    const { token, member, to, leaf, site } = injection;
    const outcome = outcomeOf(injection, !to && open.has(siteKey(site)));
    return { token, member, outcome, holder: to ? to.module : leaf?.reason.data.name };
  };
  return contexts.flatMap(({ application: { container, entry, components } }) =>
    components.map(({ name, module, site, injections }) => ({
      container,
      entry,
      name,
      module,
      file: site.file,
      injections: injections.map(recorded),
    })),
  );
}

function outcomeOf({ to, leaf }: Injection, isUnresolved: boolean): BaseInjection["outcome"] {
  if (to) return "provided";
  const kind = leaf?.reason.kind;
  if (kind === "not-requested") return kind;
  if (!leaf || isUnresolved || leaf.doubts || kind === "optional") return "unanswered";
  return kind === "from-module" || kind === "from-read-package" ? "provided" : "presumed";
}
