/** Gives the value stored under `key`, computing it the first time. */
export function memoize<Key, Value>(store: Map<Key, Value>, key: Key, compute: () => Value): Value {
  const known = store.get(key);
  if (known !== undefined || store.has(key)) return known as Value;
  const value = compute();
  store.set(key, value);
  return value;
}
