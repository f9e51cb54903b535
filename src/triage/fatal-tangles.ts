/** The rules say nothing more of a tangle that has a fatal cycle. Once a baseline accepts that cycle, the rest matters again. */
import type { SharedFinding } from "../analysis/analyse.js";
import { memoize } from "../base/memoize.js";
import { compareStages, type Edge } from "../wiring/model.js";
import { findTangles, type Tangle } from "../graph/tangles.js";
import { tangleIndex } from "../rules/failing-cycles.js";
import { resolvableCycle } from "../rules/resolvable-cycle.js";

/** Those of a finding's `edges` that still lie on a cycle among themselves. */
export function onCycles(edges: Edge[], { evidence, contexts }: SharedFinding): Edge[] {
  const kept = new Set(edges);
  return findTangles(evidence.components, (edge) => kept.has(edge), contexts[0].graph).flatMap(
    (tangle) => tangle.edges,
  );
}

/** Those of a fatal finding's `edges` that lie on a cycle which fails in every order, since no member is exposed early. */
export function onHopelessCycles(edges: Edge[], finding: SharedFinding): Edge[] {
  const { policy } = finding.contexts[0].application;
  const isUnexposed = (edge: Edge): boolean =>
    compareStages(edge, { stage: "construct" }) <= 0 || !policy.exposesEarly(edge.from);
  return onCycles(edges.filter(isUnexposed), finding);
}

/** For each tangle that has fatal cycles, the `resolvable-cycle` finding that they overshadow, with those fatal findings. */
export function overshadowedIn(findings: SharedFinding[]): Map<SharedFinding, SharedFinding[]> {
  const byTangle = new Map<Tangle, SharedFinding[]>();
  const indexes = new Map<Tangle[], ReturnType<typeof tangleIndex>>();
  for (const finding of findings.filter(({ rule }) => rule === "fatal-cycle")) {
    const [{ tangles }, [member]] = [finding.contexts[0], finding.evidence.components];
    const tangle = member && memoize(indexes, tangles, () => tangleIndex(tangles)).get(member);
    if (tangle) memoize(byTangle, tangle, () => []).push(finding);
  }
  return new Map(
    [...byTangle].flatMap(([tangle, fatal]) => {
      const { contexts } = fatal[0]!;
      return resolvableCycle({ ...contexts[0], tangles: [tangle] }).map(
        (rest) => [{ ...rest, details: { kind: "accepted-tangle" }, contexts }, fatal] as const,
      );
    }),
  );
}
