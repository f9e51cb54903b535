import { memoize } from "../base/memoize.js";
import type { Edge } from "../wiring/model.js";
import { CycleFinder } from "../graph/cycles.js";
import type { Tangle } from "../graph/tangles.js";
import type { RuleContext } from "./context.js";
import { cycleFields } from "./finding-fields.js";
import type { Finding } from "./finding.js";
import { chainOf } from "../base/phrases.js";
import { suggestion } from "./suggestion.js";

/**
 * The files of a cycle import each other in a ring, and one reads the next one's class as it loads. That works only
 * while the ring is not entered at the next file. Rings through files that are not on the cycle are left out: in a
 * large project nearly every import is on one.
 */
export function inAnotherImportOrder(context: RuleContext, tangle: Tangle): Finding | undefined {
  const { application, display } = context;
  const fragile = tangle.edges.filter(
    ({ site, tokenFile }) =>
      tokenFile !== undefined && tokenFile !== site.file && application.readsOnLoad(site.file, tokenFile),
  );
  const pairs = pairsThrough(fragile, context, tangle);
  const cycles = pairs.length > 0 || fragile.length === 0 ? pairs : ringsThrough(fragile, context, tangle);
  const [cycle] = cycles;
  const edge = cycle?.[0];
  if (!edge?.tokenFile) return undefined;
  const [first, second] = [display(edge.tokenFile), display(edge.site.file)];
  const how = application.wording.howToDefer(edge);
  const explanation =
    pairs.length > 0
      ? `The two files import each other, and today ${second} is reached first. The other way round, \`${edge.token}\` is undefined when \`${edge.from.name}\` reads it. Reordering import statements anywhere can change which file is first.`
      : `The files of this cycle import each other in a ring. If it is entered at ${first}, \`${edge.token}\` is not defined yet when \`${edge.from.name}\` reads it. A test of \`${edge.token}\` enters it there, and so may a reordered import statement.`;
  return {
    rule: "order-dependent",
    severity: "warning",
    message: `${chainOf(cycle!)} fails if ${first} is imported first`,
    explanation,
    advice: how ? { text: `Defer this side too: ${how}`, site: edge.site } : suggestion(cycle!, application.wording),
    ...cycleFields(cycles),
  };
}

function pairsThrough(fragile: Edge[], { application, graph }: RuleContext, tangle: Tangle): Edge[][] {
  const isInPair = ({ from, to, site, tokenFile }: Edge): boolean =>
    graph.edgesFrom(to).some((back) => back.to === from) && application.importsDirectly(tokenFile!, site.file);
  return new CycleFinder(tangle.edges, graph).covering(fragile.filter(isInPair));
}

/** The cycles on which each component's file loads the next one's. */
function ringsThrough(fragile: Edge[], { application, graph }: RuleContext, tangle: Tangle): Edge[][] {
  const known = new Map<string, boolean>();
  const loads = (from: string, to: string): boolean =>
    from === to || memoize(known, `${from}\0${to}`, () => application.importsDirectly(from, to));
  const fileOf = ({ class: type, site }: Edge["to"]): string => (type?.site ?? site).file;
  const imported = new Set(tangle.edges.filter(({ from, to }) => loads(fileOf(from), fileOf(to))));
  const closesRing = (edge: Edge): boolean =>
    imported.has(edge) && edge.site.file === fileOf(edge.from) && edge.tokenFile === fileOf(edge.to);
  return new CycleFinder([...imported], graph).covering(fragile.filter(closesRing));
}
