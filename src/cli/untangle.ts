import { Option, type Command } from "commander";
import type { Level } from "../explain/graph/graph.js";
import { usesColor } from "./color.js";
import { addScopeFlags, scopeOptions, type ScopeFlags } from "./scope-flags.js";

interface UntangleFlags extends ScopeFlags {
  level: Level;
  format: "text" | "json";
  verbose?: boolean;
}

export function addUntangleCommand(program: Command): void {
  const command = program
    .command("untangle")
    .description("find the fewest injections, or imports, whose removal leaves no cycle")
    .argument("[paths...]", "folders, or files that stand for their project (default: the current folder)")
    .addOption(
      new Option("--level <level>", "cut injections between components, or imports between modules")
        .choices(["component", "module"])
        .default("component"),
    )
    .addOption(new Option("--format <format>", "how to print the plan").choices(["text", "json"]).default("text"))
    .option("--verbose", "list every member that is used and every deferral that can go");
  addScopeFlags(command).action(runUntangle);
}

async function runUntangle(paths: string[], flags: UntangleFlags): Promise<void> {
  const { withAnalyzer } = await import("../analyzer/analyzer.js");
  const { untangleDocument } = await import("../report/untangle/document.js");
  const { formatPlan } = await import("../report/untangle/text.js");
  const { formatJson } = await import("../report/json.js");

  const plan = await withAnalyzer(scopeOptions(paths, flags), (analyzer) =>
    untangleDocument(analyzer.analyse(), flags.level),
  );
  const style = { color: usesColor(), verbose: !!flags.verbose };
  process.stdout.write(flags.format === "json" ? formatJson(plan) : formatPlan(plan, style));
}
