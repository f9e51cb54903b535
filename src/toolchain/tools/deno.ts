import { join } from "node:path";
import { objectAt, stringsIn, type JsonObject } from "../../workspace/json.js";
import { subshells } from "../../workspace/scripts/shell.js";
import { ifRunsEntry } from "../inputs.js";
import type { Setup, BuiltApplication, Tool } from "../tool.js";

export const deno: Tool = {
  programs: ["deno"],
  setupsOf: (command, target) => ifRunsEntry(target, command.paths, setupIn(command.directory, target)),
  impliedSetups(directory, target) {
    const tasks = Object.values(objectAt(readConfig(directory, target), "tasks"));
    const lines = stringsIn(tasks.map((task) => objectAt(task).command ?? task));
    return lines.length === 0 ? [] : target.setupsOfScript(subshells(lines), directory, join(directory, "deno.json"));
  },
};

function readConfig(directory: string, { project: { workspace } }: BuiltApplication): JsonObject | undefined {
  return workspace.readJson(join(directory, "deno.json")) ?? workspace.readJson(join(directory, "deno.jsonc"));
}

function setupIn(directory: string, target: BuiltApplication): Setup {
  const compilerOptions = objectAt(readConfig(directory, target), "compilerOptions");
  return { tool: "Deno", compiler: "swc", modules: "esm", compilerOptions };
}
