import type { Location, Report } from "../report.js";
import { printable } from "../terminal.js";
import type { Thresholds } from "../verdict.js";
import { annotationsOf } from "./annotations.js";

const COMMANDS = { error: "error", warning: "warning", info: "notice" };

/** GitHub Actions' workflow commands. */
export function formatGithub(report: Report, thresholds: Thresholds): string {
  const commands = annotationsOf(report, thresholds).map((each) => {
    const properties = `file=${escapeProperty(printable(each.file))},${rangeOf(each)},title=di-cycles ${each.name}`;
    return `::${COMMANDS[each.severity]} ${properties}::${escapeData([each.message, ...each.details].join("\n"))}\n`;
  });
  const cautions = report.cautions.map(
    ({ kind, message }) => `::notice title=di-cycles ${kind}::${escapeData(printable(message))}\n`,
  );
  return [...commands, ...cautions].join("");
}

/** GitHub takes columns only for a range within one line. */
function rangeOf({ line, column, endLine, endColumn }: Location): string {
  if (endLine !== line) return `line=${line},endLine=${endLine}`;
  return `line=${line},col=${column},endLine=${endLine},endColumn=${endColumn}`;
}

function escapeData(text: string): string {
  return text.replace(/[%\r\n]/g, encodeURIComponent);
}

function escapeProperty(text: string): string {
  return text.replace(/[%\r\n:,]/g, encodeURIComponent);
}
