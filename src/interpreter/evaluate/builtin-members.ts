import { LIMITS } from "../../base/limits.js";
import { spreadEntries } from "../values/choices.js";
import {
  arrayOf,
  entriesAt,
  is,
  isCompound,
  native,
  NOT_KNOWN,
  pastLimit,
  unknown,
  type FunctionValue,
  type Entry,
  type NativeFunction,
  type Primitive,
  type Value,
} from "../values/value.js";
import { joinText } from "./operators.js";
import { patternOf } from "./patterns.js";
import type { InterpreterState } from "./state.js";
import { allowForCall } from "./unfollowed.js";

const STRING_METHODS =
  /^(?:to(?:Upper|Lower)Case|toString|trim|at|lastIndexOf|slice|substring|charAt|concat|match|replace|replaceAll|startsWith|endsWith|includes|indexOf|split)$/;

export function stringMember(state: InterpreterState, text: string, key: string): Value {
  if (key === "length") return text.length;
  if (/^\d+$/.test(key)) return text[Number(key)];
  if (!STRING_METHODS.test(key)) return unknown(`it comes from the string method \`${key}()\`, which is not evaluated`);
  return native(({ args, site }) => {
    for (const callback of args) if (is(callback, "function")) allowForCall(state, callback, [], site);
    const takesPattern = key === "replace" || key === "split" || key === "match";
    const given = args.map((arg, index) => (takesPattern && index === 0 && patternOf(arg, text)) || arg);
    const isUnread = given.some((arg) => !(arg instanceof RegExp) && isCompound(arg));
    if (isUnread || (key === "match" && !(given[0] instanceof RegExp))) return unknown(NOT_KNOWN);
    state.steps += text.length >> 4;
    const replacement = given[1] as Primitive;
    if (key.startsWith("replace") && mayGrowTooLong(text, String(replacement))) return pastLimit("textLength");
    const method = Reflect.get(String.prototype, key) as (...rest: unknown[]) => Primitive | string[];
    const result = method.apply(text, given);
    if (Array.isArray(result))
      return key === "match" ? { ...unknown(NOT_KNOWN), isObject: true } : arrayOf(entriesAt(site, result));
    return typeof result === "string" ? joinText([result], site) : result;
  });
}

/** A replacement may be put in at every character, and may itself quote the text. */
function mayGrowTooLong(text: string, replacement: string): boolean {
  const longest = /\$[`']/.test(replacement) ? replacement.length * text.length : replacement.length;
  return text.length * longest > LIMITS.listLength.most;
}

export function functionMember(state: InterpreterState, callee: FunctionValue | NativeFunction, key: string): Value {
  const own = callee.kind === "function" ? callee.properties?.get(key) : undefined;
  if (own) return own.value;
  switch (key) {
    case "name":
      return (callee.kind === "function" && callee.syntax.name) || unknown(NOT_KNOWN);
    case "prototype":
      return callee.kind === "function" && callee.syntax.arrow ? undefined : unknown("it is a function's prototype");
    case "call":
      return native(({ args, entries, site }) => state.call(callee, entries.slice(1), site, args[0]));
    case "apply":
      return native(({ args, entries: [, list], site }) =>
        state.call(callee, list ? spreadEntries(list) : [], site, args[0]),
      );
    case "bind":
      return native(({ args: [self], entries: [, ...bound] }) => {
        // Whoever gets the bound function can write to the instance unseen.
        state.unescapedInstances?.delete(self);
        return boundFunction(callee, self, bound);
      });
    default:
      return unknown("it is a property of a function");
  }
}

function boundFunction(callee: Value, self: Value, bound: Entry[]): NativeFunction {
  return {
    kind: "native",
    call: ({ entries, site }, state) => state.call(callee, [...bound, ...entries], site, self),
    wraps: { callee, self },
    holds: [callee, self, ...bound.map(({ value }) => value)],
  };
}
