// fixtures/spring/graphs.jsonl: random bean graphs, each with what real Spring did in `spring`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { FIXTURES, application } from "./scenarios.js";
import { configOf, toTypeScript } from "./spring-source.js";

export function readSpringGraphs() {
  return readFileSync(join(FIXTURES, "spring/graphs.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((text, index) => ({ ...JSON.parse(text), line: index + 1 }));
}

/** Graphs with the same options share one project, a file each, so that one check covers hundreds. */
export function springGraphProjects(graphs) {
  return [...new Set(graphs.map(configOf))].map((config) => {
    const members = graphs.filter((graph) => configOf(graph) === config);
    const sources = members.map((graph) => [`src/graph-${graph.line}.ts`, toTypeScript(graph, `_${graph.line}`)]);
    const { files } = application("spring", { "di-cycles.config.json": config, ...Object.fromEntries(sources) });
    return { graphs: members, files };
  });
}

/** The findings of a shared project that concern one of its graphs. */
export function findingsOfGraph(report, { line }) {
  return report.findings.filter(({ components }) => components.some((name) => name.endsWith(`_${line}`)));
}
