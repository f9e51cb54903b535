import { describe, expect, it } from "vitest";
import { analyse } from "../../src/analysis/analyse.js";
import { openSources } from "../../src/analysis/open-sources.js";
import { offerFixes } from "../../src/fix/offer.js";
import { describeFailedSearch } from "../../src/messages/fixes.js";
import { applyEdits, offsetIn } from "../../src/edit/text/text-edits.js";
import { randomApps } from "../conformance/random/index.js";
import { runCli } from "../support/cli.js";
import { layOut } from "../support/lay-out.js";
import { fixed, nestApp, ofRule, optionsFor, reportOn, springApp } from "./projects.js";

const takes = (name) => `constructor(readonly other: ${name}) {}`;
const stepsOf = ({ findings }) => findings.flatMap(({ fix }) => fix?.steps.map(({ text }) => text) ?? []);

async function expectCure(files, types) {
  const { changed, report, again } = await fixed(files, types);
  expect(report.summary.errors).toBe(0);
  expect(ofRule(report, "raw-injection")).toEqual([]);
  expect(again).toBe("");
  return changed;
}

describe("Spring", () => {
  it("defers the injection that construction does not use, and imports @Lazy", async () => {
    const files = springApp({ A: takes("B"), B: "constructor(readonly a: A) { a.toString(); }" });
    expect(await expectCure(files)).toEqual({
      "src/a.ts": files["src/a.ts"]
        .replace("Component }", "Component, Lazy }")
        .replace("(readonly", "(@Lazy() readonly"),
    });
  });

  it("cuts the one injection that several cycles share", async () => {
    const bodies = { A: takes("B"), B: "constructor(c: C, d: D) {}", C: takes("A"), D: takes("A") };
    expect(stepsOf(await reportOn(springApp(bodies)))).toEqual(["mark `A.other` with `@Lazy()`"]);
  });

  it("defers the holder of a bean that is wrapped late", async () => {
    const files = springApp({ A: "@Autowired() b!: B;\n  @Async() send() {}", B: "@Autowired() a!: A;" });
    expect((await expectCure(files))["src/b.ts"]).toContain("@Lazy() @Autowired() a!: A;");
  });

  it("offers no @Lazy where the project has none, and names the members to extract", async () => {
    const bodies = {
      A: `${takes("B")}\n  run() { this.other.x(); this.other.y(); }`,
      B: `${takes("A")}\n  x() { this.other.run(); }\n  y() {}`,
    };
    const [error] = (await reportOn(springApp(bodies, { "src/container.ts": "export declare const Component: any;" })))
      .findings;
    expect(error.fix).toBeUndefined();
    expect(error.noFix.reason).toBe("no-safe-edit");
    expect(error.noFix.text).toBe("No edit was found that removes this error safely.");
    expect(error.advice.text).toContain("`B` uses only `run` of `A`");
    expect(error.noFix.cut).toMatchObject({ from: "B", to: "A", uses: ["run"], file: "src/b.ts" });
  });

  it("does not begin to search on a tangle of hundreds of injections", async () => {
    const names = [..."ABCDEFGHIJKLMNOPQRST"];
    const takesOthers = (name) => names.filter((other) => other !== name).map((other) => `p${other}: ${other}`);
    const bodies = Object.fromEntries(names.map((name) => [name, `constructor(${takesOthers(name)}) {}`]));
    const [{ noFix }] = (await reportOn(springApp(bodies))).findings;
    expect(describeFailedSearch(noFix)).toEqual({
      reason: "out-of-budget",
      text: expect.stringContaining("had no simulations left"),
    });
  });

  it("leaves alone an error that a comment accepts", async () => {
    const accepted = `// di-cycles-ignore fatal-cycle -- known\n  ${takes("B")}`;
    const { changed, report } = await fixed(springApp({ A: accepted, B: takes("A") }));
    expect([changed, report.summary.suppressed]).toEqual([{}, 1]);
  });

  it("counts the errors that it leaves to a comment or to the baseline", { tags: "e2e" }, async () => {
    const accepted = `// di-cycles-ignore fatal-cycle -- known\n  ${takes("B")}`;
    const cwd = layOut(springApp({ A: accepted, B: takes("A"), C: takes("D"), D: takes("C") }));
    await runCli(["check", "--update-baseline"], { cwd });
    const { stderr, stdout } = await runCli(["check", "--fix"], { cwd });
    expect(stdout).toContain("No file was changed.");
    expect(stderr).toContain("--fix leaves 1 finding that the baseline accepts. Add --no-baseline");
    expect(stderr).toContain("--fix leaves 1 finding that a di-cycles-ignore comment accepts.");
  });

  it("says where a plain check stopped searching, and --fix goes on", async () => {
    const names = [..."ABCDEF"];
    const needsAll = (name) =>
      `constructor(${names.flatMap((to) => (to === name ? [] : `${to.toLowerCase()}: ${to}`)).join(", ")}) {}`;
    const files = springApp(Object.fromEntries(names.map((name) => [name, needsAll(name)])));
    const options = optionsFor(layOut(files));
    const analysis = analyse(openSources(options), options);
    const [{ noFix }] = offerFixes(analysis.sources, [analysis], analysis.findings, options, 3);
    expect(describeFailedSearch(noFix)).toEqual({
      reason: "out-of-budget",
      text: expect.stringContaining("stopped after 3 simulations"),
    });
    await expectCure(files);
  });
});

describe("NestJS", () => {
  const pair = { A: takes("B"), B: takes("A") };

  it("defers both sides of a pair, since one would leave a warning", async () => {
    expect(stepsOf(await reportOn(nestApp(pair)))).toEqual([
      "inject `A.other` with `@Inject(forwardRef(() => B))`",
      "inject `B.other` with `@Inject(forwardRef(() => A))`",
    ]);
  });

  it.each(["swc-cjs", "tsc-esm"])("hides the annotation too under %s", async (build) => {
    const text = (await expectCure(nestApp(pair, { build })))["src/b.ts"];
    expect(text).toContain("type Ref<T> = T;");
    expect(text).toContain("@Inject(forwardRef(() => A)) readonly other: Ref<A>");
  });

  it("uses the alias that the file has", async () => {
    const files = nestApp(pair, { build: "swc-cjs" });
    files["src/b.ts"] += "type Later<X> = X;\n";
    const text = (await expectCure(files))["src/b.ts"];
    expect(text).toContain("other: Later<A>");
    expect(text).not.toContain("Ref<");
  });

  it("does not make a copied instance of a class that has #private fields", async () => {
    const files = nestApp({ A: takes("B"), B: `#count = 0;\n  ${takes("A")}\n  next() { return this.#count++; }` });
    const [error] = (await reportOn(files)).findings;
    expect(error.noFix.text).toContain("`B` is injected as a copy: `#count` is lost");
    expect(error.advice.text).toContain("remove this injection");
    expect((await fixed(files)).changed).toEqual({});
  });

  it("imports past a barrel, with no forwardRef, where no injections form a cycle", async () => {
    const files = nestApp(
      { A: takes("B"), B: "" },
      { files: { "src/index.ts": 'export * from "./a.js";\nexport * from "./b.js";\n' } },
    );
    const direct = files["src/a.ts"];
    files["src/a.ts"] = direct.replace("./b.js", "./index.js");
    files["src/app.module.ts"] = files["src/app.module.ts"].replace("./a.js", "./index.js");
    expect(await expectCure(files)).toEqual({ "src/a.ts": direct });
  });

  it("imports a class as a value", async () => {
    const files = nestApp({ A: takes("B"), B: "" });
    const right = files["src/a.ts"];
    for (const wrong of ["import type { B }", "import { type B }"])
      expect(await expectCure({ ...files, "src/a.ts": right.replace("import { B }", wrong) })).toEqual({
        "src/a.ts": right,
      });
  });

  it.each(["import type { A }", "import { type A }"])("leaves no `%s` behind a forwardRef", async (wrong) => {
    const files = nestApp(pair);
    files["src/b.ts"] = files["src/b.ts"].replace("import { A }", wrong);
    const text = (await expectCure(files))["src/b.ts"];
    expect(text).toContain("forwardRef(() => A)");
    expect(text).toContain("import { A }");
  });

  it("wraps a module's import", async () => {
    const moduleOf = (name, other) => `import { Module } from "@nestjs/common";
import { ${other}Module } from "./${other.toLowerCase()}.module.js";
@Module({ imports: [${other}Module] })\nexport class ${name}Module {}\n`;
    const files = nestApp(
      {},
      { files: { "src/app.module.ts": moduleOf("App", "X"), "src/x.module.ts": moduleOf("X", "App") } },
    );
    expect((await expectCure(files))["src/x.module.ts"]).toContain("imports: [forwardRef(() => AppModule)]");
  });

  it("lets a provider that injects itself use `this`", async () => {
    const text = (await expectCure(nestApp({ A: "constructor(private self: A) {}" })))["src/a.ts"];
    expect(text).toContain("private get self(): A {\n    return this;\n  }");
    expect(text).not.toContain("constructor");
  });

  describe("a cycle of factories", () => {
    const withFactories = (make) => {
      const files = nestApp({ A: "constructor(b: object) {}", B: "constructor(a: object) {}" });
      const provider = (name, other) =>
        `{ provide: "${name}", useFactory: (x) => ${make(name)}, inject: ["${other}"] }`;
      files["src/app.module.ts"] = files["src/app.module.ts"].replace(
        "[A, B]",
        `[${provider("A", "B")}, ${provider("B", "A")}]`,
      );
      return files;
    };

    it("ends when the container constructs what a factory did", async () => {
      const changed = await expectCure(withFactories((name) => `new ${name}(x)`));
      expect(changed["src/app.module.ts"]).toContain('{ provide: "B", useClass: B }');
      expect(changed["src/b.ts"]).toContain('constructor(@Inject(forwardRef(() => "A")) a: object)');
    });

    it("stays if the factories do more than that", async () => {
      expect((await fixed(withFactories((name) => `new ${name}({ x })`))).changed).toEqual({});
    });
  });

  it("mends a warning only when its rule is named", async () => {
    const files = nestApp({ A: takes("B"), B: "constructor(@Inject(forwardRef(() => A)) a: A) {}" });
    expect((await fixed(files)).changed).toEqual({});
    const { changed, report } = await fixed(files, ["order-dependent"]);
    expect([Object.keys(changed), report.summary.warnings]).toEqual([["src/a.ts"], 0]);
  });
});

it.each(["nestjs", "spring"])(
  "each fix of random %s applications cures its error with no other made",
  { tags: "slow" },
  async (container) => {
    let fixes = 0;
    for (const { files } of randomApps(container, { seed: 3, count: 20 })) {
      const before = await reportOn(files);
      for (const { fix } of before.findings.filter((finding) => finding.fix)) {
        const edited = { ...files };
        for (const file of new Set(fix.edits.map((edit) => edit.file))) {
          const at = (line, column) => offsetIn(files[file], { line, column });
          const edits = fix.edits
            .filter((edit) => edit.file === file)
            .map(({ line, column, endLine, endColumn, text }) => ({
              start: at(line, column),
              end: at(endLine, endColumn),
              text,
            }));
          edited[file] = applyEdits(files[file], edits);
        }
        const after = await reportOn(edited);
        expect(after.summary.errors).toBeLessThan(before.summary.errors);
        expect(after.summary.injections).toBeGreaterThanOrEqual(before.summary.injections);
        expect(after.notices).toEqual([]);
        fixes++;
      }
    }
    expect(fixes).toBeGreaterThan(4);
  },
);
