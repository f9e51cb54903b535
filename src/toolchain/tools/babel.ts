import { join } from "node:path";
import { declares, ifCompilesEntry, ifRunsEntry } from "../inputs.js";
import type { Setup, BuiltApplication, Tool } from "../tool.js";

export const babel: Tool = {
  programs: ["babel", "babel-node"],
  setupsOf(command, target) {
    const setup = babelSetup(target, command.directory);
    if (command.program === "babel-node") return ifRunsEntry(target, command.paths, setup);
    return ifCompilesEntry(target, command, setup);
  },
};

/** Babel emits metadata only through a plugin, and is set up to give the modules that the package can load. */
export function babelSetup(target: BuiltApplication, directory: string): Setup {
  const isModulePackage = target.project.workspace.readJson(join(directory, "package.json"))?.type === "module";
  return {
    compiler: "babel",
    modules: isModulePackage ? "esm" : "commonjs",
    emitsMetadata: declares(target, directory, "babel-plugin-transform-typescript-metadata"),
  };
}
