import type { Assumption } from "../base/caveat.js";
import { compareText } from "../base/site.js";
import type { Component, Edge } from "../wiring/model.js";
import type { Tangle } from "../graph/tangles.js";
import type { Finding, Step } from "./finding.js";

export function stepOf({ from, to, via, member, deferral, site }: Edge): Step {
  return { from: from.name, to: to.name, via, member, deferredBy: deferral?.name, site };
}

/** Each component's name, and the token that it is registered under. */
export function namesOf(components: Iterable<Component>): string[] {
  const all = [...components];
  return [...new Set([...all.map(({ name }) => name), ...all.flatMap(({ token }) => token ?? [])])];
}

/** An injection by name alone, as `Orders -> Billing`. */
export function partName({ from, to }: Edge): string {
  return `${from.name} -> ${to.name}`;
}

export function partsOf(edges: Edge[]): string[] {
  return [...new Set(edges.map(partName))].sort(compareText);
}

type CycleFields = Pick<
  Finding,
  "components" | "site" | "path" | "otherPaths" | "tangle" | "assumption" | "parts" | "evidence"
>;

/** The fields that follow from a finding's cycles. With a tangle, the finding stands for the whole tangle. */
export function cycleFields(cycles: Edge[][], tangle?: Tangle): CycleFields {
  const [cycle = [], ...others] = cycles;
  const edges = tangle?.edges ?? cycles.flat();
  const components = [...new Set([...cycles.flat(), ...edges].map(({ from }) => from))];
  const isMore = components.length > cycle.length || others.length > 0;
  return {
    components: [...new Set([...namesOf(components), ...cycle.flatMap(tokenBuiltByFactory)])],
    site: cycle[0]!.site,
    path: cycle.map(stepOf),
    otherPaths: others.length > 0 ? others.map((other) => other.map(stepOf)) : undefined,
    tangle: isMore ? { components: components.length, injections: new Set(edges).size } : undefined,
    assumption: assumptionOn(cycle),
    parts: partsOf(edges),
    evidence: { cycles, edges, components },
  };
}

/** A factory of options needs itself if it injects a package's service, which is no component but belongs to the cycle. */
function tokenBuiltByFactory({ from, to, token }: Edge): string[] {
  return from === to && to.kind === "factory" ? [token] : [];
}

export function assumptionOn(edges: Edge[]): Assumption | undefined {
  for (const { assumption, from, to } of edges) {
    const found = assumption ?? from.assumption ?? to.assumption;
    if (found) return found;
  }
  return undefined;
}
