import type { Component, Edge, UndefinedToken, Via } from "../containers/model.js";
import type { FatalReason } from "../containers/wording.js";
import type { Tangle } from "../graph/tangles.js";
import type { EarlyRead } from "../link/load/early-read.js";
import type { Assumption } from "../link/values/value.js";
import type { Trace } from "../simulate/trace.js";
import { compareSites, compareText, type Site } from "../workspace/site.js";
import type { Fix, NoFix } from "./fix.js";

export const RULE_NAMES = [
  "fatal-cycle",
  "raw-injection",
  "undefined-token",
  "early-use",
  "order-dependent",
  "resolvable-cycle",
  "needless-deferral",
] as const;
export type RuleName = (typeof RULE_NAMES)[number];

/** Most severe first. */
export const SEVERITIES = ["error", "warning", "info"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** One injection, or one file importing another. */
export interface Step {
  from: string;
  to: string;
  via: Via | "file-import";
  member?: string;
  deferredBy?: string;
  site: Site;
}

export interface Advice {
  text: string;
  /** The line to change. */
  site?: Site;
}

/** What a rule says. It is data; `report/` makes text of it. */
export interface Finding {
  rule: RuleName;
  severity: Severity;
  /** One line. */
  message: string;
  /** What the container does, in plain words. */
  explanation?: string;
  advice?: Advice;
  /** `fix/` gives each error one of these two. */
  fix?: Fix;
  noFix?: NoFix;
  /** For `order-dependent`: it is not known to start even in today's order. */
  mayFailToday?: boolean;
  reason?: FatalReason;
  components: string[];
  site: Site;
  path: Step[];
  /** Further cycles of the same tangle, shortest first. */
  otherPaths?: Step[][];
  /** Set where the finding stands for more than its path. */
  tangle?: { components: number; injections: number };
  assumption?: Assumption;
  /** What the finding is about, by name alone and sorted. It does not change when lines or files move. */
  parts: string[];
  /** The things behind the names, for later stages. It is never shown. */
  evidence: {
    cycles: Edge[][];
    edges: Edge[];
    components: Component[];
    read?: EarlyRead;
    tokens?: UndefinedToken[];
    /** The simulation that fails, where that is not the application's own. */
    otherTrace?: Trace;
  };
}

export function stepOf({ from, to, via, member, deferral, site }: Edge): Step {
  return { from: from.name, to: to.name, via, member, deferredBy: deferral?.name, site };
}

/** Each component's name, and the token that it is registered under. */
export function namesOf(components: Iterable<Component>): string[] {
  const all = [...components];
  return [...new Set([...all.map(({ name }) => name), ...all.flatMap(({ token }) => token ?? [])])];
}

/** An injection by name alone, as `Orders -> Billing`. */
export function partName({ from, to }: Edge): string {
  return `${from.name} -> ${to.name}`;
}

export function partsOf(edges: Edge[]): string[] {
  return [...new Set(edges.map(partName))].sort(compareText);
}

type CycleFields = Pick<
  Finding,
  "components" | "site" | "path" | "otherPaths" | "tangle" | "assumption" | "parts" | "evidence"
>;

/** The fields that follow from a finding's cycles. With a tangle, the finding stands for all of that. */
export function aboutCycles(cycles: Edge[][], tangle?: Tangle): CycleFields {
  const [cycle = [], ...others] = cycles;
  const edges = tangle?.edges ?? cycles.flat();
  const components = [...new Set([...cycles.flat(), ...edges].map(({ from }) => from))];
  const isMore = components.length > cycle.length || others.length > 0;
  return {
    components: namesOf(components),
    site: cycle[0]!.site,
    path: cycle.map(stepOf),
    otherPaths: others.length > 0 ? others.map((other) => other.map(stepOf)) : undefined,
    tangle: isMore ? { components: components.length, injections: new Set(edges).size } : undefined,
    assumption: assumptionOn(cycle),
    parts: partsOf(edges),
    evidence: { cycles, edges, components },
  };
}

export function assumptionOn(edges: Edge[]): Assumption | undefined {
  for (const { assumption, from, to } of edges) {
    const found = assumption ?? from.assumption ?? to.assumption;
    if (found) return found;
  }
  return undefined;
}

/** Starts a cycle at its first place in the source, where no member is special. */
export function rotatedToFirstSite(cycle: Edge[]): Edge[] {
  const first = cycle.reduce((best, edge, index) => (compareSites(edge.site, cycle[best]!.site) < 0 ? index : best), 0);
  return [...cycle.slice(first), ...cycle.slice(0, first)];
}

const LONGEST_CHAIN = 8;

/** `A → B → A`, with the middle of a long cycle left out. */
export function chainOf(cycle: { from: { name: string } }[]): string {
  const names = cycle.map(({ from }) => from.name);
  const shown =
    names.length > LONGEST_CHAIN ? [...names.slice(0, 4), `… ${names.length - 5} more`, names.at(-1)] : names;
  return [...shown, names[0]].join(" → ");
}

/** Most severe first. */
export function compareSeverities(a: { severity: Severity }, b: { severity: Severity }): number {
  return SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity);
}
