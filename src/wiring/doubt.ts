import type { Caveat } from "../base/caveat.js";
import type { Value } from "../interpreter/values/value.js";

/**
 * Whether a doubt could supply a token. `likely` is for a doubt that names this very token, as a package does that is
 * handed the token: that doubt is then the token's usual source.
 */
export type Reach = (token: Value) => "likely" | "possible" | "none";

/**
 * Something that was not read or not decided, with its place. A doubt with no `reach` is an assumption: it is attached
 * to the injection, component or request that it affects, and reaches every fault that rests on that.
 */
export interface Doubt extends Caveat {
  reach?: Reach;
}

/** A fault in the wiring as it was read. */
interface WiringFault {
  /** Whether start-up fails, as against a first use or nothing at all. */
  isFatal: boolean;
  /** For a missing provider: the token that is asked for. */
  token?: Value;
  /** For a missing provider: whether the token's usual source is known and absent. Asked only if there are doubts. */
  isEvident?: () => boolean;
}

export interface Weighed {
  verdict: "error" | "warning" | "unresolved";
  /** The doubts that reach the fault, the likeliest first. */
  doubts: Caveat[];
}

/** The one place that decides how sure a fault is. There is no verdict that makes a fault vanish. */
export function weigh({ isFatal, token, isEvident }: WiringFault, candidates: readonly (Doubt | undefined)[]): Weighed {
  const [likely, possible]: [Caveat[], Caveat[]] = [[], []];
  for (const { reach, ...doubt } of new Set(candidates.filter((each) => each !== undefined))) {
    const chance = reach?.(token) ?? "possible";
    if (chance !== "none") (chance === "likely" ? likely : possible).push(doubt);
  }
  const doubts = [...likely, ...possible];
  if (doubts.length === 0) return { verdict: isFatal ? "error" : "warning", doubts };
  return { verdict: likely.length === 0 && (isEvident?.() ?? true) ? "warning" : "unresolved", doubts };
}

/** The doubt as the likely source of whatever token is asked for. */
export function likely(doubt: Caveat): Doubt {
  return { ...doubt, reach: () => "likely" };
}

/** The doubt, for those tokens alone that pass the test. */
export function reaching(doubt: Caveat, test: (token: Value) => boolean): Doubt {
  return { ...doubt, reach: (token) => (test(token) ? "possible" : "none") };
}

/** The severity of a fault that is evident, given the doubts that reach it. */
export function severityOf(isFatal: boolean, doubts: readonly (Caveat | undefined)[]): "error" | "warning" {
  return weigh({ isFatal }, doubts).verdict === "error" ? "error" : "warning";
}

/** Whether a doubt could supply any token at all, as a list of the user's can that was not read. */
export function reachesAnyToken({ reach }: Doubt): boolean {
  return reach?.({ kind: "symbol", description: "", isRegistered: false }) !== "none";
}
