import { extname } from "node:path";
import { InvalidArgumentError, Option, type Command } from "commander";
import type { GraphOptions } from "../explain/graph/draw.js";
import type { GraphFormat } from "../report/graph/format.js";
import { listingChoices } from "./name-choices.js";
import { addScopeFlags, scopeOptions, type ScopeFlags } from "./scope-flags.js";
import { tell } from "./tell.js";

interface GraphFlags extends ScopeFlags, GraphOptions {
  format?: GraphFormat;
  output?: string;
}

const EXTENSIONS: Record<GraphFormat, string[]> = {
  dot: [".dot", ".gv"],
  mermaid: [".mmd", ".mermaid"],
  json: [".json"],
  html: [".html", ".htm"],
};
const FORMATS = Object.keys(EXTENSIONS) as GraphFormat[];

export function addGraphCommand(program: Command): void {
  const command = program
    .command("graph")
    .description("draw the components and their injections, with the verdict on each")
    .argument("[paths...]", "folders, or files that stand for their project (default: the current folder)")
    .addOption(new Option("--format <format>", "default: by the extension of --output, else dot").choices(FORMATS))
    .option("--output <file>", "write to this file, not to stdout")
    .option("--cycles-only", "keep only what is on a cycle or part of a finding")
    .option("--focus <component>", "keep only this component, what it needs and what needs it")
    .option("--depth <steps>", "follow only so many edges from the focus, else the cycles, else the top", wholeNumber)
    .addOption(new Option("--level <level>", "what a node is").choices(["component", "module"]).default("component"));
  addScopeFlags(command).action((paths: string[], flags: GraphFlags) => listingChoices(() => runGraph(paths, flags)));
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number, 0 or more.");
  return Number(text);
}

async function runGraph(paths: string[], flags: GraphFlags): Promise<void> {
  const { withAnalyzer } = await import("../analyzer/analyzer.js");
  const { formatGraph } = await import("../report/graph/format.js");
  const { writeFileSafely } = await import("../workspace/fs/write-file.js");
  const { output } = flags;
  const extension = extname(output ?? "").toLowerCase();
  const format = flags.format ?? FORMATS.find((each) => EXTENSIONS[each].includes(extension)) ?? "dot";
  const options = scopeOptions(paths, flags);
  const { text, remarks } = await withAnalyzer(options, (analyzer) => formatGraph(analyzer.analyse(), format, flags));
  if (output === undefined) process.stdout.write(text);
  else writeFileSafely(output, text);
  for (const remark of remarks) tell(remark);
}
