import { FILE_START as at } from "../../base/site.js";
import { COMMON_JS_MODULE } from "../../facts/file-facts.js";
import type { Expression } from "../../facts/syntax.js";
import type { InterpreterState } from "../evaluate/state.js";
import type { LoadedFile } from "../values/loaded-file.js";
import { is, unknown, type Value } from "../values/value.js";

const EXPORTS: Expression = {
  kind: "member",
  object: { kind: "name", name: COMMON_JS_MODULE, at },
  key: "exports",
  at,
};

/**
 * The value that a CommonJS file now exports under a name in the form of `commonJsLocal`. Undefined if the export is
 * not set yet.
 */
export function commonJsExport(state: InterpreterState, file: LoadedFile, name: string): { value: Value } | undefined {
  if (!file.scope.variables.has(COMMON_JS_MODULE)) return undefined;
  const whole = state.evaluate(EXPORTS, file.scope);
  if (name === "export=") return { value: whole };
  if (name === "*") return { value: namespaceOf(whole) };
  const isObject = is(whole, "object");
  if (name === "default" && !(isObject && whole.properties.has("default"))) return { value: whole };
  if (file.state !== "done" && isObject && !whole.properties.has(name) && !whole.getters?.has(name)) return undefined;
  const value = state.evaluate({ kind: "member", object: EXPORTS, key: name, at }, file.scope);
  // The name may be a type that a JSDoc comment declares.
  return { value: value === undefined ? unknown(`\`${name}\` is not seen to be exported`) : value };
}

/** What `import * as` gives: the exports, with the whole of them as `default`. */
function namespaceOf(whole: Value): Value {
  if (!is(whole, "object") || whole.instanceOf || whole.rest !== undefined) return whole;
  return { ...whole, onMissing: (key, site) => (key === "default" ? whole : whole.onMissing?.(key, site)) };
}
