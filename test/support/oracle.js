// Node as the judge of the interpreter. A program sets `result`, and is run with `X` and `Y`, variables of the
// environment, both set and unset.
import { transformSync } from "esbuild";
import { createRequire } from "node:module";
import { evaluateResult } from "./evaluate.js";

const AsyncFunction = (async () => {}).constructor;
const ENVIRONMENTS = [{}, { X: "1" }, { Y: "1" }, { X: "1", Y: "1" }];

const isOpen = (value) => value?.kind === "unknown" || value?.kind === "external";

/** Whether the evaluator's value allows for the real one. */
function allows(value, real) {
  if (isOpen(value)) return true;
  if (value?.kind === "either") return value.options.some((option) => allows(option, real));
  if (value?.kind === "array") return Array.isArray(real) && allowsList(value.entries, real);
  return Object.is(value, real);
}

/** An entry with an assumption may be absent, and one that is open or a spread may stand for any number of items. */
function allowsList(entries, items) {
  let counts = [0];
  for (const { value, assumption, isSpread } of entries) {
    const after = counts
      .filter((count) => count < items.length && allows(value, items[count]))
      .map((count) => count + 1);
    if (isOpen(value)) counts = [...items.keys(), items.length].slice(Math.min(...counts));
    else counts = [...new Set(assumption ? [...counts, ...after] : after)];
    if (isSpread)
      for (const count of counts)
        if (count < items.length && allows(value, items[count]) && !counts.includes(count + 1)) counts.push(count + 1);
  }
  return counts.includes(items.length);
}

/** The values of `result` in Node that the interpreter rules out, and the interpreter's own value. */
export async function compareWithNode(program, { useDefineForClassFields = true } = {}) {
  const code = `const { X, Y } = process.env; ${program}`;
  const { value } = evaluateResult(code);
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true, useDefineForClassFields } };
  const compiled = transformSync(code, { loader: "ts", tsconfigRaw }).code;
  const run = new AsyncFunction("process", "require", "globalThis", `"use strict"; ${compiled}; return { result };`);
  const ruledOut = [];
  for (const env of ENVIRONMENTS) {
    const { result } = await run({ env }, createRequire(import.meta.url), {});
    if (!allows(value, result)) ruledOut.push({ env, result });
  }
  return { ruledOut, value };
}
