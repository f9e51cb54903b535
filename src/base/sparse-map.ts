/** Stands for a map until it gets an entry. Most files and classes leave some of their tables empty, and that adds up. */
export const EMPTY_MAP: ReadonlyMap<string, never> = new Map<string, never>();

/** Adds to a map that may still be `EMPTY_MAP`. The caller keeps the result. */
export function withEntry<Value>(map: ReadonlyMap<string, Value>, key: string, value: Value): Map<string, Value> {
  return (map === EMPTY_MAP ? new Map<string, Value>() : (map as Map<string, Value>)).set(key, value);
}
