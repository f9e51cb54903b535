import { assume } from "../../base/assumptions.js";
import type { Site } from "../../base/site.js";
import { is, isCompound, type Entry, type ExternalValue, type Value } from "../values/value.js";
import type { InterpreterState } from "./state.js";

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
    if (!isCompound(argument.value)) return;
    for (const { value, path, site, assumption } of partsOf(argument)) {
      if (!is(value, "unloaded")) continue;
      const { read } = value;
      const guess = read.assumption ?? assumption ?? state.assumption ?? caught;
      state.undefinedArguments.push({ callee, args, index, path, read, site, assumption: guess });
    }
  });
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
