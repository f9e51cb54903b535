import { ifRunsEntry } from "../inputs.js";
import type { Tool } from "../tool.js";

export const tsx: Tool = {
  programs: ["tsx", "esno", "esbuild-register"],
  setupsOf: (command, target) =>
    ifRunsEntry(target, command.paths, {
      tool: command.program,
      compiler: "esbuild",
      tsconfig: command.path("--tsconfig"),
    }),
};
