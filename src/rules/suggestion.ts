import type { Edge } from "../wiring/model.js";
import type { Wording } from "../wiring/wording.js";
import { usageOf, type Usage } from "../creation/usage.js";
import type { Advice } from "./finding.js";
import { firstFew, quote } from "../base/phrases.js";

const MEMBERS_SHOWN = 5;

export interface Cut {
  edge: Edge;
  /** Undefined where the holder is no class. */
  usage?: Usage;
}

/** The injections of a cycle, cheapest to put off or remove first: unused during construction, then least used. */
export function cutsOf(cycle: Edge[]): Cut[] {
  const cost = ({ edge, usage }: Cut): number =>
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

/** How to break a cycle: by deferring an injection if the container can, or else by removing the least used injection. */
export function suggestion(cycle: Edge[], wording: Wording): Advice {
  const own = wording.ownSuggestion?.(cycle);
  if (own) return own;
  const cuts = cutsOf(cycle);
  for (const { edge, usage } of cuts) {
    const how = usage?.isUsedInConstructor ? undefined : wording.howToDefer(edge);
    if (!how) continue;
    const [firstUser] = usage?.usedIn ?? [];
    const name = edge.member ?? edge.token;
    const why = firstUser
      ? `\`${edge.from.name}\` first uses \`${name}\` in \`${firstUser}()\``
      : `The ${edge.from.class ? "constructor" : "creation"} of \`${edge.from.name}\` does not use \`${name}\``;
    return { text: `Defer one injection. ${why}, so ${how}`, site: edge.site };
  }
  return extraction(cuts[0]!, wording);
}

/** How to remove an injection, where none can be deferred. */
export function extraction({ edge: { from, to, via, site }, usage }: Cut, { component }: Wording): Advice {
  if (via === "depends-on")
    return { text: `Remove \`${to.name}\` from what \`${from.name}\` is declared to depend on`, site };
  if (via === "import")
    return { text: `Make the dynamic module once, keep it in a constant, and import the constant`, site };
  if (from === to)
    return { text: `Remove the injection: \`${from.name}\` can use \`this\`, or be given a token of its own`, site };
  const members = usage?.members ?? [];
  const text =
    members.length > 0
      ? `\`${from.name}\` uses only ${firstFew(members.map(quote), MEMBERS_SHOWN)} of \`${to.name}\`. Move ${members.length > 1 ? "these members" : "this member"} to a third ${component} that both can inject, and remove this injection`
      : `Move what \`${from.name}\` needs of \`${to.name}\` to a third ${component} that both can inject, and remove this injection`;
  return { text, site };
}
