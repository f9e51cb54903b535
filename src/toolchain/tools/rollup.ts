import { join } from "node:path";
import { ifGivenEntry } from "../inputs.js";
import type { Setup, Tool } from "../tool.js";
import { compilerPlugin } from "./vite.js";

export const rollup: Tool = {
  programs: ["rollup", "rolldown", "tsdown"],
  setupsOf(command, target) {
    const { directory, program } = command;
    const paths = [command.path("-c", "--config") ?? [], join(directory, `${program}.config`)].flat();
    const config = target.readConfig(...paths);
    // Whether Rolldown keeps the dead zone depends on its version and options.
    const own: Setup =
      program === "rollup" ? { bundler: "rollup" } : { tool: program, compiler: "oxc", bundler: "unknown" };
    const setup: Setup = { ...own, modules: "esm", ...(config && compilerPlugin(config)), config };
    return ifGivenEntry(target, directory, config?.texts("input", "entry") ?? [], setup);
  },
};
