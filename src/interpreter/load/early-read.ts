import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";
import type { InterpreterState } from "../evaluate/state.js";
import type { EarlyRead, ImportStep, Misuse } from "../values/early-read.js";
import type { Arrival, LoadedFile } from "../values/loaded-file.js";
import { unknown, type UnloadedValue, type Value } from "../values/value.js";

export function stepBetween(from: LoadedFile, to: LoadedFile, site: Site): ImportStep {
  return { from: from.source.path, to: to.source.path, site };
}

/** Gives the imports that led to `last`, from `first` or, failing that, from the entry point. The result outlives the program. */
export function importChain(
  { loadedBy: last }: LoadedFile,
  first?: LoadedFile,
  after: ImportStep[] = [],
): () => ImportStep[] {
  return chainBetween(last, first?.loadedBy, after);
}

function chainBetween(last: Arrival | undefined, first: Arrival | undefined, after: ImportStep[]): () => ImportStep[] {
  return () => {
    const steps: ImportStep[] = [];
    for (let arrival = last; arrival && arrival !== first; arrival = arrival.before) steps.push(arrival.step);
    return [...steps.reverse(), ...after];
  };
}

/** A chain can be as long as the project, and most early reads do no harm, so it is built when it is asked for. */
export function chainOnDemand(read: EarlyRead, key: "leadIn" | "cycle", build: () => ImportStep[]): void {
  let steps: ImportStep[] | undefined;
  Object.defineProperty(read, key, { enumerable: true, get: () => (steps ??= build()) });
}

export function recordFailure(state: InterpreterState, read: EarlyRead, misuse: Misuse, guess?: Assumption): void {
  if (read.hasFailed) return;
  const caught = state.isErrorCaught ? assume("error-caught", read.site) : undefined;
  const assumption = read.assumption ?? state.assumption ?? caught ?? guess;
  read.hasFailed = assumption === undefined;
  state.failures.push({ read, misuse, assumption });
}

/** Records that using an unloaded value throws, and gives what the use would have given. */
export function misused(
  state: InterpreterState,
  value: UnloadedValue,
  misuse: Misuse,
  use?: (intended: Value) => Value,
): UnloadedValue {
  recordFailure(state, value.read, misuse);
  let result: { value: Value } | undefined;
  const intended = (): Value => (result ??= { value: use ? use(value.intended()) : value.intended() }).value;
  return { ...value, intended };
}

/** Stands for a name that is read after an `await`: by then it is set, but we have not got there. */
export const NOT_LOADED_YET = unknown("it is declared in a file that has not finished loading");
