import type { Assumption } from "../../base/caveat.js";
import { memoize } from "../../base/memoize.js";
import { either } from "../values/choices.js";
import { withRepeatsOnce } from "../values/merge-lists.js";
import type { Variable } from "../values/scope.js";
import { entryUnder, type ArrayValue, type Entry, type Value } from "../values/value.js";

type Table = Map<string, Entry>;

interface ListHistory {
  first: Entry[];
  /** The entries that the list has held since, before some change that may have dropped them. */
  later: Set<Entry>;
}

/**
 * Records the writes of code that is run in full although it may not have got so far: the part of an async function
 * after an `await`, or the part of a `try` block after a call that may throw. Other code then sees each write as a choice.
 */
export class Journal {
  /** Set from the point that the code may not get past. */
  #isRecording = false;
  /** No other code knew these at the latest such point. */
  readonly #made = new Set<object>();
  /** Set once a write has been recorded since that point, which may have stored one of `#made` where other code sees it. */
  #mayHaveStored = false;
  /** The values that each place has had. */
  readonly #variables = new Map<Variable, Set<Value>>();
  readonly #tables = new Map<Table, Map<string, (Entry | undefined)[]>>();
  readonly #lists = new Map<ArrayValue, ListHistory>();

  get isEmpty(): boolean {
    return this.#variables.size + this.#tables.size + this.#lists.size === 0;
  }

  /** The code may not get past this point. */
  mayStopHere(): void {
    this.#isRecording = true;
    if (this.#mayHaveStored) this.#made.clear();
    this.#mayHaveStored = false;
  }

  noteMade(place: Variable | Table | ArrayValue): void {
    if (this.#isRecording) this.#made.add(place);
  }

  noteVariable(variable: Variable): void {
    if (this.#records(variable)) memoize(this.#variables, variable, () => new Set()).add(variable.value);
  }

  noteKey(table: Table, key: string): void {
    if (!this.#records(table)) return;
    const keys = memoize(this.#tables, table, () => new Map<string, (Entry | undefined)[]>());
    memoize(keys, key, () => []).push(table.get(key));
  }

  /** Gives the number of entries that were copied. */
  noteList(list: ArrayValue, onlyAppends = false): number {
    if (!this.#records(list)) return 0;
    const history = this.#lists.get(list);
    if (history && onlyAppends) return 0;
    if (history) for (const entry of list.entries) history.later.add(entry);
    else this.#lists.set(list, { first: [...list.entries], later: new Set() });
    return list.entries.length;
  }

  #records(place: object): boolean {
    const isRecorded = this.#isRecording && !this.#made.has(place);
    this.#mayHaveStored ||= isRecorded;
    return isRecorded;
  }

  /**
   * Makes each write a choice between the values that its place has had. The result makes the writes certain again,
   * and tells the journals that are recording by then.
   */
  open(assumption: Assumption): (journals: readonly Journal[]) => void {
    const steps = [
      ...Array.from(this.#variables, ([variable, earlier]) => openVariable(variable, earlier, assumption)),
      ...[...this.#tables].flatMap(([table, keys]) =>
        Array.from(keys, ([key, earlier]) => openKey(table, key, earlier, assumption)),
      ),
      ...Array.from(this.#lists, ([list, history]) => openList(list, history, assumption)),
    ];
    return (journals) => steps.forEach((settle) => settle(journals));
  }
}

type Settle = ReturnType<Journal["open"]>;

function openVariable(variable: Variable, earlier: Set<Value>, assumption: Assumption): Settle {
  const last = variable.value;
  const opened = (variable.value = either([...earlier, last], assumption));
  return (journals) => {
    for (const journal of journals) journal.noteVariable(variable);
    variable.value = variable.value === opened ? last : either([variable.value, last], assumption);
  };
}

function openKey(table: Table, key: string, earlier: (Entry | undefined)[], assumption: Assumption): Settle {
  const last = table.get(key);
  const store = (entries: (Entry | undefined)[]): Entry | undefined => {
    const present = entries.filter((entry) => entry !== undefined);
    if (present.length === 0) return undefined;
    const value = either(
      present.map((entry) => entry.value),
      assumption,
    );
    const isSure = present.length === entries.length && present.every((entry) => !entry.assumption);
    const entry = { ...present.at(-1)!, value, assumption: isSure ? undefined : assumption };
    table.set(key, entry);
    return entry;
  };
  const opened = store([...earlier, last]);
  return (journals) => {
    for (const journal of journals) journal.noteKey(table, key);
    if (table.get(key) !== opened) store([table.get(key), last]);
    else if (last) table.set(key, last);
    else table.delete(key);
  };
}

function openList(list: ArrayValue, { first, later }: ListHistory, assumption: Assumption): Settle {
  const last = list.entries;
  let kept = 0;
  while (kept < first.length && first[kept] === last[kept]) kept++;
  const earlier = [...first.slice(kept), ...absentFrom(first, [...later])];
  // Each entry that the code has added or removed, by the conditional entry that stands for it.
  const originals = new Map<Entry, Entry | undefined>([
    ...absentFrom(last.slice(kept), earlier).map((entry) => [entryUnder(entry, assumption), undefined] as const),
    ...last.slice(kept).map((entry) => [entryUnder(entry, assumption), entry] as const),
  ]);
  list.entries = [...last.slice(0, kept), ...originals.keys()];
  return (journals) => {
    for (const journal of journals) journal.noteList(list);
    const isIntact = list.entries.filter((entry) => originals.has(entry)).length === originals.size;
    list.entries = isIntact
      ? list.entries.flatMap((entry) => (originals.has(entry) ? (originals.get(entry) ?? []) : entry))
      : // Other code has removed entries since, and the order of the two changes is not known.
        [...list.entries, ...absentFrom(list.entries, [...originals.keys()])].map((entry) =>
          entryUnder(entry, assumption),
        );
  };
}

/** An entry that has only become conditional is still in its list. To add it again would double the list each time. */
function absentFrom(list: Entry[], entries: Entry[]): Entry[] {
  return entries.length === 0 ? [] : withRepeatsOnce([list, entries]).slice(list.length);
}
