// @module-tag slow
import { expect, test } from "vitest";
import { checkFiles } from "./support/check.js";
import { findingsOfGraph, readSpringGraphs, springGraphProjects } from "./support/spring-graphs.js";
import { evidence, outcomeDisagreement } from "./support/verdict.js";

for (const { graphs, files } of springGraphProjects(readSpringGraphs())) {
  const beans = graphs.flatMap((graph) => graph.beans).length;
  let pendingReport;
  for (const graph of graphs) {
    test(`spring/graphs.jsonl:${graph.line}`, async () => {
      const report = await (pendingReport ??= checkFiles(files, { paths: ["./src"] }));
      const findings = findingsOfGraph(report, graph);
      const about = files[`src/graph-${graph.line}.ts`];
      const shown = evidence({ findings }, { about, ...graph.spring, observed: JSON.stringify(graph.spring) });
      expect(report.summary.components).toBeGreaterThanOrEqual(beans);
      expect(outcomeDisagreement(findings, graph.spring), shown).toBeUndefined();
    });
  }
}
