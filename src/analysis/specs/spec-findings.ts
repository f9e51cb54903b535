import { basename } from "node:path";
import type { Assumption } from "../../base/caveat.js";
import { groupBy } from "../../base/collections.js";
import { siteKey } from "../../base/site.js";
import { faultKey, faultOf, isAmong, occurrenceKey, originOf } from "../../rules/fault.js";
import { stepOf } from "../../rules/finding-fields.js";
import type { Finding, Step } from "../../rules/finding.js";
import { isEdge, type Component, type TestedContainer, type Unresolved } from "../../wiring/model.js";
import type { Verdict } from "../variants/judge.js";
import { FAILURE_EXPECTED } from "../../containers/kit/index.js";

/** A fault under one of these assumptions is met by no test that it would turn red. */
const NOT_MET = new Set([FAILURE_EXPECTED.kind, "never-requested", "not-asked-for"]);

/** Chooses the findings of specs that are worth showing, and places those that turn a spec red. */
export class SpecFindings {
  readonly #isKnown: (finding: Finding) => boolean;
  readonly #shown = new Set<string>();

  constructor(ofApplications: Finding[]) {
    this.#isKnown = isAmong(ofApplications);
  }

  readonly isOpen = ({ doubts = [] }: Unresolved): boolean => !doubts.some(({ kind }) => NOT_MET.has(kind));

  /** Takes the verdicts of one spec. `sharing` is set if other specs may have loaded its files, or filled its container. */
  keep<Each extends Verdict>(verdicts: Each[], sharing: Assumption | undefined): Each[] {
    const seen = new Set<string>();
    return verdicts.flatMap((verdict) => {
      const tested = verdict.context.application.tested!;
      const findings = verdict.findings.filter(isMet).flatMap((finding) => {
        if (!wouldFailTest(finding)) return this.#isNewRemark(finding) ? finding : [];
        if (sharing && restsOnOrder(finding)) return [];
        const placed = placedAt(finding, tested, tested.site ? undefined : sharing);
        // A file fails to load only once, however many testing modules the spec has.
        const key = finding.evidence.read ? occurrenceKey(finding) : occurrenceKey(placed);
        return seen.size < seen.add(key).size ? placed : [];
      });
      return findings.length > 0 ? { ...verdict, findings } : [];
    });
  }

  /** A green spec's remark is about a cycle that no application has, and is made once. */
  #isNewRemark(finding: Finding): boolean {
    if (finding.evidence.cycles.length === 0 || this.#isKnown(finding)) return false;
    return this.#shown.size < this.#shown.add(faultKey(faultOf(finding))).size;
  }
}

/** Whether the spec's own way into a ring of imports causes the fault. An earlier spec may have taken another. */
export function restsOnOrder(finding: Finding): boolean {
  return !!finding.evidence.read?.cycle.length && wouldFailTest(finding);
}

function isMet({ assumption, evidence }: Finding): boolean {
  return ![assumption, ...(evidence.missing?.doubts ?? [])].some((doubt) => doubt && NOT_MET.has(doubt.kind));
}

/** Whether the finding is an error, or would be one but for a doubt. */
function wouldFailTest({ severity, rule, evidence: { missing, tokens } }: Finding): boolean {
  if (missing) return missing.when === "start";
  return severity === "error" || rule === "fatal-cycle" || (rule === "undefined-token" && !!tokens?.[0]?.isFatal);
}

/** The finding at the testing module, with the test that fails and the way from the class under test to the fault. */
function placedAt(finding: Finding, tested: TestedContainer, doubt: Assumption | undefined): Finding {
  const { missing, components } = finding.evidence;
  const { application } = finding.foundIn;
  const { top, steps } = chainTo(components[0], application.components, tested);
  const ask = top
    ? tested.asks.find(({ component }) => component === top)
    : tested.asks.find(({ site }) => siteKey(site) === siteKey(finding.site));
  // NestJS builds everything at once, so the first test fails whatever it goes on to ask for.
  const test = (top && tested.subjects.length > 0 ? undefined : ask?.test) ?? tested.test;
  const site = tested.site ?? ask?.site ?? tested.asks[0]?.site ?? finding.site;
  const spec = application.entry!;
  return {
    ...finding,
    ...(doubt && { severity: "warning", assumption: finding.assumption ?? doubt }),
    site,
    test: { spec, name: test, faultSite: finding.site, origin: originOf(finding) },
    components: [...new Set([...finding.components, ...steps.map(({ from }) => from)])],
    path: missing ? [...steps, ...finding.path] : finding.path,
    parts: [...finding.parts, `in ${basename(spec)}`],
  };
}

/**
 * The shortest way to a component from a component that a test asks for, or else from a component that the testing
 * module lists.
 */
function chainTo(
  end: Component | undefined,
  components: Component[],
  { asks, subjects, hosts }: TestedContainer,
): { top?: Component; steps: Step[] } {
  if (!end) return { steps: [] };
  const edges = components.flatMap(({ injections }) => injections.filter(isEdge));
  const into = groupBy(
    edges.filter(({ via, assumption }) => via !== "import" && !assumption),
    ({ to }) => to,
  );
  const ways = new Map<Component, Step[]>([[end, []]]);
  // The map grows as it is read.
  for (const [component, steps] of ways) {
    for (const edge of into.get(component) ?? [])
      if (!ways.has(edge.from)) ways.set(edge.from, [stepOf(edge), ...steps]);
    const host = hosts?.get(component);
    if (host && !ways.has(host))
      ways.set(host, [{ from: host.name, to: component.name, via: "template", site: host.site }, ...steps]);
  }
  const top = [...asks.map(({ component }) => component), ...subjects].find((each) => each && ways.has(each)) ?? end;
  return { top, steps: ways.get(top)! };
}
