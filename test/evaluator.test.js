import { describe, expect, test } from "vitest";
import { evaluateResult, linesOf } from "./support/evaluate.js";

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
  const { value, notices } = evaluateResult(code);
  return { result: plain(value), notices };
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
    "const result = [[3, 1, 2].sort((a, b) => b - a), ['b', 'a'].toSorted(), [1, 2].at(-1), [1, 2].indexOf(2), [1, 2].every((n) => n > 1)];",
    "const xs = [1, 2, 3]; const result = [xs.splice(1, 1, 7, 8), xs, [...xs.entries()][1], xs.findLast((n) => n > 3), xs.findIndex((n) => n > 3)];",
    "const m = new Map([['a', 1], ['b', 2]]); m.delete('a'); const result = []; for (const [k, v] of m) result.push(k + v);",
    "const o = { a: 1 }; Reflect.set(o, 'a', 2); const result = Reflect.get(o, 'a');",
    "class A { set n(value) { this.twice = value * 2; } } const a = new A(); a.n = 2; const result = a.twice;",
    "const o = { a: 1, get b() { return 1; } }; const result = ['a', 'b', 'c', 'toString'].map((k) => [k in o, o.hasOwnProperty(k), Object.hasOwn(o, k)]);",
    "class A { static a = 1; static m() {} i() {} } class B extends A { static b() {} } const result = ['a', 'm', 'b', 'i', 'prototype', 'name', 'call'].map((k) => [k in B, Object.prototype.hasOwnProperty.call(B, k)]);",
    "class A {} class B extends A {} class C extends B {} const result = [A.isPrototypeOf(C), A.isPrototypeOf(A), B.isPrototypeOf(A)];",
    "class A {} class B extends A {} const result = [A, B].filter((each) => each.prototype instanceof A).length;",
    "const key = 'b'; const { [key]: picked, ...rest } = { a: 1, b: 2 }; const result = [picked, rest];",
    "const made = []; for (let i = 0; i < 2; i++) made.push(() => i); const result = made.map((f) => f());",
    "const o = { b: 1, 2: 1, a: 1, [Symbol()]: 1 }; delete o.a; const result = Object.keys(o);",
    "const result = [1]; for (const n of result) if (n < 3) result.push(n + 1);",
    "const result = []; [1, 2, 3].some((n) => (result.push(n), n === 2));",
    "let result = 0; do { result++; } while (false);",
    "let result = 1; try { throw 0; } catch { result = 2; } finally { result += 1; }",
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
    ["let result = 1; try { require('x'); } catch { result = 2; }", { either: [1, 2] }],
    ["function f() { try { g(); } catch (e) { throw e; } return 1; } const result = f();", 1],
    ["const o = {}; if (process.env.X) o.a = 1; const result = 'a' in o;", { either: [true, false] }],
    ["const o = { ...(process.env.X && { a: 1 }) }; const result = o.hasOwnProperty('a');", "<unknown>"],
    ["const o = { a: 1 }; if (process.env.X) delete o.a; const result = 'a' in o;", { either: [true, false] }],
    ["import { Base } from 'x'; class A extends Base {} const result = 'a' in A;", { either: [true, false] }],
    ["class A { m() {} } const result = 'm' in A.prototype;", { either: [true, false] }],
    [
      "function f() { for (const n of [1, 2]) { if (process.env[n]) continue; return n; } } const result = f();",
      { either: [1, 2, undefined] },
    ],
    [
      "const xs = [1, 2], result = []; for (let i = 0; i < xs.length; i++) { if (process.env[i]) continue; result.push(xs[i]); }",
      [{ maybe: 1 }, { maybe: 2 }],
    ],
    ["const result = []; for (const n of [1, 2]) { result.push(n); if (process.env.X) break; }", [1, { maybe: 2 }]],
    [
      "const result = []; for (let i = 0; i < 9; i++) { try { result.push(f()); break; } catch {} }",
      [{ maybe: "<external>" }, { maybe: "<unknown>" }],
    ],
    ["const o = { ...config, b: 1 }; const result = 'a' in o || 'b' in o;", true],
    ["const result = [1, 2].sort(() => Math.random());", [{ maybe: 1 }, { maybe: 2 }]],
    ["const result = { a: 1, ...config, b: 2 };", { a: { either: [1, "<unknown>"] }, b: 2 }],
    ["const result = { a: 1 }; result[process.env.X] = 2;", { a: { either: [1, 2] } }],
    [
      "import { merge } from 'lib'; const result = { a: 1 }; merge(result, { a: 2 });",
      { a: { either: [1, 2, "<unknown>"] } },
    ],
    [
      "import { set } from 'lib'; const o = { a: { b: 1 } }, result = o.a; set(o, 'a.b', 2);",
      { b: { either: [1, 2, "<unknown>"] } },
    ],
    ["import { pull } from 'lib'; const result = [1]; pull(result, 1);", [{ maybe: 1 }, { maybe: "<unknown>" }]],
    [
      "import { each } from 'lib'; const result = []; each([1, 2], (n) => result.push(n));",
      [{ maybe: 1 }, { maybe: 2 }],
    ],
    ["import { attempt } from 'lib'; let result = 1; attempt(() => (result = 2));", { either: [1, "<unknown>", 2] }],
    ["import { log } from 'lib'; enum E { A = 1 } log(E); const result = E.A;", 1],
    ["const result = { a: 1 }; console.log(result); JSON.stringify(result);", { a: 1 }],
    [
      "let result = 1; outer: for (const a of [1]) { for (const b of [2]) { break outer; } result = 2; }",
      { either: [1, "<unknown>", 2] },
    ],
    [
      "let xs = [1]; if (process.env.X) xs = [...xs, 2]; if (process.env.Y) xs = [...xs, 3]; const result = [...xs];",
      [1, { maybe: 2 }, { maybe: 3 }],
    ],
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

  // Each of these builds a chain, a fork or a text without end.
  test.each(linesOf("runaway-programs.txt"))("%s", { tags: "slow" }, (code) => {
    expect(evaluate(`${code} const result = 1;`).result).toBe(1);
  });

  const RUNAWAY = "function f(n, held) { return n > 40 ? 0 : f(n + 1, held) + f(n + 1, held); }";

  test("with no notice, if it cannot reach any wiring", () => {
    expect(evaluate(`${RUNAWAY} const result = f(0);`)).toEqual({ result: "<unknown>", notices: [] });
  });

  test("with no notice, if it only names one of Node's own modules", () => {
    const code = RUNAWAY.replace("return n", 'if (n < 0) require("node:os"); return n');
    expect(evaluate(`${code} const result = f(0);`)).toEqual({ result: "<unknown>", notices: [] });
  });

  test("with a notice that names the limit, if it can", () => {
    const { result, notices } = evaluate(`${RUNAWAY} @Service() class A {} const result = f(0, A);`);
    expect(result).toBe("<unknown>");
    expect(notices).toMatchObject([{ site: { line: 1 }, message: expect.stringContaining("limit of 250000 steps") }]);
  });
});
