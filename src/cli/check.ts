import { Option, type Command } from "commander";
import { check, type Report } from "../index.js";
import { formatJson } from "../report/json.js";
import { formatText } from "../report/text.js";
import { SEVERITIES, type Severity } from "../rules/finding.js";
import { usesColor } from "./color.js";
import { EXIT } from "./exit-status.js";
import { addScopeFlags, scopeOptions, type ScopeFlags } from "./scope-flags.js";

interface CheckFlags extends ScopeFlags {
  format: "text" | "json";
  failOn: Severity;
  verbose?: boolean;
  allowEmpty?: boolean;
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command("check")
    .description("give the container's verdict on every cycle")
    .argument("[paths...]", "folders, or files that stand for their project (default: the current folder)")
    .addOption(new Option("--format <format>", "how to print the report").choices(["text", "json"]).default("text"))
    .addOption(
      new Option("--fail-on <severity>", "exit with status 1 at this severity or above")
        .choices(SEVERITIES)
        .default("error"),
    )
    .option("--verbose", "draw resolvable cycles in full, and list what was not resolved")
    .option("--allow-empty", "pass when no components are found");
  addScopeFlags(command).action(runCheck);
}

async function runCheck(paths: string[], flags: CheckFlags): Promise<void> {
  const report = await check({ ...scopeOptions(paths, flags), allowEmpty: flags.allowEmpty });
  process.exitCode = fails(report, flags.failOn) ? EXIT.findings : EXIT.passed;
  process.stdout.write(
    flags.format === "json" ? formatJson(report) : formatText(report, { color: usesColor(), verbose: !!flags.verbose }),
  );
}

function fails({ findings }: Report, failOn: Severity): boolean {
  return findings.some(({ severity }) => SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(failOn));
}
