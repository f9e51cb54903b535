import type { Site } from "../base/site.js";
import type { Edge } from "./model.js";

export type FatalReason = "constructor" | "scope" | "factory" | "depends-on" | "unsupported";

/** A container's own words. Each function gives whole sentences for someone who has never heard of an early reference, with identifiers in backticks. */
export interface Wording {
  /** The container's name, as its own docs write it. */
  title: string;
  /** The container's name in the summary of a report, if the container has no proper name. */
  titleInSummary?: string;
  /** The container's word for a component, such as "provider". */
  component: string;
  /** The container's counterparts of Spring's three caches, where it has them. */
  caches: { finished: string; early?: string; factories?: string };
  /** What the container does when it meets this cycle. */
  onFatalCycle(cycle: Edge[], reason: FatalReason): string;
  /** What a holder has of a half-built component, as a clause, where that is not the instance with some fields unset. */
  halfBuilt?(member: string): string;
  /** How to put off this injection so that the cycle survives, as an imperative clause. Undefined if that cannot be done. */
  howToDefer(edge: Edge): string | undefined;
  /** A remedy for this cycle that is better than deferring or removing an injection, with the line to change. */
  ownSuggestion?(cycle: Edge[]): { text: string; site: Site } | undefined;
}
