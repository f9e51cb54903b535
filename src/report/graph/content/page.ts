import { basename, dirname } from "node:path";
import type { Analysis } from "../../../analysis/analyse.js";
import { InputError } from "../../../base/input-error.js";
import { plural } from "../../../base/phrases.js";
import { drawGraph, type DrawnGraph, type GraphOptions } from "../../../explain/graph/draw.js";
import { Places } from "../../places.js";
import type { Report } from "../../report.js";
import { place, printable } from "../../terminal.js";
import type { PageData } from "../page-data.js";
import { pageFinding } from "./findings.js";
import { pageGraph } from "./graphs.js";
import { NodeIndex, type PageSource } from "./node-index.js";
import { pageTangles } from "./tangles.js";

/** All that the page shows. `graph` is the level that was asked for. */
export function pageData(graph: DrawnGraph, report: Report, analysis: Analysis, options: GraphOptions): PageData {
  const { workspace } = analysis.sources.project;
  const others = atOtherLevel(analysis, options);
  const source = { analysis, places: new Places(workspace), nodes: new NodeIndex([graph, ...others]) };
  const inView = new Set(graph.nodes.flatMap(({ findings }) => findings));
  const isFocused = options.focus !== undefined;
  const findings = analysis.findings.flatMap((finding, id) =>
    !isFocused || inView.has(id) ? [pageFinding(finding, id, source)] : [],
  );
  const flags = flagsOf(options);
  const [folder] = analysis.scope.folders;
  const manifest = folder && workspace.findUp(folder, "package.json");
  return {
    title: printable(basename(manifest ? dirname(manifest) : (folder ?? ""))),
    summary: `${plural(report.summary.files, "file")}, ${plural(report.summary.injections, "injection")}`,
    filter: flags ? { flags, findingsLeftOut: analysis.findings.length - findings.length } : undefined,
    applications: applicationsOf(source),
    findings,
    graphs: [pageGraph(graph, source), ...others.map((other) => pageGraph(other, source))],
    tangles: pageTangles(source).filter(({ nodes }) => !isFocused || nodes.some(({ node }) => node)),
    gaps: [
      ...report.unresolved.map((each) => ({ place: place(each), text: printable(each.reason) })),
      ...report.notices.map((each) => ({ place: place(each), text: printable(each.message) })),
    ],
  };
}

function atOtherLevel(analysis: Analysis, options: GraphOptions): DrawnGraph[] {
  try {
    return [drawGraph(analysis, { ...options, level: options.level === "module" ? "component" : "module" })];
  } catch (error) {
    // A folder can be the focus at module level only, and a missing token at component level only.
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** The flags that leave a part of the graph out. */
function flagsOf({ focus, cyclesOnly, depth }: GraphOptions): string {
  const flags = [
    focus !== undefined && `--focus ${focus}`,
    cyclesOnly && "--cycles-only",
    depth !== undefined && `--depth ${depth}`,
  ];
  return printable(flags.filter(Boolean).join(" "));
}

/** Each application by its entry point. One entry point may start several, which then need more to their names. */
function applicationsOf({ analysis, places }: PageSource): PageData["applications"] {
  const applications = analysis.contexts.map(({ application }) => application);
  return applications.map((application) => {
    const { entry, components, requests, wording } = application;
    const siblings = applications.filter((other) => other.entry === entry);
    const root = requests.find(({ component }) => component.kind === "module")?.component.name;
    const which = `, ${siblings.indexOf(application) + 1} of ${siblings.length}: ${root ?? wording.title}`;
    const name = entry === undefined ? "code that no entry point starts" : places.path(entry);
    return { name: printable(siblings.length > 1 ? name + which : name), size: components.length };
  });
}
