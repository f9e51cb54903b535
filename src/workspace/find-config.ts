import { dirname, join } from "node:path";
import { InputError } from "../base/input-error.js";
import { parseJson } from "./json.js";
import type { Workspace } from "./workspace.js";

/** A config as it was written, not yet validated. */
interface FoundConfig {
  value: unknown;
  /** Paths in the config are relative to this folder. */
  directory: string;
  /** Where it stands, for messages. */
  origin: string;
}

export function findConfig(workspace: Workspace, start: string): FoundConfig | undefined {
  for (const directory of workspace.ancestors(start)) {
    const file = join(directory, "di-cycles.config.json");
    if (workspace.entry(file)) return readConfig(workspace, file);
    const manifest = join(directory, "package.json");
    const value = workspace.readJson(manifest)?.["di-cycles"];
    if (value !== undefined) return { value, directory, origin: `${workspace.display(manifest)} (key "di-cycles")` };
  }
  return undefined;
}

export function readConfig(workspace: Workspace, file: string): FoundConfig {
  const origin = workspace.display(file);
  const text = workspace.requireText(file);
  const parsed = parseJson(text);
  if ("error" in parsed) throw new InputError(`${origin}:${parsed.at.join(":")}: ${parsed.error}`);
  return { value: parsed.value, directory: dirname(file), origin };
}
