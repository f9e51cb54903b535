import { InvalidArgumentError, Option, type Command } from "commander";
import { InputError } from "../base/input-error.js";
import type { CheckOptions } from "../analysis/scope/options.js";
import { check } from "../analyzer/check.js";
import { plural } from "../base/phrases.js";
import type { Report } from "../report/report.js";
import { formatReport, FORMATS, type Format } from "../report/formats.js";
import { judgedLines } from "../report/judged.js";
import { verdictOn, type Thresholds } from "../report/verdict.js";
import { SEVERITIES } from "../rules/finding.js";
import { usesColor } from "./color.js";
import { EXIT } from "./exit-status.js";
import { addFixFlags, runFixes, type FixFlags } from "./fix.js";
import { addScopeFlags, scopeOptions, type ScopeFlags } from "./scope-flags.js";
import { tell } from "./tell.js";
import { isTestFile } from "../workspace/test-files.js";

interface CheckFlags extends ScopeFlags, FixFlags, Omit<Thresholds, "strict"> {
  format: Format;
  output?: string;
  strict?: boolean;
  quiet?: boolean;
  verbose?: boolean;
  baseline?: string | false;
  updateBaseline?: boolean;
  staged?: boolean;
  since?: string;
  watch?: boolean;
  allowEmpty?: boolean;
}

const EXAMPLES = `
Examples:
  di-cycles check ./src                     check a folder
  di-cycles check --fix                     make the edits that are proved to remove the errors
  di-cycles check --update-baseline         accept today's findings; later runs show only new ones
  di-cycles check --tests                   check the containers that specs build too
  di-cycles check --staged                  check what is about to be committed
  di-cycles check --since origin/main       report only what this branch has brought
  di-cycles check --fail-on info            fail on every cycle, even one that the container survives
  di-cycles check --format github           annotate a pull request
  di-cycles check --format sarif --output di-cycles.sarif

Exit status: 0 passed, 1 failed, 2 could not check.`;

export function addCheckCommand(program: Command): void {
  const command = program
    .command("check")
    .description("give the container's verdict on every cycle")
    .argument("[paths...]", "folders, or files that stand for their project (default: the current folder)")
    .addOption(new Option("--format <format>", "how to print the report").choices(FORMATS).default("text"))
    .option("--output <file>", "write the report to this file, and print the text report")
    .addOption(
      new Option("--fail-on <severity>", "fail at this severity or above").choices(SEVERITIES).default("error"),
    )
    .option("--max-warnings <count>", "fail on more warnings than this; -1 sets no limit", parseLimit, -1)
    .option("--strict", "fail if anything could not be read or resolved")
    .option("--quiet", "report errors only")
    .option("--verbose", "draw resolvable cycles in full, and list what was not resolved")
    .option("--baseline <file>", "use this baseline, not di-cycles.baseline.json")
    .option("--no-baseline", "report what the baseline accepts too")
    .addOption(
      new Option("--update-baseline", "accept all that is found, in the baseline").conflicts(["staged", "since"]),
    )
    .option("--staged", "check what git's index holds, not the working tree")
    .option("--since <ref>", "report only what is new since the merge base with this git ref")
    .addOption(
      new Option("--watch", "check again after each change").conflicts([
        "staged",
        "updateBaseline",
        "fix",
        "fixDryRun",
      ]),
    )
    .option("--allow-empty", "pass when no components are found")
    .addHelpText("after", EXAMPLES);
  addScopeFlags(addFixFlags(command)).action(runCheckCommand);
}

function parseLimit(text: string): number {
  if (!/^(?:-1|\d+)$/.test(text)) throw new InvalidArgumentError("It must be a whole number, or -1.");
  return Number(text);
}

async function runCheckCommand(paths: string[], flags: CheckFlags): Promise<void> {
  const { allowEmpty, baseline, staged, since } = flags;
  const options = { ...scopeOptions(paths, flags), allowEmpty, baseline, staged, since };
  if (flags.watch) return (await import("./watch.js")).watch(options, (report) => present(report, flags));
  const fixed = await runFixes(options, flags);
  if (flags.updateBaseline) await writeBaseline(options);
  const report = await check(options);
  if (!report.specs && flags.tests === undefined && !flags.quiet && paths.some(isTestFile))
    tell('a spec is checked only with --tests, or with `"tests": true` in the config');
  // A dry run has printed its diff. Nothing has changed, so the status is that of the files as they are.
  if (flags.fixDryRun)
    process.exitCode = verdictOn(report, { strict: false, ...flags }).fails ? EXIT.findings : EXIT.passed;
  else await present(fixed ? { ...report, fixed } : report, flags);
}

async function writeBaseline(options: CheckOptions): Promise<void> {
  if (options.baseline === false) throw new InputError("--update-baseline cannot be used with --no-baseline");
  const { withAnalyzer } = await import("../analyzer/analyzer.js");
  const written = await withAnalyzer(options, (analyzer) => analyzer.updateBaseline());
  for (const { file, entries } of written) tell(`${file} now accepts ${plural(entries, "finding")}`);
}

/** Prints a report, writes it where the flags say, and sets the exit status. */
async function present(report: Report, flags: CheckFlags): Promise<void> {
  const { format, output, failOn, maxWarnings, quiet, strict = false, verbose = false } = flags;
  const options = { failOn, maxWarnings, quiet, strict, verbose, color: false };
  const { fails, causes } = verdictOn(report, options);
  process.exitCode = fails ? EXIT.findings : EXIT.passed;
  // The file comes first: a reader that closes the pipe ends the process.
  if (output !== undefined) {
    const { writeFileSafely } = await import("../workspace/fs/write-file.js");
    writeFileSafely(output, await formatReport(format, report, options));
  }
  process.stdout.write(
    await formatReport(output === undefined ? format : "text", report, { ...options, color: usesColor() }),
  );
  // These two formats have no place for what was judged, and so it goes to the job's log.
  const isBare = output === undefined && (format === "gitlab" || format === "github");
  if (isBare && !quiet) for (const line of judgedLines(report)) tell(line);
  for (const cause of causes) tell(cause);
}
