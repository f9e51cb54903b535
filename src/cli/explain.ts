import { Option, type Command } from "commander";
import { usesColor } from "./color.js";
import { listingChoices } from "./name-choices.js";
import { addScopeFlags, scopeOptions, type ScopeFlags } from "./scope-flags.js";

interface ExplainFlags extends ScopeFlags {
  project?: string;
  format: "text" | "json";
  verbose?: boolean;
}

export function addExplainCommand(program: Command): void {
  const command = program
    .command("explain")
    .description("replay how the container creates one component, step by step")
    .argument("<component>", "a class, token or module; Name@Module or Name@file where several share the name")
    .option("--project <path>", "where to look for it (default: the current folder)")
    .addOption(new Option("--format <format>", "how to print the replay").choices(["text", "json"]).default("text"))
    .option("--verbose", "fold nothing: replay all that the component needs");
  addScopeFlags(command).action((name: string, flags: ExplainFlags) => listingChoices(() => runExplain(name, flags)));
}

async function runExplain(name: string, flags: ExplainFlags): Promise<void> {
  const { withAnalyzer } = await import("../analyzer/analyzer.js");
  const { explain } = await import("../explain/explain.js");
  const { explainDocument } = await import("../report/explain/document.js");
  const { formatExplanation } = await import("../report/explain/text.js");
  const { formatJson } = await import("../report/json.js");
  const options = scopeOptions(flags.project === undefined ? [] : [flags.project], flags);
  const document = await withAnalyzer(options, (analyzer) => {
    const analysis = analyzer.analyse();
    return explainDocument(analysis, explain(analysis, name, flags.verbose));
  });
  process.stdout.write(flags.format === "json" ? formatJson(document) : formatExplanation(document, usesColor()));
}
