import type { Analysis } from "../../analysis/analyse.js";
import type { Level } from "../../explain/graph/graph.js";
import { without } from "../../untangle/fewest-cuts.js";
import type { Link } from "../../untangle/links.js";
import { planCuts } from "../../untangle/plan.js";
import { place, plural, printable } from "../terminal.js";
import { reportedCuts } from "../untangle/document.js";
import type { DrawnEdge, PageTangle } from "./page-data.js";

/** The page does not wait for the smallest plan: it says when a plan may not be, and `untangle` searches further. */
const SHARE_OF_LIMITS = 0.1;

/** The plan of each tangle of three or more. A pair needs no picture beyond that of its finding. */
export function pageTangles(analysis: Analysis, level: Level): PageTangle[] {
  const plans = planCuts(analysis.contexts, level, SHARE_OF_LIMITS).filter(({ layers }) => layers.flat().length > 2);
  return plans.map((plan, index) => {
    const ids = new Map(plan.layers.flat().map((unit, position) => [unit, `u${position}`]));
    const cuts = reportedCuts(plan, index, analysis);
    const cutLinks = plan.cuts.map(({ link }) => link);
    const drawn = ({ from, to, edges }: Link): Omit<DrawnEdge, "lines" | "tone"> => ({
      from: ids.get(from)!,
      to: ids.get(to)!,
      isDeferred: edges.some(({ deferral }) => deferral),
    });
    return {
      title: `${plural(ids.size, level)}, ${plural(cuts.length, "cut")}`,
      isSmallest: plan.isSmallest,
      nodes: Array.from(ids, ([{ name }, id]) => ({ id, name: printable(name), tone: "plain" })),
      rows: plan.layers.map((layer) => layer.map((unit) => ids.get(unit)!)),
      edges: [
        ...cutLinks.map((link, step): DrawnEdge => ({
          ...drawn(link),
          lines: [String(step + 1)],
          tone: "error",
          place: place(cuts[step]!),
        })),
        ...without(plan.links, cutLinks).map((link): DrawnEdge => ({ ...drawn(link), lines: [], tone: "plain" })),
      ],
      cuts: cuts.map((cut) => ({
        title: printable(`${cut.from} → ${cut.to}`),
        advice: printable(cut.advice),
        place: place(cut),
      })),
    };
  });
}
