import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { columnOf, isAt, lineOf, position, siteIn } from "../src/base/site.js";
import { compareVersions } from "../src/cache/inert-edits.js";
import { StoredFacts } from "../src/cache/stored-facts.js";
import { extractFacts } from "../src/facts/extract.js";
import { statementsOf } from "../src/facts/function-body.js";
import { namesIn } from "../src/facts/function-names.js";
import { check } from "../src/index.js";
import { layOut } from "./support/lay-out.js";

const valueOf = (code) => extractFacts("a.ts", `const value = ${code}`).statements[0].value;
const words = (names) => [...names].sort().join(" ");

describe("the names in code", () => {
  const FREE = [
    ["function (a, { b, c: [d] }, ...e) { return a + b + c + d + e; }", "c"],
    ["function (a = b, { c = d } = e) { const b = 1; return f; }", "b d e f"],
    ["() => { { const a = 1; var b; } return [a, b]; }", "a"],
    ["() => { a(); new B(); E.x; function a() { return c; } class B extends D {} enum E {} }", "D c"],
    ["() => { (function a() { a; var b; }); return [b]; }", "b"],
    ["() => { (function a() {}); ({ b() {} }); return [a, b]; }", "a b"],
    ["() => { try {} catch (a) { a; } for (const b of c) b; for (let d; ; ) d; return d; }", "c d"],
    ["() => { switch (a) { case 1: const a = 1, b = 2; b; } }", "a"],
    ["() => { a: for (;;) break a; return { b: 1, c, [d]: 2 }; }", "c d"],
    ["() => { /* a */ const b: C<typeof d> = 'e' as F; }", ""],
    ["class extends A { b = c; static { d; } get e() { return f; } }", "A c d f"],
    ["class { constructor(@Inject(a) a, b) { a; b; } @On(c) m(c) {} }", "Inject On a c"],
    ["(a) => (b) => a(b, c)", "c"],
    ["function* (a) { yield a(b); }", "b"],
    ["() => tag`${a}`", "a tag"],
    [`() => a${" + b".repeat(5000)}`, "a b"],
  ];
  const MEMBERS = [
    ["() => { this.a.b?.c(); x['d']; x[e]; this.#f = 1; }", "#f a b c d"],
    ["() => x.a['b'][c]", "a b"],
    ["({ a, b: { c }, ...d }, [e]) => 1", "a b c"],
    ["() => { const { a, b: c, 'd': e, ...f } = x; return { g: 1 }; }", "a b d"],
    ["() => ({ a, b: c } = x)", "a b"],
  ];
  // The same code is read from the converted tree where it stands alone, and from the record of the body that holds it.
  const bothWays = (code, list) =>
    [code, `() => { (${code}); }`].map((each) => words(namesIn(valueOf(each), "a.ts")[list]));

  test.each(FREE)("free names, row %#", (code, expected) => {
    expect(bothWays(code, "free")).toEqual([expected, expected]);
  });

  test.each(MEMBERS)("members of %s", (code, expected) => {
    expect(bothWays(code, "members")).toEqual([expected, expected]);
  });

  test("files that are loaded late", () => {
    expect(bothWays("() => [require('a'), () => { import('b'); }]", "imports")).toEqual(["a b", "a b"]);
  });

  test("they are known without a body's text", () => {
    const code = valueOf("() => { a.b(); }");
    code.body.parts.text = "{ other.name(); }";
    expect(namesIn(code, "a.ts")).toMatchObject({ free: new Set(["a"]), members: new Set(["b"]) });
  });

  test("a function that is found by parsing a body has them too", () => {
    const [{ value }] = statementsOf(valueOf("(a) => { return (b) => { a(b); }; }"), "a.ts");
    expect(words(namesIn(value, "a.ts").free)).toBe("a");
  });

  test("a local variable that hides an import is no use of the import", () => {
    const { imports } = extractFacts("a.ts", "import { a, b } from 'x'; function f(a) { return a + b; }");
    expect(imports[0].names.map(({ use }) => use)).toEqual(["none", "value"]);
  });
});

describe("ranges", () => {
  test("a position holds any range", () => {
    const size = fc.oneof(fc.nat(5), fc.constantFrom(15, 16, 126, 127, 254, 255, 4094, 4095), fc.nat(2 ** 22));
    const property = fc.property(size, size, size, size, (above, left, further, endLeft) => {
      const site = {
        file: "a",
        line: above + 1,
        column: left + 1,
        endLine: above + 1 + further,
        endColumn: endLeft + 1,
      };
      const at = JSON.parse(JSON.stringify(position(site.line, site.column, site.endLine, site.endColumn)));
      expect([siteIn("a", at), lineOf(at), columnOf(at), isAt(at, site)]).toEqual([site, site.line, site.column, true]);
    });
    fc.assert(property, { seed: 5, numRuns: 500 });
  });

  const underlined = (text, { line, column, endLine, endColumn }) => {
    const offset = (row, col) => text.split("\n", row - 1).reduce((sum, { length }) => sum + length + 1, col - 1);
    return text.slice(offset(line, column), offset(endLine, endColumn));
  };

  test("a cycle underlines its parameters and fields, and a syntax error its token", async () => {
    const files = {
      "a.ts": `@Service() class A { constructor(@Qualifier("b")\n  private b: B, size = 1) {} }
        @Service() class B { constructor(a: A) {} }
        @Service() class C { @Autowired() self: C; }`,
      "broken.ts": "const a = class extends return;",
    };
    const { findings, notices } = await check({ cwd: layOut(files), cache: false });
    expect(findings.map(({ path }) => path.map((step) => underlined(files[step.file], step)))).toEqual([
      ['@Qualifier("b")\n  private b: B', "a: A"],
      ["@Autowired() self: C;"],
    ]);
    expect(underlined(files["broken.ts"], notices[0])).toBe("return");
  });

  test("what has a block is underlined up to the block, within a body as outside", () => {
    const text = "function f(a) { if (a) { b; }\n for (const c of d) {} const e = 1; class G {} }";
    const [outer] = extractFacts("a.ts", text).statements;
    const places = [outer, ...statementsOf(outer.value, "a.ts")].map(({ at }) => underlined(text, siteIn("a.ts", at)));
    expect(places).toEqual(["function f(a)", "if (a)", "for (const c of d)", "e", "G"]);
  });
});

test.each([
  ["nesting", `const a = ${"[".repeat(450)}${"]".repeat(450)};`, "400 levels of nesting"],
  ["nesting that overflows the parser", `const a = ${"(".repeat(50_000)}`, "400 levels of nesting"],
  ["dense data", `const a = [${"1,".repeat(200_001)}];`, "200000 commas"],
])("a file that is over the limit on %s says so", (_, text, limit) => {
  expect(extractFacts("a.ts", text).syntaxError).toMatchObject({
    isOverLimit: true,
    message: expect.stringContaining(limit),
  });
});

test.each([
  ["nothing", "a.c();", "same"],
  ["nothing", "\na.c();", "moved"],
  ["names", "a.b(2);", "same"],
  ["names", "a.c(1);", "different"],
  ["statements", "a.b(2);", "different"],
])("after %s of the body `a.b(1);` was read, an edit to %j leaves the facts %s", (read, edited, expected) => {
  const stored = (body) => StoredFacts.of(extractFacts("a.ts", `function f() { ${body} }\nclass A {}`));
  const before = stored("a.b(1);").copy();
  ({ names: namesIn, statements: statementsOf })[read]?.(before.facts.statements[0].value, "a.ts");
  expect(compareVersions(before, stored(edited), before.partsRead)).toBe(expected);
});

describe("an edit that only moves code", () => {
  const compare = (before, after) => {
    const stored = (text) => StoredFacts.of(extractFacts("a.ts", text));
    return compareVersions(stored(before).copy(), stored(after), []);
  };

  test.each([
    ["down", "class A {}\nclass B {}", "\nclass A {}\n\nclass B {}", "moved"],
    ["sideways", "class A {}\nclass B {}", "class A {}\n  class B {}", "different"],
    ["onto a line of its own", "class A {} class B {}", "class A {}\n           class B {}", "different"],
    ["onto another's line", "class A {}\n           class B {}", "class A {} class B {}", "different"],
  ])("%s", (_, before, after, expected) => {
    expect(compare(before, after)).toBe(expected);
  });

  test("out of the lines that a comment suppresses", () => {
    const moving = (head) => compare(`${head}\nclass A {\n} class B {}`, `${head}\nclass A {\n}\n  class B {}`);
    expect([moving("// a note"), moving("// di-cycles-ignore fatal-cycle")]).toEqual(["moved", "different"]);
  });
});
