import type { Site } from "../base/site.js";
import { usageOf, type Usage } from "../creation/usage.js";
import type { Component, Edge } from "../wiring/model.js";
import type { Wording } from "../wiring/wording.js";

export interface SuggestedCut {
  edge: Edge;
  /** Undefined where the holder is no class. */
  usage?: Usage;
}

/** The injections of a cycle, cheapest to put off or remove first: unused during construction, then least used. */
export function cutsOf(cycle: Edge[]): SuggestedCut[] {
  const cost = ({ edge, usage }: SuggestedCut): number =>
    (!usage || usage.isUsedInConstructor || edge.earlyUses?.length ? 1000 : 0) + (usage?.members.length ?? 0);
  return cycle
    .toReversed()
    .map((edge) => {
      const isMember = edge.via === "constructor" || edge.via === "field" || edge.via === "setter";
      const owner = isMember ? edge.from.class : undefined;
      return { edge, usage: owner && edge.member ? usageOf(owner, edge.assigns?.[0] ?? edge.member) : undefined };
    })
    .sort((a, b) => cost(a) - cost(b));
}

/** The change to one injection that is advised. Unlike a fix, it is not proved. */
export type Suggestion = { site?: Site } & (
  | { kind: "defer" | "remove"; cut: SuggestedCut }
  /** The container knows a better remedy for this cycle. */
  | { kind: "containers-own"; cycle: Edge[] }
  /** A deferred injection of this component harms its holders. */
  | { kind: "undefer"; component: Component }
);

/** How to break a cycle: by deferring an injection if the container can, or else by removing the least used injection. */
export function suggestion(cycle: Edge[], wording: Wording): Suggestion {
  const own = wording.ownSuggestion?.(cycle);
  if (own) return { kind: "containers-own", cycle, site: own.site };
  const cuts = cutsOf(cycle);
  const deferrable = cuts.find(({ edge, usage }) => !usage?.isUsedInConstructor && canDefer(edge, wording));
  const cut = deferrable ?? cuts[0]!;
  return { kind: deferrable ? "defer" : "remove", cut, site: cut.edge.site };
}

export function canDefer(edge: Edge, wording: Wording): boolean {
  return wording.howToDefer(edge) !== undefined;
}
