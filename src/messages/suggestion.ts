import { firstFew, quote } from "../base/phrases.js";
import type { SuggestedCut, Suggestion } from "../rules/suggestion.js";
import type { Edge } from "../wiring/model.js";
import type { Wording } from "../wiring/wording.js";
import type { Advice } from "./finding.js";

const MEMBERS_SHOWN = 5;

export function describeSuggestion(suggestion: Suggestion, wording: Wording): Advice {
  const { site } = suggestion;
  switch (suggestion.kind) {
    case "defer":
      return { text: howToDefer(suggestion.cut, wording), site };
    case "remove":
      return { text: howToRemove(suggestion.cut, wording), site };
    case "containers-own":
      return wording.ownSuggestion!(suggestion.cycle)!;
    case "undefer":
      return {
        text: `Remove the deferred injection from \`${suggestion.component.name}\`, and break any cycle elsewhere`,
        site,
      };
  }
}

function howToDefer({ edge, usage }: SuggestedCut, wording: Wording): string {
  const [firstUser] = usage?.usedIn ?? [];
  const name = edge.member ?? edge.token;
  const why = firstUser
    ? `\`${edge.from.name}\` first uses \`${name}\` in \`${firstUser}()\``
    : `The ${edge.from.class ? "constructor" : "creation"} of \`${edge.from.name}\` does not use \`${name}\``;
  return `Defer one injection. ${why}, so ${wording.howToDefer(edge)}`;
}

function howToRemove({ edge: { from, to, via }, usage }: SuggestedCut, { component }: Wording): string {
  if (via === "depends-on") return `Remove \`${to.name}\` from what \`${from.name}\` is declared to depend on`;
  if (via === "import") return `Make the dynamic module once, keep it in a constant, and import the constant`;
  if (from === to) return `Remove the injection: \`${from.name}\` can use \`this\`, or be given a token of its own`;
  const members = usage?.members ?? [];
  return members.length > 0
    ? `\`${from.name}\` uses only ${firstFew(members.map(quote), MEMBERS_SHOWN)} of \`${to.name}\`. Move ${members.length > 1 ? "these members" : "this member"} to a third ${component} that both can inject, and remove this injection`
    : `Move what \`${from.name}\` needs of \`${to.name}\` to a third ${component} that both can inject, and remove this injection`;
}

/** Nothing, if the container cannot defer the injection. */
export function adviceToDefer(lead: string, edge: Edge, wording: Wording): Advice | undefined {
  const how = wording.howToDefer(edge);
  return how ? { text: `${lead}: ${how}`, site: edge.site } : undefined;
}
