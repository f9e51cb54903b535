import type { Analysis, SharedFinding } from "../../analysis/analyse.js";
import type { Component, Edge } from "../../wiring/model.js";
import type { RuleContext } from "../../rules/context.js";
import { memoize } from "../../base/memoize.js";
import { siteKey } from "../../base/site.js";
import { participantsOf, type Catalogue, type CatalogueEntry } from "../catalogue.js";
import { shownScopeOf } from "../scopes.js";
import { worsen, type GraphEdge, type GraphNode, type Judgement } from "./graph.js";

/** Every component and module of every application, with what joins them. The component and module levels are drawn from this. */
export interface MergedGraph {
  nodes: Map<CatalogueEntry, GraphNode>;
  edges: GraphEdge[];
}

export function mergeGraphs({ contexts, findings }: Analysis, catalogue: Catalogue): MergedGraph {
  const positions = new Map(findings.map((finding, index) => [finding, index]));
  const nodes = new Map(catalogue.entries.map((entry, index) => [entry, nodeFor(entry, `c${index}`, positions)]));
  const nodeOf = (component: Component): GraphNode | undefined => nodes.get(catalogue.entryOf(component)!);
  const edges = new Map<string, GraphEdge>();
  const judge = (edge: Edge, { display }: RuleContext, judgement: Judgement): void => {
    const [from, to] = [nodeOf(edge.from), nodeOf(edge.to)];
    if (!from || !to) return;
    const { via, member, deferral, site } = edge;
    const drawn = memoize(edges, `${from.id} ${to.id} ${via} ${siteKey(site)}`, (): GraphEdge => {
      const how = { via, member, deferredBy: deferral?.name };
      return { from: from.id, to: to.id, ...how, ...site, file: display(site.file), verdict: "no-cycle" };
    });
    worsen(drawn, judgement);
    if (judgement.verdict === "on-cycle") worsen(from, judgement);
  };
  for (const context of contexts) {
    for (const edge of context.graph.allEdges()) judge(edge, context, { verdict: "no-cycle" });
    for (const edge of context.tangles.flatMap((tangle) => tangle.edges)) judge(edge, context, { verdict: "on-cycle" });
  }
  for (const finding of findings.filter(isVerdict)) {
    const [context] = finding.contexts;
    for (const edge of edgesAtFault(finding)) {
      judge(edge, context, { verdict: finding.rule, severity: finding.severity });
      for (const back of restOfCycle(edge, context)) judge(back, context, { verdict: "on-cycle" });
    }
  }
  return { nodes, edges: [...edges.values()] };
}

function nodeFor(
  { component, occurrences, findings }: CatalogueEntry,
  id: string,
  positions: Map<SharedFinding, number>,
): GraphNode {
  const { name, kind, token, module, site } = component;
  const worst = findings.find(isVerdict);
  return {
    id,
    name,
    kind,
    ...shownScopeOf(component),
    token,
    module,
    ...site,
    file: occurrences[0].context.display(site.file),
    verdict: worst?.rule ?? "no-cycle",
    severity: worst?.severity,
    findings: findings.flatMap((finding) => positions.get(finding) ?? []),
  };
}

/** A hint about what is on no cycle must not make it look like one. */
function isVerdict({ rule, severity }: SharedFinding): boolean {
  return rule !== "needless-deferral" && (rule !== "duplicate-provider" || severity !== "info");
}

/** A finding's injections. A module whose import is undefined has none, so the import that was meant is made up for it. */
export function edgesAtFault(finding: SharedFinding): Edge[] {
  const { evidence, site } = finding;
  if (!evidence.tokens || evidence.edges.length > 0) return evidence.shown ?? evidence.edges;
  const modules = participantsOf(finding).filter(({ kind }) => kind === "module");
  const [from, to] = [evidence.read?.owner, evidence.read?.name].map((name) =>
    modules.find((each) => each.name === name),
  );
  return from && to ? [{ from, to, token: to.name, via: "import", stage: "populate", site, isBroken: true }] : [];
}

/** The rest of the cycle that a broken injection would close. No tangle holds it, since simulation leaves it out. */
export function restOfCycle({ from, to, isBroken }: Edge, { graph }: RuleContext): Edge[] {
  return (isBroken && from !== to ? graph.shortestPath(to, (each) => each === from) : undefined) ?? [];
}
