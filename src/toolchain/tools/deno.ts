import { join } from "node:path";
import { objectAt, stringsIn, type JsonObject } from "../../workspace/json.js";
import { ifRunsEntry } from "../inputs.js";
import type { Setup, Target, Tool } from "../tool.js";

export const deno: Tool = {
  programs: ["deno"],
  setupsOf: (command, target) => ifRunsEntry(target, command.paths, setupIn(command.directory, target)),
  impliedSetups(directory, target) {
    const tasks = Object.values(objectAt(readConfig(directory, target), "tasks"));
    return target.setupsOfScript(stringsIn(tasks.map((task) => objectAt(task).command ?? task)).join("\n"), directory);
  },
};

function readConfig(directory: string, { project: { workspace } }: Target): JsonObject | undefined {
  return workspace.readJson(join(directory, "deno.json")) ?? workspace.readJson(join(directory, "deno.jsonc"));
}

function setupIn(directory: string, target: Target): Setup {
  const compilerOptions = objectAt(readConfig(directory, target), "compilerOptions");
  return { tool: "Deno", compiler: "swc", modules: "esm", compilerOptions };
}
