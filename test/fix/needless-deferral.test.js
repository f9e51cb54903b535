import { expect, it } from "vitest";
import { fixed, nestApp, ofRule, reportOn, springApp } from "./projects.js";

const forward = (name) => `@Inject(forwardRef(() => ${name})) ${name.toLowerCase()}: ${name}`;
const hints = async (files) => ofRule(await reportOn(files), "needless-deferral").map(({ message }) => message);
const REMOVE = ["needless-deferral"];

/** A and B need each other by tokens that no import carries, so only a mark on A or B saves them. */
function tokenCycle(parametersOfA, others) {
  const files = nestApp({
    A: `constructor(@Inject("b") partner: unknown, ${parametersOfA}) {}`,
    B: 'constructor(@Inject("a") partner: unknown) {}',
    ...others,
  });
  const providers = '{ provide: "a", useClass: A }, { provide: "b", useClass: B }';
  return { ...files, "src/app.module.ts": files["src/app.module.ts"].replace("[A, B", `[${providers}`) };
}

it("reports a forwardRef on no cycle, and removes it only when asked to", async () => {
  const files = nestApp({ A: `constructor(${forward("B")}) {}`, B: "" });
  expect(await hints(files)).toEqual(["`A` needs no `forwardRef` to get `B`"]);
  expect((await fixed(files)).changed).toEqual({});
  const { changed, again } = await fixed(files, REMOVE);
  expect(changed).toEqual({ "src/a.ts": nestApp({ A: "constructor(b: B) {}", B: "" })["src/a.ts"] });
  expect(again).toBe("");
});

it.each(["function () { return B; }", "() => { return B; }"])("removes forwardRef(%s) too", async (thunk) => {
  const files = nestApp({ A: `constructor(@Inject(forwardRef(${thunk})) b: B) {}`, B: "" });
  expect((await fixed(files, REMOVE)).changed["src/a.ts"]).toContain("constructor(b: B)");
});

it("keeps @Inject where no type is emitted to take its place", async () => {
  const files = nestApp(
    { A: `constructor(${forward("B")}) {}`, B: "" },
    { compilerOptions: { emitDecoratorMetadata: false } },
  );
  expect((await fixed(files, REMOVE)).changed["src/a.ts"]).toContain("constructor(@Inject(B) b: B)");
});

it("tells the needless one from those on a cycle in the same class", async () => {
  const files = nestApp({
    A: `constructor(${forward("B")}, ${forward("C")}) {}`,
    B: `constructor(${forward("A")}) {}`,
    C: "",
  });
  expect(await hints(files)).toEqual(["`A` needs no `forwardRef` to get `C`"]);
  expect((await fixed(files, REMOVE)).changed["src/a.ts"]).toBe(files["src/a.ts"].replace(forward("C"), "c: C"));
});

it("keeps one on an import cycle", async () => {
  expect(await hints(nestApp({ A: `constructor(${forward("B")}) {}`, B: "make() { return A; }" }))).toEqual([]);
});

it("keeps one for a class further down the same file", async () => {
  const files = nestApp({ A: "constructor(@Inject(forwardRef(() => Late)) late: unknown) {}" });
  files["src/a.ts"] += "@Injectable()\nexport class Late {}\n";
  files["src/app.module.ts"] = files["src/app.module.ts"].replace("{ A }", "{ A, Late }").replace("[A]", "[A, Late]");
  const report = await reportOn(files);
  expect([report.summary.unresolved, report.findings]).toEqual([0, []]);
});

it("keeps an unrelated forwardRef that saves a cycle", async () => {
  const report = await reportOn(tokenCycle(forward("C"), { C: "" }));
  expect(report.findings.map(({ rule }) => rule)).toEqual(["resolvable-cycle"]);
});

it("reports only one of two that would each save it", async () => {
  const files = tokenCycle(`${forward("C")}, ${forward("D")}`, { C: "", D: "" });
  expect(await hints(files)).toEqual(["`A` needs no `forwardRef` to get `C`"]);
  const { report } = await fixed(files, REMOVE);
  expect(report.findings.map(({ rule }) => rule)).toEqual(["resolvable-cycle"]);
});

it("removes a @Lazy with its import", async () => {
  const files = springApp({ A: "constructor(@Lazy() b: B) {}", B: "" });
  expect((await fixed(files, REMOVE)).changed).toEqual({
    "src/a.ts": springApp({ A: "constructor(b: B) {}", B: "" })["src/a.ts"],
  });
});

it("keeps a @Lazy without which a cycle is entered from its fatal side", async () => {
  const cycle = { B: "@Autowired() c!: C;", C: "constructor(b: B) {}" };
  expect(await hints(springApp({ A: "constructor(@Lazy() c: C) {}", ...cycle }))).toEqual([]);
  expect(await hints(springApp({ A: "constructor(@Lazy() b: B) {}", ...cycle }))).toEqual([
    "`A` needs no `@Lazy` to get `B`",
  ]);
});

it.each([
  ["the target", { B: "constructor(@Inject(/next/.source) next: unknown) {}" }],
  [
    "a class that the target needs",
    { B: "constructor(c: C) {}", C: "constructor(@Inject(/next/.source) next: unknown) {}" },
  ],
])("keeps one where an injection of %s was not followed, since that may close a cycle", async (_, others) => {
  const report = await reportOn(nestApp({ A: `constructor(${forward("B")}) {}`, ...others }));
  expect([report.summary.unresolved, report.findings]).toEqual([1, []]);
});
