import type { Report } from "./report.js";
import type { TextOptions } from "./text.js";
import type { Thresholds } from "./verdict.js";

type FormatOptions = TextOptions & Thresholds;

type Formatter = (report: Report, options: FormatOptions) => string;

const FORMATTERS = {
  text: async () => (await import("./text.js")).formatText,
  json: async () => (await import("./json.js")).formatJson,
  sarif: async () => (await import("./ci/sarif.js")).formatSarif,
  github: async () => (await import("./ci/github.js")).formatGithub,
  gitlab: async () => (await import("./ci/gitlab.js")).formatGitlab,
  junit: async () => (await import("./ci/junit.js")).formatJunit,
  markdown: async () => (await import("./markdown/markdown.js")).formatMarkdown,
} satisfies Record<string, () => Promise<Formatter>>;

export type Format = keyof typeof FORMATTERS;
export const FORMATS = Object.keys(FORMATTERS) as Format[];

/** Loads only the formatter that is asked for. */
export async function formatReport(format: Format, report: Report, options: FormatOptions): Promise<string> {
  const formatter: Formatter = await FORMATTERS[format]();
  return formatter(options.quiet ? errorsOnly(report) : report, options);
}

/** The report as `--quiet` shows it. The summary still counts everything. */
function errorsOnly(report: Report): Report {
  return {
    ...report,
    findings: report.findings.filter(({ severity }) => severity === "error"),
    since: report.since && { ...report.since, gone: [] },
    causes: report.causes?.filter(({ id }) =>
      report.findings.some(({ cause, severity }) => cause === id && severity === "error"),
    ),
    reminders: [],
    cautions: [],
  };
}
