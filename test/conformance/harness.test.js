// The harness judges the product, so these show that it can say no.
import { expect, test } from "vitest";
import { application, readScenario } from "../support/scenarios.js";
import { readSpringGraphs } from "../support/spring-graphs.js";
import { configOf, toTypeScript } from "../support/spring-source.js";
import { compareWithCheck, compareWithRecord } from "./compare.js";
import { COMPILERS } from "./compile.js";
import { CONTAINERS, randomApp, randomApps } from "./random/index.js";
import { readGraph } from "./spring/read-graph.js";

test.each(CONTAINERS)("a seed alone decides the random applications for %s", (container) => {
  const apps = randomApps(container, { seed: 1, count: 20 });
  expect(randomApp(container, { seed: 1, number: 20 })).toEqual(apps[19]);
  expect(randomApp(container, { seed: 2, number: 20 }).files).not.toEqual(apps[19].files);
  expect(new Set(apps.map(({ files }) => JSON.stringify(files))).size).toBe(20);
});

test(
  "a wrong record, a type error and an application that cannot be started are all problems",
  { tags: "e2e" },
  async () => {
    const boots = readScenario("tsyringe/delay-in-file-evaluated-first");
    const comparisons = await compareWithRecord([
      { ...boots, outcome: "fails" },
      { ...boots, files: { ...boots.files, "src/typo.ts": "export const count: number = '';" } },
      application("tsyringe", {}, { outcome: "fails" }),
    ]);
    expect(comparisons.map(({ problem }) => problem)).toEqual([
      "outcome is boots, but fails is recorded",
      expect.stringMatching(/^does not compile: .*TS2322/),
      "not started: it has no src/main.ts",
    ]);
  },
);

test("a scenario's own commands build and start it, and their own failure is no outcome", { tags: "e2e" }, async () => {
  const own = {
    ...readScenario("tsyringe/delay-in-file-evaluated-first"),
    installs: { typescript: COMPILERS.typescript },
    builtBy: "tsc --outDir built",
    startedBy: "node built/main.js",
  };
  const comparisons = await compareWithRecord([
    own,
    { ...own, outcome: "fails", builtBy: "echo no input; exit 3" },
    { ...own, outcome: "fails", builtBy: undefined, startedBy: "no-such-runtime src/main.ts" },
  ]);
  expect(comparisons.map(({ problem }) => problem)).toEqual([
    undefined,
    expect.stringMatching(/^not started: `echo no input; exit 3` failed: no input/),
    expect.stringMatching(/^not started: `no-such-runtime src\/main.ts` failed: .*not found/),
  ]);
});

test("a check that finds no fault disagrees with a container that fails", { tags: "e2e" }, async () => {
  const silent = async () => ({ summary: { components: 2 }, findings: [] });
  const [{ problem }] = await compareWithCheck([readScenario("tsyringe/string-token-pair")], silent);
  expect(problem).toMatch(/it fails to start/);
});

test("Spring-style source is read back as the graph that it was written from", { tags: "slow" }, () => {
  for (const graph of readSpringGraphs()) {
    const read = readGraph({ "di-cycles.config.json": configOf(graph), "src/beans.ts": toTypeScript(graph) });
    expect(configOf(read) + toTypeScript(read)).toBe(configOf(graph) + toTypeScript(graph));
  }
});

test("Spring-style source that the Java harness cannot express is refused", () => {
  const source = "@Component() class Orders { @Autowired() billing!: ObjectProvider<Billing>; }";
  expect(() => readGraph({ "src/beans.ts": source })).toThrow(/src\/beans.ts: the Java harness cannot express/);
});
