import type { Analysis } from "../../../analysis/analyse.js";
import type { DrawnGraph } from "../../../explain/graph/draw.js";
import type { Level } from "../../../explain/graph/graph.js";
import type { Component, MissingProvider } from "../../../wiring/model.js";
import type { Places } from "../../places.js";

/** The data from which each part of the page is made. */
export interface PageSource {
  analysis: Analysis;
  places: Places;
  nodes: NodeIndex;
}

/** Finds the ids of the nodes that are on the page, so that a name can link to its node. */
export class NodeIndex {
  readonly #graphs: Partial<Record<Level, DrawnGraph>>;
  readonly #tokens: DrawnGraph["nodes"];

  constructor(graphs: DrawnGraph[]) {
    this.#graphs = Object.fromEntries(graphs.map((graph) => [graph.level, graph]));
    this.#tokens = this.#graphs.component?.nodes.filter(({ kind }) => kind === "token") ?? [];
  }

  /** A module is best seen at module level, since the component level leaves most imports out. */
  of(component: Component): string | undefined {
    return (component.kind === "module" ? this.at("module", component) : undefined) ?? this.at("component", component);
  }

  at(level: Level, component: Component): string | undefined {
    return this.#graphs[level]?.idOf(component);
  }

  ofToken({ token, problem }: MissingProvider): string | undefined {
    return this.#tokens.find((node) => node.name === token && node.problem === problem)?.id;
  }
}
