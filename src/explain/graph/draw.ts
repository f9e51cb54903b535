import type { Analysis } from "../../analysis/analyse.js";
import type { Component } from "../../wiring/model.js";
import { Catalogue } from "../catalogue.js";
import { findComponent } from "../find-component.js";
import { mergeGraphs } from "./components.js";
import type { GraphData, GraphNode, Level } from "./graph.js";
import { atLevel } from "./levels.js";
import { select } from "./select.js";

const NO_COMPONENTS: GraphNode["kind"][] = ["folder", "token"];

export interface GraphOptions {
  level: Level;
  cyclesOnly?: boolean;
  /** A name, as `explain` takes it. */
  focus?: string;
  depth?: number;
}

export interface DrawnGraph extends GraphData {
  /** The id of the node that stands for a component, unless the options have left that node out. */
  idOf: (component: Component) => string | undefined;
}

/** The part of the graph that the options ask for. It throws `InputError` unless the focus picks one thing. */
export function drawGraph(analysis: Analysis, { level, cyclesOnly, focus, depth }: GraphOptions): DrawnGraph {
  const catalogue = new Catalogue(analysis);
  const merged = mergeGraphs(analysis, catalogue);
  const { graph, nodeFor, nodesFor } = atLevel(merged, level);
  const idsOf = (name: string): string[] => {
    // Where a container has no components for its modules, they are known by their members.
    const isKnown = catalogue.entries.some(({ component }) => component.name === name);
    const members = isKnown ? [] : catalogue.entries.filter(({ component }) => component.module === name);
    const others = isKnown ? [] : graph.nodes.filter((node) => NO_COMPONENTS.includes(node.kind) && node.name === name);
    const entries = members.length + others.length > 0 ? members : [findComponent(catalogue.entries, name)];
    return [...entries.flatMap((entry) => nodesFor(merged.nodes.get(entry)!.id)), ...others.map(({ id }) => id)];
  };
  const selected = select(graph, { cyclesOnly, depth, focus: focus === undefined ? undefined : idsOf(focus) });
  const ids = new Set(selected.nodes.map(({ id }) => id));
  const idOf = (component: Component): string | undefined => {
    const id = nodeFor(merged.nodes.get(catalogue.entryOf(component)!)?.id ?? "");
    return ids.has(id) ? id : undefined;
  };
  return { ...selected, idOf };
}
