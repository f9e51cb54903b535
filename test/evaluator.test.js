import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openSources } from "../src/analysis/open-sources.js";
import { Program } from "../src/interpreter/program.js";
import { detectBuild } from "../src/workspace/build.js";
import { layOut } from "./support/lay-out.js";

/** A value as plain data: a choice is `{ either }`, an entry that may be absent is `{ maybe }`. */
function plain(value) {
  if (value?.kind === "array")
    return value.entries.map((entry) => (entry.assumption ? { maybe: plain(entry.value) } : plain(entry.value)));
  if (value?.kind === "object")
    return Object.fromEntries([...value.properties].map(([key, entry]) => [key, plain(entry.value)]));
  if (value?.kind === "either") return { either: value.options.map(plain) };
  return value?.kind ? `<${value.kind}>` : value;
}

function evaluate(code) {
  const cwd = layOut({ "a.ts": code });
  const sources = openSources({ cwd });
  const program = new Program(sources, ({ path }) => detectBuild(sources.project, path));
  const file = sources.file(join(cwd, "a.ts"));
  program.load(file);
  return { result: plain(program.valueOf(file, "result")), notices: sources.project.workspace.notices };
}

describe("what is known comes out as JavaScript gives it", () => {
  test.each([
    "const result = [1, ...[2, 3]].map((n) => n * 2).filter((n) => n > 2);",
    "const { a, b = 2, ...rest } = { a: 1, c: 3, ...{ d: 4 } }; const result = [a, b, rest];",
    "const result = []; for (let i = 0; i < 3; i++) { if (i === 1) continue; result.push(`n${i}`); }",
    "function flat(xs) { return xs.reduce((all, x) => all.concat(Array.isArray(x) ? flat(x) : [x]), []); } const result = flat([1, [2, [3, [4]]]]);",
    "class A { static make() { return new this().name(); } name() { return 'a'; } } class B extends A { name() { return super.name() + 'b'; } } const result = B.make();",
    "const result = Object.fromEntries(Object.entries({ a: 1 }).map(([key, n]) => [key.toUpperCase(), n + 1]));",
    "const m = new Map([['a', 1]]); m.set('b', 2); const result = [[...m.values()], [...new Set([1, 1, 2])], m.has('c')];",
    "function pick(k) { switch (k) { case 1: case 2: return 'low'; default: return 'high'; } } const result = [pick(2), pick(3)];",
    "const o = { n: 1, get twice() { return this.n * 2; } }; const result = [o.twice, o.none?.deep, o.none ?? 'else', 'n' in o];",
    "const Token = Object.assign(Symbol('t'), { make: () => 1 }); const result = Token.make();",
    "function add(a, b) { return this.n + a + b; } const result = [add.call({ n: 1 }, 2, 3), add.bind({ n: 0 }, 1)(1)];",
  ])("%s", (code) => {
    expect(evaluate(code).result).toEqual(new Function(`${code}; return result;`)());
  });
});

describe("what is not known stays open", () => {
  test.each([
    ["const result = process.env.X ? 1 : 2;", { either: [1, 2] }],
    ["const result = [1]; if (process.env.X) result.push(2);", [1, { maybe: 2 }]],
    [
      "const result = [1, ...(process.env.X ? [2] : []), process.env.Y && 3].filter(Boolean);",
      [1, { maybe: 2 }, { maybe: 3 }],
    ],
    ["function f() { if (process.env.X) return 1; return 2; } const result = f();", { either: [1, 2] }],
    ["function f() { if (!process.env.X) throw new Error(); return 2; } const result = f();", 2],
    ["let result = 1; if (process.env.X) result = 2;", { either: [1, 2] }],
    ["const result = { a: 1, b: 2 }[process.env.X];", { either: [1, 2, undefined] }],
  ])("%s", (code, expected) => {
    expect(evaluate(code).result).toEqual(expected);
  });
});

describe("code that never ends is given up, and what follows is still read", () => {
  test.each([
    "function f() { return f(); } f();",
    "while (true) {}",
    "const xs = [1]; function grow() { while (true) xs.push(...xs); } grow();",
    "function f(s) { return f(s + s); } f('a');",
  ])("%s", (code) => {
    expect(evaluate(`${code} const result = 1;`).result).toBe(1);
  });

  const RUNAWAY = "function f(n, held) { return n > 40 ? 0 : f(n + 1, held) + f(n + 1, held); }";

  test("with no notice, if it cannot reach any wiring", () => {
    expect(evaluate(`${RUNAWAY} const result = f(0);`)).toEqual({ result: "<unknown>", notices: [] });
  });

  test("with a notice that names the limit, if it can", () => {
    const { result, notices } = evaluate(`${RUNAWAY} @Service() class A {} const result = f(0, A);`);
    expect(result).toBe("<unknown>");
    expect(notices).toMatchObject([{ site: { line: 1 }, message: expect.stringContaining("limit of 250000 steps") }]);
  });
});
