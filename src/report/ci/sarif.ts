import { VERSION } from "../../base/version.js";
import { RULES } from "../../rules/summaries.js";
import { formatJson } from "../json.js";
import { judgedLine } from "../judged.js";
import type { Location, Report, ReportedFinding, ReportedStep } from "../report.js";
import { printable } from "../terminal.js";
import type { Thresholds } from "../verdict.js";
import { annotationsOf, describeStep, inRepository, type CiAnnotation } from "./annotations.js";

const LEVELS = { error: "error", warning: "warning", info: "note" };

/** GitHub code scanning refuses a file that has more. */
const MOST_RESULTS = 25_000;
const MOST_STEPS_IN_RESULT = 10_000;

/** SARIF 2.1.0. Findings and their causes are results, and notices, reminders and cautions are notifications. */
export function formatSarif(report: Report, thresholds: Thresholds): string {
  const annotations = annotationsOf(report, thresholds);
  const rules = RULES.map(({ name, summary }) => ({
    id: name,
    shortDescription: { text: summary },
    fullDescription: { text: summary },
    help: { text: `${summary} "di-cycles explain <component>" replays the creation step by step.` },
  }));
  const toolExecutionNotifications = annotations
    .filter(({ finding }) => !finding)
    .map((each) => ({
      descriptor: { id: each.name },
      level: LEVELS[each.severity],
      message: messageOf(each.message),
      locations: [locationOf(each)],
    }));
  const cautions = report.cautions.map(({ kind, message }) => ({
    descriptor: { id: kind },
    level: "warning",
    message: messageOf(printable(message)),
  }));
  const run = {
    tool: { driver: { name: "di-cycles", version: VERSION, semanticVersion: VERSION, rules } },
    invocations: [
      { executionSuccessful: true, toolExecutionNotifications: [...toolExecutionNotifications, ...cautions] },
    ],
    properties: { judged: judgedLine(report) },
    columnKind: "utf16CodeUnits",
    results: annotations
      .flatMap((each) => (each.finding ? resultOf(report, each, each.finding) : []))
      .slice(0, MOST_RESULTS),
  };
  return formatJson({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] });
}

function resultOf(report: Report, annotation: CiAnnotation, { path, otherPaths = [] }: ReportedFinding): object {
  const { name, severity, message, details, fingerprint, related } = annotation;
  const paths = [path, ...otherPaths].filter((steps) => steps.length > 0);
  const stepOf = (step: ReportedStep): object => ({
    location: { ...locationOf(inRepository(report, step)), message: messageOf(describeStep(report, step)) },
  });
  const mostSteps = Math.floor(MOST_STEPS_IN_RESULT / paths.length);
  return {
    ruleId: name,
    ruleIndex: RULES.findIndex((rule) => rule.name === name),
    level: LEVELS[severity],
    message: messageOf([message, ...details].join("\n")),
    locations: [locationOf(annotation)],
    relatedLocations:
      related.length > 0
        ? related.map((each, id) => ({ id, ...locationOf(each), message: messageOf(each.message) }))
        : undefined,
    // GitHub's upload action computes `primaryLocationLineHash` itself, and warns of any other value there.
    partialFingerprints: { "diCycles/v1": fingerprint },
    codeFlows: paths.map((steps) => ({ threadFlows: [{ locations: steps.slice(0, mostSteps).map(stepOf) }] })),
  };
}

function locationOf({ file, line, column, endLine, endColumn }: Location): object {
  const uri = file.split("/").map(encodeURIComponent).join("/");
  // An empty range would be drawn as an insertion point. With no end, the region runs to the end of its line.
  const isEmpty = endLine === line && endColumn === column;
  return {
    physicalLocation: {
      artifactLocation: { uri, uriBaseId: "%SRCROOT%" },
      region: { startLine: line, startColumn: column, ...(!isEmpty && { endLine, endColumn }) },
    },
  };
}

/** Even in plain text, SARIF reads `{0}` as a placeholder and `[text](target)` as a link. */
function messageOf(text: string): { text: string } {
  const unlinked = text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text;
  return { text: unlinked.replace(/[{}]/g, "$&$&") };
}
