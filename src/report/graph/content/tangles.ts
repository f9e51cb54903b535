import { groupBy } from "../../../base/collections.js";
import { firstFew, plural } from "../../../base/phrases.js";
import type { Level } from "../../../explain/graph/graph.js";
import { without } from "../../../untangle/fewest-cuts.js";
import type { Link, Unit } from "../../../untangle/links.js";
import { planCuts, type TanglePlan } from "../../../untangle/plan.js";
import { place, printable } from "../../terminal.js";
import { reportedCuts } from "../../untangle/document.js";
import type { DrawnEdge, PageTangle } from "../page-data.js";
import type { PageSource } from "./node-index.js";

/** The page does not wait for the smallest plan: it says when a plan may not be, and `untangle` searches further. */
const SHARE_OF_LIMITS = 0.1;
const NAMES_SHOWN = 2;

/** The plan of each tangle of three or more. A pair needs no picture beyond that of its finding. */
export function pageTangles(source: PageSource): PageTangle[] {
  const { contexts } = source.analysis;
  const hasImports = contexts.some(({ graph }) => graph.allEdges().some(({ via }) => via === "import"));
  const levels: Level[] = hasImports ? ["component", "module"] : ["component"];
  return levels.flatMap((level) =>
    planCuts(contexts, level, SHARE_OF_LIMITS)
      .filter(({ layers }) => layers.flat().length > 2)
      .map((plan, index) => pageTangle(plan, index, level, source)),
  );
}

function pageTangle(plan: TanglePlan, index: number, level: Level, { analysis, nodes }: PageSource): PageTangle {
  const ids = new Map(plan.layers.flat().map((unit, position) => [unit, `u${position}`]));
  const cuts = reportedCuts(plan, index, analysis);
  const cutLinks = plan.cuts.map(({ link }) => link);
  const components = new Map(plan.links.map(({ from, edges }) => [from, edges[0]!.from]));
  const drawn = ({ from, to, edges }: Link): Omit<DrawnEdge, "lines" | "tone"> => ({
    from: ids.get(from)!,
    to: ids.get(to)!,
    isDeferred: edges.some(({ deferral }) => deferral),
  });
  return {
    name: printable(firstFew(namesByLinks(plan.links), NAMES_SHOWN)),
    size: `${plural(ids.size, level)}, ${plural(cuts.length, "cut")}`,
    isSmallest: plan.isSmallest,
    nodes: Array.from(ids, ([unit, id]) => ({
      id,
      name: printable(unit.name),
      tone: "plain",
      node: nodes.at(level, components.get(unit)!),
    })),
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
      places: [cut, ...cut.alsoAt].map(place),
    })),
  };
}

/** The members of a tangle, those with the most links first. */
function namesByLinks(links: Link[]): string[] {
  const ends = links.flatMap(({ from, to }): Unit[] => [from, to]);
  return [...groupBy(ends, (unit) => unit)].sort(([, a], [, b]) => b.length - a.length).map(([{ name }]) => name);
}
