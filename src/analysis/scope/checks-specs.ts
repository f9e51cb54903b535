import { dirname, resolve } from "node:path";
import { findConfig, readConfig } from "../../workspace/find-config.js";
import { objectAt } from "../../workspace/json.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { CheckOptions } from "./options.js";

/** Whether the tests are on for a file, by the options or else by the config that governs the file. */
export function checksSpecs(workspace: Workspace, file: string, { tests, config }: CheckOptions): boolean {
  if (tests !== undefined) return tests;
  const found =
    config === undefined ? findConfig(workspace, dirname(file)) : readConfig(workspace, resolve(workspace.cwd, config));
  return objectAt(found?.value).tests === true;
}
