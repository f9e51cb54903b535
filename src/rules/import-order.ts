import { memoize } from "../base/memoize.js";
import { CycleFinder } from "../graph/cycles.js";
import type { Tangle } from "../graph/tangles.js";
import type { Component, Edge } from "../wiring/model.js";
import type { RuleContext } from "./context.js";
import { cycleFields } from "./finding-fields.js";
import type { Finding } from "./finding.js";
import { canDefer, suggestion } from "./suggestion.js";

/**
 * The files of a cycle import each other in a ring, and one reads the next one's class as it loads. That works only
 * while the ring is not entered at the next file. Rings through files that are not on the cycle are left out: in a
 * large project nearly every import is on one.
 */
export function inAnotherImportOrder(context: RuleContext, tangle: Tangle): Finding | undefined {
  const { application } = context;
  const fragile = tangle.edges.filter(
    ({ site, tokenFile }) =>
      tokenFile !== undefined && tokenFile !== site.file && application.readsOnLoad(site.file, tokenFile),
  );
  const pairs = pairsThrough(fragile, context, tangle);
  const cycles = pairs.length > 0 || fragile.length === 0 ? pairs : ringsThrough(fragile, context, tangle);
  return cycles.length > 0 ? importOrderFinding(context, cycles, pairs.length > 0) : undefined;
}

export function importOrderFinding(context: RuleContext, cycles: Edge[][], isPair: boolean): Finding {
  const { wording } = context.application;
  const cycle = cycles[0]!;
  return {
    rule: "order-dependent",
    severity: "warning",
    details: { kind: "import-order", cycle, isPair },
    foundIn: context,
    suggestion: canDefer(cycle[0]!, wording) ? undefined : suggestion(cycle, wording),
    ...cycleFields(cycles),
  };
}

function pairsThrough(fragile: Edge[], { application, graph }: RuleContext, tangle: Tangle): Edge[][] {
  const isInPair = ({ from, to, site, tokenFile }: Edge): boolean =>
    graph.edgesFrom(to).some((back) => back.to === from) && application.importsDirectly(tokenFile!, site.file);
  return new CycleFinder(tangle.edges, graph).covering(fragile.filter(isInPair));
}

export function fileOf({ class: type, site }: Component): string {
  return (type?.site ?? site).file;
}

/** The cycles on which each component's file loads the next one's. */
function ringsThrough(fragile: Edge[], { application, graph }: RuleContext, tangle: Tangle): Edge[][] {
  const known = new Map<string, boolean>();
  const loads = (from: string, to: string): boolean =>
    from === to || memoize(known, `${from}\0${to}`, () => application.importsDirectly(from, to));
  const imported = new Set(tangle.edges.filter(({ from, to }) => loads(fileOf(from), fileOf(to))));
  const closesRing = (edge: Edge): boolean =>
    imported.has(edge) && edge.site.file === fileOf(edge.from) && edge.tokenFile === fileOf(edge.to);
  return new CycleFinder([...imported], graph).covering(fragile.filter(closesRing));
}
