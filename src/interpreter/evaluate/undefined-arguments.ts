import { assume } from "../../base/assumptions.js";
import type { Site } from "../../base/site.js";
import { is, isCompound, type Entry, type ExternalValue, type Value } from "../values/value.js";
import type { InterpreterState } from "./state.js";

const SHALLOW = 3;

interface Part extends Entry {
  path: string[];
}

/** Records each name that a package is handed before the name is set, at any depth of lists and plain objects. */
export function recordUndefinedArguments(
  state: InterpreterState,
  callee: ExternalValue,
  args: Entry[],
  at: Site,
): void {
  if (callee.package === "") return;
  const caught = state.isErrorCaught ? assume("error-caught", at) : undefined;
  args.forEach((argument, index) => {
    if (!mayHoldUnloaded(argument.value, SHALLOW)) return;
    for (const { value, path, site, assumption } of partsOf(argument)) {
      if (!is(value, "unloaded")) continue;
      const { read } = value;
      const guess = read.assumption ?? assumption ?? state.assumption ?? caught;
      state.undefinedArguments.push({ callee, args, index, path, read, site, assumption: guess });
    }
  });
}

/** Most arguments are small options, and this tells so without allocating. Past `depth` the answer is "may". */
function mayHoldUnloaded(value: Value, depth: number): boolean {
  if (is(value, "unloaded")) return true;
  if (is(value, "either")) return value.options.some((option) => mayHoldUnloaded(option, depth));
  const isOpen = is(value, "object") && !value.instanceOf;
  const entries = is(value, "array") ? value.entries : isOpen ? value.properties.values() : undefined;
  if (!entries) return false;
  if (depth === 0) return true;
  for (const entry of entries) if (mayHoldUnloaded(entry.value, depth - 1)) return true;
  return false;
}

function partsOf(argument: Entry): Part[] {
  const parts: Part[] = [{ ...argument, path: [] }];
  const opened = new Set<Value>();
  // The list grows as it is read.
  for (const holder of parts) {
    const { value, path } = holder;
    if (opened.has(value)) continue;
    opened.add(value);
    const add = (entry: Entry, ...steps: string[]): void => {
      if (!isCompound(entry.value)) return;
      parts.push({ ...entry, path: [...path, ...steps], assumption: holder.assumption ?? entry.assumption });
    };
    if (is(value, "array")) for (const entry of value.entries) add(entry, "[]");
    else if (is(value, "object") && !value.instanceOf) for (const [key, entry] of value.properties) add(entry, key);
    else if (is(value, "either"))
      for (const option of value.options) add({ value: option, site: holder.site, assumption: value.assumption });
  }
  return parts;
}
