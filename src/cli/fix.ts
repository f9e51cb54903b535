import { InvalidArgumentError, Option, type Command } from "commander";
import type { CheckOptions } from "../analysis/scope/options.js";
import { InputError } from "../base/input-error.js";
import { describeLimit } from "../base/limits.js";
import { plural } from "../base/phrases.js";
import { printable } from "../report/terminal.js";
import { RULE_NAMES } from "../rules/finding.js";
import type { AppliedFix } from "../rules/fix.js";
import { signalsDelivered } from "../workspace/fs/signals.js";
import { tell } from "./tell.js";

export interface FixFlags {
  fix?: boolean;
  fixDryRun?: boolean;
  fixType?: string[];
}

const FIX_TYPES = ["error", ...RULE_NAMES.filter((rule) => rule !== "resolvable-cycle")];

export function addFixFlags(command: Command): Command {
  return command
    .addOption(
      new Option("--fix", "make the edits that a new simulation proves, and report what remains").conflicts("staged"),
    )
    .addOption(
      new Option("--fix-dry-run", "print those edits as a unified diff, and write nothing").conflicts([
        "fix",
        "staged",
        "updateBaseline",
        "output",
      ]),
    )
    .option("--fix-type <types>", "what to fix, separated by commas: rule names, or error (default: error)", addTypes);
}

function addTypes(value: string, earlier: string[] = []): string[] {
  const types = value.split(",").map((type) => type.trim());
  if (!types.every((type) => FIX_TYPES.includes(type)))
    throw new InvalidArgumentError(`Allowed choices are ${FIX_TYPES.join(", ")}.`);
  return [...earlier, ...types];
}

/** Does what the flags ask, before the check that reports what remains. It gives what `--fix` fixed. */
export async function runFixes(
  options: CheckOptions,
  { fix, fixDryRun, fixType }: FixFlags,
): Promise<AppliedFix[] | undefined> {
  if (!fix && !fixDryRun) {
    if (fixType) throw new InputError("--fix-type needs --fix or --fix-dry-run");
    return undefined;
  }
  const { withAnalyzer } = await import("../analyzer/analyzer.js");
  const plan = await withAnalyzer(options, (analyzer) => analyzer.planFixes(fixType));
  if (plan.isCutOff)
    tell(
      `the search for fixes stopped at ${describeLimit("fixWorkInVain")}. Name fewer paths or rules to search further.`,
    );
  const { baselined, suppressed } = plan.accepted;
  if (baselined > 0)
    tell(
      `--fix leaves ${plural(baselined, "finding")} that the baseline accepts. Add --no-baseline to fix what it accepts too.`,
    );
  if (suppressed > 0) tell(`--fix leaves ${plural(suppressed, "finding")} that a di-cycles-ignore comment accepts.`);
  if (fix) {
    plan.write();
    // A signal that had to wait for the edits ends the run here, and not after the next check.
    await signalsDelivered();
    return plan.applied;
  }
  // Only a terminal acts on control characters, and only a pipe needs the exact bytes.
  process.stdout.write(process.stdout.isTTY ? forTerminal(plan.diff()) : plan.diff());
  const left = plan.remaining > 0 ? `, and leave ${plan.remaining} for which it has no safe edit` : "";
  process.stderr.write(
    `--fix would remove ${plural(plan.applied.length, "finding")} in ${plural(plan.files, "file")}${left}. Nothing was written.\n`,
  );
  return undefined;
}

function forTerminal(diff: string): string {
  return diff.split(/\r?\n/).map(printable).join("\n");
}
