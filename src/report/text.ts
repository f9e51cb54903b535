import { Chalk, type ChalkInstance } from "chalk";
import { firstFew, plural } from "../base/phrases.js";
import { CYCLES_LISTED } from "../graph/cycles.js";
import { drawPath } from "./draw-path.js";
import { adviceSentence, badgeOf, excerptLines } from "./finding-text.js";
import { appliedFixLines, fixLines } from "./fix-text.js";
import { judgedLine, sinceLine, specsLine } from "./judged.js";
import type { Location, Report, ReportedDoubt, ReportedFinding, ReportedSince, ReportedStep } from "./report.js";
import { extentOf, findingCounts } from "./summary.js";
import { joinBlocks, place, printable, wrap } from "./terminal.js";
import { blocksOf, ownRemedyOf, whereElse, type FindingBlock } from "./finding-blocks.js";

export interface TextOptions {
  color: boolean;
  /** Draws resolvable cycles too, and lists all that was not resolved. */
  verbose: boolean;
  /** Counts only errors, and prints nothing for a report that lists nothing. */
  quiet?: boolean;
  /** Lists what was not resolved, since it fails the run. */
  strict?: boolean;
}

const CYCLES_SHOWN = 3;
const DOUBTS_SHOWN = 2;
const PLACES_SHOWN = 30;
const ENTRIES_SHOWN = 3;
const HINTS_SHOWN = 2;
const REMARKS_SHOWN = 10;
const BRIEF_FINDINGS_SHOWN = 20;

export function formatText(report: Report, { color, verbose, quiet = false, strict = false }: TextOptions): string {
  const unresolved = verbose || strict ? report.unresolved : [];
  if (report.skipped && !(strict && unresolved.length > 0))
    return verbose ? `Nothing to check: ${report.skipped}.\n` : "";
  if (quiet && report.findings.length + report.notices.length + unresolved.length === 0) return "";
  const chalk = new Chalk({ level: color ? 1 : 0 });
  const text = new TextReport(chalk, verbose, report.applications);
  // A reviewer has come for the new cycles, so with `--since` they are drawn.
  const isBrief = ({ severity, advice, rule }: ReportedFinding): boolean =>
    severity === "info" && !verbose && !advice && !(report.since && rule === "resolvable-cycle");
  const folded = verbose ? [] : foldedHints(report.findings);
  const listed = report.findings.filter((finding) => !folded.some((hints) => hints.includes(finding)));
  const blocks = [
    report.fixed ? appliedFixLines(report.fixed, chalk) : [],
    ...blocksOf({ ...report, findings: listed.filter((finding) => !isBrief(finding)) }).map((block) =>
      text.block(block),
    ),
    text.limited(
      listed.filter(isBrief).map((finding) => text.brief(finding)),
      BRIEF_FINDINGS_SHOWN,
    ),
    folded.flatMap((hints) => text.folded(hints)),
    text.tangleTip(report.findings),
    text.gone(report.since?.gone ?? []),
    text.remarks(unresolved.map((each) => ["unresolved", each, each.reason, each.doubts])),
    text.remarks(report.notices.map((each) => ["notice", each, each.message])),
    text.remarks(report.reminders.map((each) => [each.kind, each, each.message])),
    ...report.cautions.map(({ message }) => text.caution(message)),
    text.summary(report, { quiet, strict }),
  ];
  return joinBlocks(blocks);
}

/** The hints of each rule that has too many to list. Resolvable cycles are what the user came for, and are no hints. */
function foldedHints(findings: ReportedFinding[]): ReportedFinding[][] {
  const hints = findings.filter(({ severity, rule }) => severity === "info" && rule !== "resolvable-cycle");
  const rules = [...new Set(hints.map(({ rule }) => rule))];
  return rules.map((rule) => hints.filter((each) => each.rule === rule)).filter(({ length }) => length > HINTS_SHOWN);
}

class TextReport {
  constructor(
    private readonly chalk: ChalkInstance,
    private readonly verbose: boolean,
    private readonly applications: Report["applications"],
  ) {}

  /** The cause, the first finding in full, and the others in a line or two. A remedy for them all comes last. */
  block(block: FindingBlock): string[] {
    const { first, others, cause } = block;
    const isOwnHeadline = cause && cause.message !== first.message;
    const remedy = [
      first.noFix ? this.#paragraph(first.noFix.text) : [],
      first.fix ? fixLines(first.fix, this.chalk, this.verbose) : this.#advice(first),
    ];
    const isOneRemedy = !others.some((each) => ownRemedyOf(each, first));
    const paragraphs = [
      isOwnHeadline ? excerptLines(cause, this.chalk) : [],
      isOwnHeadline ? this.#paragraph(`${first.message}:`) : [],
      ...this.#account(first),
      ...(isOneRemedy ? [this.#others(block), ...remedy] : [...remedy, this.#others(block)]),
    ];
    return [
      this.#headline({ ...first, message: (cause ?? first).message }),
      ...paragraphs.filter((lines) => lines.length > 0).flatMap((lines) => ["", ...lines]),
    ];
  }

  #others({ first, others }: FindingBlock): string[] {
    if (others.length === 0) return [];
    const entries = others.map((each) => {
      const isAlike = each.rule === first.rule && each.severity === first.severity;
      const cells = [
        place(each),
        !isAlike && badgeOf(each, this.chalk),
        each.message !== first.message && printable(each.message),
        each.test && this.chalk.dim(printable(each.test.name)),
      ];
      const remedy = ownRemedyOf(each, first);
      return [
        `    ${cells.filter(Boolean).join("  ")}`,
        ...(this.verbose ? this.#account(each).flatMap((lines) => lines.map((line) => `    ${line}`)) : []),
        ...(remedy ? [`      ${printable(remedy)}`] : []),
      ];
    });
    return [`  The same cause is in ${whereElse(first, others)}:`, ...this.limited(entries, PLACES_SHOWN, "    ")];
  }

  /** The paragraphs that draw a finding, and tell what the container does. */
  #account(finding: ReportedFinding): string[][] {
    const { explanation, assumption, tangle } = finding;
    const paths = [finding.path, ...(finding.otherPaths ?? [])];
    const shown = this.verbose ? paths : paths.slice(0, CYCLES_SHOWN);
    const size =
      tangle && `${plural(tangle.components, "component")} and ${plural(tangle.injections, "injection")} are involved.`;
    return [
      finding.test ? [`  ${place(finding)}  ${printable(finding.test.name)}`] : [],
      size ? this.#paragraph(`${size} ${shown.length > 1 ? "The shortest cycles" : "The shortest cycle"}:`) : [],
      ...shown.map((path) => drawPath(path, this.chalk, this.verbose)),
      this.#omittedCycles(paths.length, shown.length),
      [
        ...(explanation ? this.#paragraph(explanation) : []),
        ...(assumption ? this.#paragraph(assumption.text) : []),
        ...this.#doubts(finding.otherDoubts, 0),
        ...this.#entries(finding),
      ],
    ];
  }

  brief(finding: ReportedFinding): string[] {
    const headline = `${this.#headline(finding)}  ${this.chalk.dim(place(finding))}`;
    if (!finding.tangle) return [headline];
    const chain = (path: ReportedStep[]): string => {
      const names = path.map(({ from }) => from);
      return printable([...(names.length > 8 ? [...names.slice(0, 7), "…"] : names), names[0]].join(" → "));
    };
    return [
      headline,
      ...[finding.path, ...(finding.otherPaths ?? [])].slice(0, CYCLES_SHOWN).map((path) => `  ${chain(path)}`),
    ];
  }

  folded(hints: ReportedFinding[]): string[] {
    const first = hints[0]!;
    const rest = hints.slice(1);
    const files = plural(new Set(rest.map(({ file }) => file)).size, "file");
    return [
      `${this.#headline(first)}  ${this.chalk.dim(place(first))}`,
      this.chalk.dim(`  … and ${rest.length} more like it in ${files}, which --verbose lists`),
    ];
  }

  tangleTip(findings: ReportedFinding[]): string[] {
    if (!findings.some(({ tangle }) => tangle)) return [];
    return [this.chalk.dim("`di-cycles untangle` finds the few injections that hold a tangle together.")];
  }

  gone(faults: ReportedSince["gone"]): string[] {
    const { green } = this.chalk;
    const lines = faults.map(({ rule, message }) => [`${green.bold("gone")} ${green(rule)}  ${printable(message)}`]);
    return this.limited(lines, REMARKS_SHOWN);
  }

  caution(message: string): string[] {
    const [first = "", ...rest] = wrap(`caution ${printable(message)}`);
    return [first.replace("caution", this.chalk.yellow.bold("caution")), ...rest.map((line) => `  ${line}`)];
  }

  remarks(remarks: [kind: string, location: Location, message: string, doubts?: ReportedDoubt[]][]): string[] {
    const lines = remarks.map(([kind, at, message, doubts]) => [
      `${this.chalk.magenta(kind)} ${place(at)}  ${printable(message)}`,
      ...this.#doubts(doubts, 1),
    ]);
    return this.limited(lines, REMARKS_SHOWN);
  }

  /** A large application can have dozens of doubts for one token, so `explain` alone lists them all. */
  #doubts(doubts: ReportedDoubt[] = [], fewest: number): string[] {
    const shown = doubts.slice(0, this.verbose ? DOUBTS_SHOWN : fewest);
    const more = `${plural(doubts.length - shown.length, "more doubt")} may supply it too, which \`di-cycles explain\` lists.`;
    return [...shown.map(({ text }) => text), ...(doubts.length > shown.length ? [more] : [])].flatMap((text) =>
      this.#paragraph(text),
    );
  }

  limited(entries: string[][], most: number, indent = ""): string[] {
    if (this.verbose || entries.length <= most) return entries.flat();
    return [
      ...entries.slice(0, most).flat(),
      this.chalk.dim(`${indent}… and ${entries.length - most} more, which --verbose lists`),
    ];
  }

  summary(report: Report, { quiet, strict }: Pick<TextOptions, "quiet" | "strict">): string[] {
    const { errors, warnings, unresolved } = report.summary;
    const paint =
      errors > 0 ? this.chalk.red : warnings + report.cautions.length > 0 ? this.chalk.yellow : this.chalk.green;
    const line = `${paint.bold(quiet ? plural(errors, "error") : findingCounts(report))} ${extentOf(report)}`;
    const lines = [
      ...[judgedLine(report, this.verbose), ...specsLine(report), ...sinceLine(report)].map((each) =>
        this.chalk.dim(each),
      ),
      line,
    ];
    return unresolved > 0 && !this.verbose && !strict
      ? [...lines, this.chalk.dim("--verbose lists what was not resolved, and why.")]
      : lines;
  }

  #headline(finding: ReportedFinding): string {
    const message = printable(finding.message);
    return `${badgeOf(finding, this.chalk)}  ${finding.severity === "info" ? message : this.chalk.bold(message)}`;
  }

  #omittedCycles(listed: number, shown: number): string[] {
    const isCut = listed >= CYCLES_LISTED;
    if (listed === shown)
      return isCut ? [this.chalk.dim(`  … the list ends at ${listed} cycles; there may be more`)] : [];
    return [
      this.chalk.dim(
        `  … and ${isCut ? "at least " : ""}${plural(listed - shown, "more cycle")}, which --verbose shows`,
      ),
    ];
  }

  #paragraph(text: string): string[] {
    return wrap(printable(text)).map((line) => `  ${line}`);
  }

  /** The entry points matter only where some of the container's do not have the finding. */
  #entries({ entries, container, test }: ReportedFinding): string[] {
    const isSpared = this.applications.some(
      (each) => each.container === container && each.entry && !entries.includes(each.entry),
    );
    if (entries.length === 0 || !isSpared || test) return [];
    return this.#paragraph(`Only when started from ${firstFew(entries, this.verbose ? Infinity : ENTRIES_SHOWN)}.`);
  }

  #advice({ advice, test }: ReportedFinding): string[] {
    if (!advice) return [];
    // A stub is there to be copied, so it stays on one line.
    const [first = "", ...rest] = test
      ? [`  ${printable(adviceSentence(advice))}`]
      : this.#paragraph(adviceSentence(advice));
    return [first.replace(/\w+:/, (label) => this.chalk.bold(label)), ...rest, ...excerptLines(advice, this.chalk)];
  }
}
