import { posix } from "node:path";
import { uniqueBy } from "../base/collections.js";
import { memoize } from "../base/memoize.js";
import { siteKey } from "../base/site.js";
import type { Component, Edge } from "../wiring/model.js";
import type { Level } from "../explain/graph/graph.js";
import type { RuleContext } from "../rules/context.js";
import { tanglesIn } from "./arcs.js";

/** A class, or a module, wherever it is registered. One edit to its source changes every registration. */
export interface Unit {
  name: string;
}

/** All the injections or imports from one unit to another. They are cut together or not at all. */
export interface Link {
  from: Unit;
  to: Unit;
  edges: Edge[];
  /** The injections that the link serves: its own, or those that an import makes possible. */
  served: Edge[];
}

/** The links that lie on a cycle in some application. */
export function linksOnCycles(contexts: RuleContext[], level: Level): Link[] {
  const units = new Map<string, Unit>();
  const links = new Map<Unit, Map<Unit, Link>>();
  for (const context of contexts) {
    const edges = context.graph.allEdges();
    const imports = edges.filter(({ via }) => via === "import");
    const byImports = level === "module" && imports.length > 0;
    const isGrouped = level === "module" && !byImports;
    const unitOf = (component: Component): Unit => {
      const name = isGrouped ? groupOf(component, context) : component.name;
      return memoize(units, isGrouped ? name : `${name} ${siteKey(component.class?.site ?? component.site)}`, () => ({
        name,
      }));
    };
    const arcs = (byImports ? imports : edges.filter(({ via }) => via !== "import"))
      .map((edge) => ({
        edge,
        from: isGrouped ? unitOf(edge.from) : edge.from,
        to: isGrouped ? unitOf(edge.to) : edge.to,
      }))
      .filter(({ from, to }) => !isGrouped || from !== to);
    const servedBy = byImports ? injectionsThrough(edges) : (edge: Edge) => [edge];
    for (const { edge } of tanglesIn(arcs).flat()) {
      const [from, to] = [unitOf(edge.from), unitOf(edge.to)];
      // One form of a dynamic module may import another, which is no cycle of the class.
      if (from === to && edge.from !== edge.to && byImports) continue;
      const outgoing = memoize(links, from, () => new Map<Unit, Link>());
      const link = memoize(outgoing, to, (): Link => ({ from, to, edges: [], served: [] }));
      link.edges = distinct([...link.edges, edge]);
      link.served = distinct([...link.served, ...servedBy(edge)]);
    }
  }
  return [...links.values()].flatMap((outgoing) => [...outgoing.values()]);
}

/** Where a container has no imports between modules, a component is grouped by its `module`, or else by its folder. */
function groupOf({ module, site }: Component, { display }: RuleContext): string {
  return module ?? posix.dirname(display(site.file));
}

function distinct(edges: Edge[]): Edge[] {
  return uniqueBy(edges, ({ from, to, site }) => `${from.name} ${to.name} ${siteKey(site)}`);
}

/** Gives, for an import, the importer's injections from the imported module and from the modules that it re-exports. */
function injectionsThrough(edges: Edge[]): (anImport: Edge) => Edge[] {
  const byModule = new Map<string | undefined, Edge[]>();
  for (const edge of edges) {
    const { via, from } = edge;
    if (via !== "import") memoize(byModule, from.kind === "module" ? from.name : from.module, () => []).push(edge);
  }
  return ({ from, to }) => {
    const visible = new Set([to]);
    for (const { injections } of visible)
      for (const { isReexported, to: next } of injections) if (isReexported && next && next !== from) visible.add(next);
    const names = new Set(Array.from(visible, ({ name }): string | undefined => name));
    return (byModule.get(from.name) ?? []).filter((edge) => names.has(edge.to.module));
  };
}
