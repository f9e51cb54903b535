import { FUNCTION_KINDS, type InterpreterState } from "../evaluate/state.js";
import { is, type Value } from "../values/value.js";
import { unrecordedCountOf } from "./recording.js";

/**
 * Watches an entry file's own code, from its first statement on, for any effect on what its imports have made.
 * A change counts unless the place is known to have been made since.
 */
export class OwnEffects {
  readonly #made = new Set<object>();
  readonly #countAtStart: number;
  #hasChangedOthers = false;

  constructor(private readonly state: InterpreterState) {
    this.#countAtStart = lastingCountOf(state);
  }

  get areHarmless(): boolean {
    return !this.#hasChangedOthers && lastingCountOf(this.state) === this.#countAtStart;
  }

  noteMade(place: object): void {
    if (!this.#hasChangedOthers) this.#made.add(place);
  }

  noteChange(place: object): void {
    // An object is noted by its table.
    const value = place as Value;
    this.#hasChangedOthers ||= !this.#made.has(is(value, "object") ? value.properties : place);
  }
}

/** The sizes of the program's lists that later evaluation, or a container, may read. None of them shrinks. */
function lastingCountOf(state: InterpreterState): number {
  const markedCount = FUNCTION_KINDS.reduce((count, kind) => count + state[kind].size, 0);
  return unrecordedCountOf(state) + state.classes.length + markedCount;
}
