import { posix } from "node:path";
import { plural } from "../../base/phrases.js";
import type { Fix } from "../../rules/fix.js";
import { blocksOf, ownRemedyOf, type FindingBlock } from "../finding-blocks.js";
import { judgedLine, sinceLine, specsLine } from "../judged.js";
import type { Location, Report, ReportedFinding } from "../report.js";
import { extentOf, findingCounts } from "../summary.js";
import { joinBlocks } from "../terminal.js";
import { verdictOn, type Thresholds } from "../verdict.js";
import { drawCycles } from "./drawing.js";
import { code, fenced, prose } from "./escape.js";

/** GitHub refuses a comment of more than 65,536 characters. This leaves room for what a workflow adds. */
const MOST_BYTES = 60_000;
const ITEMS_SHOWN = 10;
const DIFF_LINES_SHOWN = 80;
const MOST_DRAWINGS = 10;

type Options = Thresholds & { verbose?: boolean; quiet?: boolean };

/** Paragraphs, each as its lines. */
type Section = string[][];

/** For a pull request's comment or a job's summary. Paths start from the root of the repository. */
export function formatMarkdown(report: Report, options: Options): string {
  if (report.skipped) return `## di-cycles: passed\n\nNothing to check: ${prose(report.skipped)}.\n`;
  const page = new MarkdownReport(report, options);
  const isListed = ({ severity, rule }: ReportedFinding): boolean =>
    severity === "info" && !options.verbose && !(report.since && rule === "resolvable-cycle");
  const blocks = blocksOf({ ...report, findings: report.findings.filter((finding) => !isListed(finding)) });
  const { notices, reminders, unresolved, cautions, since, fixed = [] } = report;
  const unanswered = options.strict || options.verbose || since ? unresolved : [];
  const sections = [
    page.list(
      "Cautions",
      cautions.map(({ message }) => prose(message)),
    ),
    ...blocks.map((block, index) => page.block(block, index < MOST_DRAWINGS)),
    page.list(
      "Fixed",
      fixed.map(({ message }) => prose(message)),
    ),
    page.list(
      "Gone",
      (since?.gone ?? []).map(({ rule, message }) => `${code(rule)}: ${prose(message)}`),
    ),
    page.list(
      "Cycles and hints",
      report.findings.filter(isListed).map((each) => page.item(each, each.message)),
    ),
    page.list(
      "Not resolved",
      unanswered.map((each) => page.item(each, each.reason)),
    ),
    page.list(
      "Notices",
      [...notices, ...reminders].map((each) => page.item(each, each.message)),
    ),
  ];
  return fitted(
    page.verdict(),
    sections.filter(({ length }) => length > 0),
    page.footer(),
  );
}

/** A section that does not fit is left out whole, so that no cut leaves a code fence open. */
function fitted(opening: Section, sections: Section[], closing: Section): string {
  const sizeOf = (section: Section): number => Buffer.byteLength(joinBlocks(section)) + 1;
  let room = MOST_BYTES - sizeOf([...opening, ...closing]);
  const shown: Section[] = [];
  for (const section of sections) {
    const size = sizeOf(section);
    if (size > room) continue;
    shown.push(section);
    room -= size;
  }
  const rest = sections.length - shown.length;
  const note =
    rest > 0
      ? [`… and ${plural(rest, "more section")}, for which there is no room. \`di-cycles check\` prints all.`]
      : [];
  return joinBlocks([...opening, ...shown.flat(), note, ...closing]);
}

class MarkdownReport {
  constructor(
    private readonly report: Report,
    private readonly options: Options,
  ) {}

  verdict(): Section {
    const { report, options } = this;
    const { fails, causes } = verdictOn(report, options);
    const counts = options.quiet ? plural(report.summary.errors, "error") : findingCounts(report);
    const scope = report.since ? `New since ${code(report.since.ref)}: ` : "";
    return [
      [`## di-cycles: ${fails ? "failed" : "passed"}`],
      [`${scope}**${counts}** ${extentOf(report)}.`],
      causes.slice(0, ITEMS_SHOWN).map((cause) => `- ${prose(cause)}`),
    ];
  }

  block({ first, others, cause }: FindingBlock, isDrawn: boolean): Section {
    const { severity, rule, explanation, assumption, fix, noFix, advice } = first;
    const drawing = isDrawn ? drawCycles(first, cause) : [];
    const sufferers = [first, ...others].map((each) => {
      const remedy = each === first ? undefined : ownRemedyOf(each, first);
      const words = [
        each.severity !== severity && `${each.severity}:`,
        `${each.message}.`,
        each.test && `It fails "${each.test.name}".`,
        remedy,
      ];
      return this.item(each, words.filter(Boolean).join(" "));
    });
    return [
      [`### ${severity} ${code(rule)}: ${prose((cause ?? first).message)}`],
      ...(cause ? this.#line(cause) : []),
      cause || first.test ? this.#limited(sufferers) : [this.#place(first)],
      drawing.length > 0 ? fenced("mermaid", drawing) : [],
      ...[explanation, assumption?.text, noFix?.text].map((text) => (text ? [prose(text)] : [])),
      ...(fix
        ? this.#fix(fix)
        : advice
          ? [[`**Suggestion:** ${prose(advice.text)}.`], ...(cause ? [] : this.#line(advice))]
          : []),
    ];
  }

  list(title: string, items: string[]): Section {
    return items.length > 0 ? [[`### ${title}`], this.#limited(items)] : [];
  }

  item(at: Location, message: string): string {
    return `${this.#place(at)}: ${prose(message)}`;
  }

  footer(): Section {
    const lines = [judgedLine(this.report), ...specsLine(this.report), ...sinceLine(this.report)];
    return [["---"], [lines.map(prose).join(" ")]];
  }

  #fix({ steps, diff }: Fix): Section {
    const lines = diff.trimEnd().split(/\r?\n/);
    const rest = lines.length - DIFF_LINES_SHOWN;
    return [
      ["**Fix**, which a new simulation has proved. `di-cycles check --fix` makes it:"],
      this.#limited(steps.map((step) => this.item(step, step.text))),
      fenced("diff", lines.slice(0, DIFF_LINES_SHOWN)),
      rest > 0 ? [`… and ${plural(rest, "more line")}, which \`--fix-dry-run\` prints.`] : [],
    ];
  }

  #line(at: Partial<Location> & { source?: string }): Section {
    return at.source?.trim() ? [[`${this.#place(at)}:`], fenced("ts", [at.source.trim()])] : [];
  }

  #limited(items: string[]): string[] {
    const rest = items.length - ITEMS_SHOWN;
    return [...items.slice(0, ITEMS_SHOWN), ...(rest > 0 ? [`… and ${rest} more`] : [])].map((item) => `- ${item}`);
  }

  #place({ file = "", line }: Partial<Location>): string {
    return code(`${posix.join(this.report.directory, file)}:${line}`);
  }
}
