import { dirname, resolve } from "node:path";
import { objectAt } from "../../workspace/json.js";
import { ifRunsEntry } from "../inputs.js";
import type { Setup, BuiltApplication, Tool } from "../tool.js";
import { DECORATOR_OPTIONS } from "./swc.js";

export const tsNode: Tool = {
  programs: ["ts-node", "ts-node-esm", "ts-node-dev", "tsnd", "ts-node-transpile-only"],
  setupsOf(command, target) {
    const { TS_NODE_PROJECT: project, TS_NODE_TRANSPILE_ONLY: transpiles } = command.environment;
    const setup = tsNodeSetup(
      target,
      command.path("-P", "--project") ?? (project && resolve(command.directory, project)),
    );
    setup.transpilesOnly ||=
      command.has("-T", "--transpile-only", "--transpileOnly") ||
      transpiles === "true" ||
      command.program.endsWith("-only");
    const settings = objectAt(target.project.workspace.readJson(setup.tsconfig ?? ""), "ts-node");
    if (command.has("--swc") || settings.swc === true)
      Object.assign(setup, { compiler: "swc", swcOptions: DECORATOR_OPTIONS });
    return ifRunsEntry(target, command.paths, setup);
  },
};

export function tsNodeSetup({ entry, project }: BuiltApplication, named?: string): Setup {
  const tsconfig = named || project.workspace.findUp(dirname(entry), "tsconfig.json");
  const settings = objectAt(tsconfig && project.workspace.readJson(tsconfig), "ts-node");
  return {
    tool: "ts-node",
    compiler: "tsc",
    isRunner: true,
    tsconfig,
    compilerOptions: objectAt(settings, "compilerOptions"),
    transpilesOnly: settings.transpileOnly === true,
  };
}
