import type { Site } from "../../base/site.js";
import type { InterpreterState } from "../evaluate/state.js";
import type { Assumption } from "../../base/statement.js";
import { unknown, type UnloadedValue, type Value } from "../values/value.js";
import type { LoadedFile } from "./loaded-file.js";
import { assume } from "../../base/assumptions.js";

/** One file importing another. */
export interface ImportStep {
  from: string;
  to: string;
  site: Site;
}

/** A name was read before its declaration had run. */
export interface EarlyRead {
  name: string;
  site: Site;
  /** The class or variable whose definition did the reading. */
  owner?: string;
  /** The file that declares the name. */
  declaredIn: string;
  /** Whether the name was read for a type annotation's emitted metadata. */
  isMetadata: boolean;
  /** Whether the name was imported through a file that re-exports it. */
  isThroughBarrel: boolean;
  /** The file that had not finished loading, and the import statement that the name came by. Unset within one file. */
  unfinished?: { file: string; importSite: Site };
  /** The imports from the entry point to the cycle. */
  leadIn: ImportStep[];
  /** The imports around the cycle, from the file that is still loading back to it. Empty within one file. */
  cycle: ImportStep[];
  /** Set once the read is known to stop the application by itself. */
  hasFailed: boolean;
  assumption?: Assumption;
}

export type Misuse = "reference" | "member" | "call" | "extends" | "spread" | "deadlock";

/** Loading throws or never ends, whatever the container. */
export interface LoadFailure {
  read: EarlyRead;
  misuse: Misuse;
  assumption?: Assumption;
  /** Sentences of a container whose compiler has a say: what happens, and how to read the name later. */
  consequence?: string;
  suggestion?: string;
}

export function stepBetween(from: LoadedFile, to: LoadedFile, site: Site): ImportStep {
  return { from: from.source.path, to: to.source.path, site };
}

/** The imports that led to `last`, from `first` or, failing that, from the entry point. */
export function importChain(last: LoadedFile, first?: LoadedFile): ImportStep[] {
  const steps: ImportStep[] = [];
  for (let file = last; file !== first && file.loadedBy; file = file.loadedBy.file) {
    steps.push(stepBetween(file.loadedBy.file, file, file.loadedBy.site));
  }
  return steps.reverse();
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
