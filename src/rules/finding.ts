import type { Assumption } from "../base/caveat.js";
import { compareSites, type Site } from "../base/site.js";
import type { EarlyRead } from "../interpreter/values/early-read.js";
import type { Trace } from "../simulate/trace.js";
import type { Component, Edge, MissingProvider, UndefinedToken, Via } from "../wiring/model.js";
import type { FatalReason } from "../wiring/wording.js";
import type { Repair } from "../wiring/wrong-objects.js";
import type { RuleContext } from "./context.js";
import type { Details } from "./details.js";
import type { FailedSearch, Fix } from "./fix.js";
import type { Suggestion } from "./suggestion.js";

export const RULE_NAMES = [
  "fatal-cycle",
  "raw-injection",
  "undefined-token",
  "missing-provider",
  "early-use",
  "order-dependent",
  "resolvable-cycle",
  "needless-deferral",
  "duplicate-provider",
  "scope-mismatch",
  "injection-context",
  "uninjected-parameter",
] as const;
export type RuleName = (typeof RULE_NAMES)[number];

/** Most severe first. */
export const SEVERITIES = ["error", "warning", "info"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** One injection, one entry of a module's `exports` or `providers`, one call, or one file importing another. */
export interface Step {
  from: string;
  to: string;
  via: Via | "export" | "listing" | "call" | "file-import" | "template";
  member?: string;
  deferredBy?: string;
  site: Site;
}

/** A fault or a hint, as data. `messages/` puts it into English. */
export interface Finding {
  rule: RuleName;
  severity: Severity;
  details: Details;
  /** The simulation that showed it. */
  foundIn: RuleContext;
  /** Set where the advice is to change one injection of a cycle. */
  suggestion?: Suggestion;
  /** `fix/` gives each error one of these two. */
  fix?: Fix;
  noFix?: FailedSearch;
  /** For `order-dependent`: the application is not known to start even in today's order. */
  mayFailToday?: boolean;
  /** The fault stops no start-up, whichever way the conditions that it rests on go. */
  startsAnyway?: boolean;
  reason?: FatalReason;
  components: string[];
  site: Site;
  path: Step[];
  /** Further cycles of the same tangle, shortest first. */
  otherPaths?: Step[][];
  /** Set where the finding stands for more than its path. */
  tangle?: { components: number; injections: number };
  assumption?: Assumption;
  /**
   * Set if the fault fails a test. `site` is then the testing module, `faultSite` the place of the fault itself, and
   * `origin` the fault's `originOf`.
   */
  test?: { spec: string; name: string; faultSite: Site; origin: string };
  /** The finding's injections or names, as sorted text. The fingerprint is made from these, so they hold no place. */
  parts: string[];
  /** The components and injections behind the names, for later stages. Reports never show them. */
  evidence: {
    cycles: Edge[][];
    edges: Edge[];
    components: Component[];
    read?: EarlyRead;
    tokens?: UndefinedToken[];
    missing?: MissingProvider;
    /** The injections to draw for a finding that is about no cycle. */
    shown?: Edge[];
    /** The one evident set of edits, where the rule knows it. */
    repair?: Repair[];
    /** The simulation that fails, where that is not the application's own. */
    otherTrace?: Trace;
  };
}

/** Most severe first. */
export function compareSeverities(a: { severity: Severity }, b: { severity: Severity }): number {
  return SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity);
}

export function isError({ severity }: Finding): boolean {
  return severity === "error";
}

/** Errors first, then by place. */
export function compareFindings(a: Finding, b: Finding): number {
  return compareSeverities(a, b) || compareSites(a.site, b.site);
}
