import { expect, test } from "vitest";
import { check } from "../src/index.js";
import { withFolder } from "./support/files.js";
import { readScenario, scenarioNames } from "./support/scenarios.js";
import { findingsOfGraph, readSpringGraphs, springGraphProjects } from "./support/spring-graphs.js";
import { disagreement, evidence, outcomeDisagreement } from "./support/verdict.js";

const checkFiles = (files, path = "./src") => withFolder(files, (cwd) => check({ cwd, paths: [path], cache: false }));

test("every container has scenarios", () => {
  const containers = scenarioNames().map((name) => name.split("/")[0]);
  expect(containers).toEqual(
    expect.arrayContaining(["angular", "inversify", "midway", "nestjs", "spring", "tsyringe", "typedi"]),
  );
});

for (const name of scenarioNames()) {
  test(name, async () => {
    const scenario = readScenario(name);
    const report = await checkFiles(scenario.files, scenario.path);
    expect(disagreement(report, scenario), evidence(report, scenario)).toBeUndefined();
  });
}

for (const { graphs, files } of springGraphProjects(readSpringGraphs())) {
  const beans = graphs.flatMap((graph) => graph.beans).length;
  let pendingReport;
  for (const graph of graphs) {
    test(`spring/graphs.jsonl:${graph.line}`, async () => {
      const report = await (pendingReport ??= checkFiles(files));
      const findings = findingsOfGraph(report, graph);
      const about = files[`src/graph-${graph.line}.ts`];
      const shown = evidence({ findings }, { about, ...graph.spring, observed: JSON.stringify(graph.spring) });
      expect(report.summary.components).toBeGreaterThanOrEqual(beans);
      expect(outcomeDisagreement(findings, graph.spring), shown).toBeUndefined();
    });
  }
}
