import type { Report } from "../report.js";
import { printable } from "../terminal.js";
import type { Thresholds } from "../verdict.js";
import { annotationsOf } from "./annotations.js";

const COMMANDS = { error: "error", warning: "warning", info: "notice" };

/** GitHub Actions' workflow commands. */
export function formatGithub(report: Report, thresholds: Thresholds): string {
  const commands = annotationsOf(report, thresholds).map(({ name, severity, file, line, column, message, details }) => {
    const properties = `file=${escapeProperty(printable(file))},line=${line},col=${column},title=di-cycles ${name}`;
    return `::${COMMANDS[severity]} ${properties}::${escapeData([message, ...details].join("\n"))}`;
  });
  return commands.map((command) => `${command}\n`).join("");
}

function escapeData(text: string): string {
  return text.replace(/[%\r\n]/g, encodeURIComponent);
}

function escapeProperty(text: string): string {
  return text.replace(/[%\r\n:,]/g, encodeURIComponent);
}
