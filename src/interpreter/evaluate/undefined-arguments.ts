import { assume } from "../../base/assumptions.js";
import type { Site } from "../../base/site.js";
import { is, isCompound, type Entry, type ExternalValue, type ObjectValue, type Value } from "../values/value.js";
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
  if (callee.package === "" || !holdsUnloaded(args)) return;
  const caught = state.isErrorCaught ? assume("error-caught", at) : undefined;
  for (const [index, argument] of args.entries()) {
    for (const { value, path, assumption } of partsOf(argument)) {
      if (!is(value, "unloaded")) continue;
      const { read } = value;
      const guess = read.assumption ?? assumption ?? state.assumption ?? caught;
      state.undefinedArguments.push({ callee, args, index, path, read, assumption: guess });
    }
  }
}

/** Hardly any argument does, and this tells so without noting the way to each part. */
function holdsUnloaded(args: Entry[]): boolean {
  let holders: Set<Value> | undefined;
  for (const { value } of args) if (mayBeOrHoldUnloaded(value)) (holders ??= new Set()).add(value);
  // The set grows as it is read.
  for (const holder of holders ?? []) {
    if (is(holder, "unloaded")) return true;
    if (is(holder, "either")) {
      for (const option of holder.options) if (mayBeOrHoldUnloaded(option)) holders?.add(option);
    } else {
      const entries = is(holder, "array") ? holder.entries : (holder as ObjectValue).properties.values();
      for (const { value } of entries) if (mayBeOrHoldUnloaded(value)) holders?.add(value);
    }
  }
  return false;
}

function mayBeOrHoldUnloaded(value: Value): boolean {
  if (!isCompound(value)) return false;
  const { kind } = value;
  return kind === "object" ? !value.instanceOf : kind === "array" || kind === "either" || kind === "unloaded";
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
