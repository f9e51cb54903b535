import { spreadEntries } from "../values/choices.js";
import {
  arrayOf,
  isCompound,
  native,
  NOT_KNOWN,
  unknown,
  type FunctionValue,
  type NativeFunction,
  type Value,
} from "../values/value.js";
import { joinText } from "./operators.js";
import type { InterpreterState } from "./state.js";

const STRING_METHODS =
  /^(?:to(?:Upper|Lower)Case|toString|trim|slice|substring|charAt|concat|replace|replaceAll|startsWith|endsWith|includes|indexOf|split)$/;

export function stringMember(text: string, key: string): Value {
  if (key === "length") return text.length;
  if (/^\d+$/.test(key)) return text[Number(key)];
  if (!STRING_METHODS.test(key)) return unknown(`it comes from the string method \`${key}()\`, which is not evaluated`);
  return native(({ args, site }) => {
    if (args.some(isCompound)) return unknown(NOT_KNOWN);
    const method = Reflect.get(String.prototype, key) as (...rest: unknown[]) => string | number | boolean | string[];
    const result = method.apply(text, args);
    if (Array.isArray(result)) return arrayOf(result.map((value) => ({ value, site })));
    return typeof result === "string" ? joinText([result], site) : result;
  });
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
        state.fresh?.delete(self);
        return native(({ entries, site }) => state.call(callee, [...bound, ...entries], site, self));
      });
    default:
      return unknown("it is a property of a function");
  }
}
