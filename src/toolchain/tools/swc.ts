import { dirname } from "node:path";
import { isObject, objectAt, type JsonObject } from "../../workspace/json.js";
import { declares, ifCompilesEntry, ifRunsEntry } from "../inputs.js";
import type { Setup, BuiltApplication, Tool } from "../tool.js";

/** The options that are common to the tools which set SWC up for decorators. */
export const DECORATOR_OPTIONS = { jsc: { target: "es2021", transform: { decoratorMetadata: true } } };

export const swc: Tool = {
  programs: ["swc", "@swc-node/register"],
  setupsOf(command, target) {
    if (command.program !== "swc") return ifRunsEntry(target, command.paths, { tool: "swc-node", compiler: "swc" });
    const setup: Setup = { compiler: "swc", swcOptions: readSwcrc(target, command.path("--config-file")) };
    const format = command.args.map((arg) => /module\.type=(\w+)/.exec(arg)?.[1]).find(Boolean);
    if (format) setup.modules = format === "commonjs" ? "commonjs" : "esm";
    return ifCompilesEntry(target, command, setup);
  },
  impliedSetups(directory, target) {
    if (!target.project.workspace.findUp(dirname(target.entry), ".swcrc")?.startsWith(directory)) return [];
    const setup: Setup = { compiler: "swc", swcOptions: readSwcrc(target) };
    const mayBeForTests =
      declares(target, directory, "@swc/jest", "unplugin-swc") && !declares(target, directory, "@swc/cli");
    return mayBeForTests ? [{ compiler: "tsc" }, setup] : [setup];
  },
};

/** The named `.swcrc`, or else the nearest above the entry point. */
export function readSwcrc({ entry, project: { workspace } }: BuiltApplication, named?: string): JsonObject {
  const file = named ?? workspace.findUp(dirname(entry), ".swcrc");
  return objectAt(file && workspace.readJson(file));
}

/** Later options outrank earlier ones, at any depth. */
export function mergeOptions(...layers: unknown[]): JsonObject {
  const merged = new Map<string, unknown>();
  for (const [key, value] of layers.flatMap((layer) => Object.entries(objectAt(layer)))) {
    if (value !== undefined) merged.set(key, isObject(value) ? mergeOptions(merged.get(key), value) : value);
  }
  return Object.fromEntries(merged);
}
