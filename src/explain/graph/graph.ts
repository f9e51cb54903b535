import type { Component, MissingProvider, Via } from "../../wiring/model.js";
import { SEVERITIES, type RuleName, type Severity } from "../../rules/finding.js";
import type { Site } from "../../base/site.js";
import type { ShownScope } from "../scopes.js";

export type Level = "component" | "module";

/** Plain data, as `graph --format json` prints it. Paths are as reports show them. */
export interface GraphData {
  level: Level;
  nodes: GraphNode[];
  edges: GraphEdge[];
}

export interface Judgement {
  /** The rule of the most severe finding that the node or edge is part of. Without a finding, whether it lies on a cycle. */
  verdict: RuleName | "on-cycle" | "no-cycle";
  severity?: Severity;
}

/** The fields that nodes and edges share. */
export interface GraphPart extends Judgement {
  /** A verdict does not tell: a missing provider lies on no cycle, and nor do most wrong objects. */
  isOnCycle: boolean;
  /** Positions in the analysis's `contexts`. The JSON leaves them out. */
  applications: number[];
}

export interface GraphNode extends GraphPart, Partial<Site>, Partial<ShownScope> {
  id: string;
  name: string;
  /** At module level, a folder stands in for the module of components that have none. A `token` has no one provider. */
  kind: Component["kind"] | "folder" | "token";
  /** What is wrong with a `token`. */
  problem?: MissingProvider["problem"];
  token?: string;
  module?: string;
  /** At module level, how many components it holds. */
  components?: number;
  /** Positions in the list of findings. */
  findings: number[];
}

export interface GraphEdge extends GraphPart, Site {
  from: string;
  to: string;
  /** `injection` stands for all that the components of one module inject from another. */
  via: Via | "export" | "injection";
  member?: string;
  deferredBy?: string;
  /** At module level, how many imports or injections it stands for. Its place is that of the worst. */
  count?: number;
}

export function isWorse(a: Judgement, b: Judgement): boolean {
  const rank = ({ verdict, severity }: Judgement): number =>
    severity ? SEVERITIES.indexOf(severity) : SEVERITIES.length + Number(verdict === "no-cycle");
  return rank(a) < rank(b);
}

export function unionOf(a: number[], b: number[]): number[] {
  return [...new Set([...a, ...b])].sort((x, y) => x - y);
}

export function worsen(judged: Judgement | undefined, { verdict, severity }: Judgement): void {
  if (judged && isWorse({ verdict, severity }, judged)) Object.assign(judged, { verdict, severity });
}
