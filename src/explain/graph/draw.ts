import type { Analysis } from "../../analysis/analyse.js";
import { Catalogue } from "../catalogue.js";
import { findComponent } from "../find-component.js";
import { mergeGraphs } from "./components.js";
import type { GraphData, Level } from "./graph.js";
import { atLevel } from "./levels.js";
import { select } from "./select.js";

export interface GraphOptions {
  level: Level;
  cyclesOnly?: boolean;
  /** A name, as `explain` takes it. */
  focus?: string;
  depth?: number;
}

/** The part of the graph that the options ask for. It throws `InputError` unless the focus picks one thing. */
export function drawGraph(analysis: Analysis, { level, cyclesOnly, focus, depth }: GraphOptions): GraphData {
  const catalogue = new Catalogue(analysis);
  const merged = mergeGraphs(analysis, catalogue);
  const { graph, nodesFor } = atLevel(merged, level);
  if (focus === undefined) return select(graph, { cyclesOnly, depth });
  // Where a container has no components for its modules, they are known by their members.
  const isKnown = catalogue.entries.some(({ component }) => component.name === focus);
  const members = isKnown ? [] : catalogue.entries.filter(({ component }) => component.module === focus);
  const folders = isKnown ? [] : graph.nodes.filter(({ kind, name }) => kind === "folder" && name === focus);
  const entries = members.length + folders.length > 0 ? members : [findComponent(catalogue.entries, focus)];
  const ids = entries.flatMap((entry) => nodesFor(merged.nodes.get(entry)!.id));
  return select(graph, { cyclesOnly, depth, focus: [...ids, ...folders.map(({ id }) => id)] });
}
