import type { Analysis, SharedFinding } from "../../analysis/analyse.js";
import type { Component, Edge, MissingProvider } from "../../wiring/model.js";
import type { RuleContext } from "../../rules/context.js";
import { memoize } from "../../base/memoize.js";
import { siteKey } from "../../base/site.js";
import { participantsOf, type Catalogue, type CatalogueEntry } from "../catalogue.js";
import { shownScopeOf } from "../scopes.js";
import { unionOf, worsen, type GraphEdge, type GraphNode } from "./graph.js";

/** Every component and module of every application, with what joins them. The component and module levels are drawn from this. */
export interface MergedGraph {
  nodes: Map<CatalogueEntry, GraphNode>;
  /** The tokens that are asked for in vain. */
  tokens: GraphNode[];
  edges: GraphEdge[];
}

export function mergeGraphs(analysis: Analysis, catalogue: Catalogue): MergedGraph {
  const merger = new Merger(analysis, catalogue);
  for (const context of analysis.contexts) merger.addApplication(context);
  for (const finding of analysis.findings.filter(isVerdict)) merger.addFinding(finding);
  return { nodes: merger.nodes, tokens: [...merger.tokens.values()], edges: [...merger.edges.values()] };
}

type Way = Pick<Edge, "member" | "deferral" | "site"> & Pick<GraphEdge, "via">;

class Merger {
  readonly nodes: Map<CatalogueEntry, GraphNode>;
  readonly tokens = new Map<string, GraphNode>();
  readonly edges = new Map<string, GraphEdge>();
  readonly #findings: Map<SharedFinding, number>;
  readonly #applications: Map<RuleContext, number>;

  constructor(
    { contexts, findings }: Analysis,
    private readonly catalogue: Catalogue,
  ) {
    this.#findings = new Map(findings.map((finding, index) => [finding, index]));
    this.#applications = new Map(contexts.map((context, index) => [context, index]));
    this.nodes = new Map(catalogue.entries.map((entry, index) => [entry, this.#nodeFor(entry, `c${index}`)]));
  }

  addApplication(context: RuleContext): void {
    for (const edge of context.graph.allEdges()) this.#add(edge, context);
    for (const edge of context.tangles.flatMap((tangle) => tangle.edges)) this.#addOnCycle(edge, context);
  }

  addFinding(finding: SharedFinding): void {
    const { rule: verdict, severity, contexts, evidence } = finding;
    const [context] = contexts;
    for (const edge of edgesAtFault(finding)) {
      worsen(this.#add(edge, context), { verdict, severity });
      for (const each of cycleOfBroken(edge, context)) this.#addOnCycle(each, context);
    }
    if (evidence.missing) this.#addToken(finding, evidence.missing);
  }

  #addToken(finding: SharedFinding, { token: name, problem, asker, injection, site }: MissingProvider): void {
    const { rule: verdict, severity, contexts, path } = finding;
    const token = memoize(this.tokens, `${problem} ${name}`, (): GraphNode => {
      const id = `t${this.tokens.size}`;
      return { id, name, kind: "token", problem, verdict, severity, isOnCycle: false, findings: [], applications: [] };
    });
    token.findings.push(this.#findings.get(finding)!);
    token.applications = unionOf(token.applications, this.#positionsOf(contexts));
    const from = asker && this.#nodeOf(asker);
    const way = { ...injection, via: path[0]!.via as Way["via"], site };
    if (from) for (const context of contexts) worsen(this.#join(from, token, way, context), { verdict, severity });
  }

  #addOnCycle(edge: Edge, context: RuleContext): void {
    for (const part of [this.#add(edge, context), this.#nodeOf(edge.from)]) {
      worsen(part, { verdict: "on-cycle" });
      if (part) part.isOnCycle = true;
    }
  }

  #add(edge: Edge, context: RuleContext): GraphEdge | undefined {
    const [from, to] = [this.#nodeOf(edge.from), this.#nodeOf(edge.to)];
    return from && to && this.#join(from, to, edge, context);
  }

  #join(from: GraphNode, to: GraphNode, { via, member, deferral, site }: Way, context: RuleContext): GraphEdge {
    const edge = memoize(this.edges, `${from.id} ${to.id} ${via} ${siteKey(site)}`, (): GraphEdge => {
      const how = { via, member, deferredBy: deferral?.name, ...site, file: context.display(site.file) };
      return { from: from.id, to: to.id, ...how, verdict: "no-cycle", isOnCycle: false, applications: [] };
    });
    edge.applications = unionOf(edge.applications, this.#positionsOf([context]));
    return edge;
  }

  #nodeOf(component: Component): GraphNode | undefined {
    return this.nodes.get(this.catalogue.entryOf(component)!);
  }

  #positionsOf(contexts: RuleContext[]): number[] {
    return contexts.flatMap((context) => this.#applications.get(context) ?? []);
  }

  #nodeFor({ component, occurrences, findings }: CatalogueEntry, id: string): GraphNode {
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
      isOnCycle: false,
      findings: findings.flatMap((finding) => this.#findings.get(finding) ?? []),
      applications: unionOf([], this.#positionsOf(occurrences.map(({ context }) => context))),
    };
  }
}

/** A hint about an injection that is on no cycle must not make the injection look like a cycle. */
function isVerdict({ rule, severity }: SharedFinding): boolean {
  return severity !== "info" || rule === "resolvable-cycle";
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

/** The cycle that a broken injection would close, if it would close any. */
function cycleOfBroken(edge: Edge, context: RuleContext): Edge[] {
  const rest = restOfCycle(edge, context);
  return rest.length > 0 || (edge.isBroken && edge.from === edge.to) ? [edge, ...rest] : [];
}
