import { basename } from "node:path";
import { isSourceFile } from "./find-sources.js";

export const BASELINE_NAME = "di-cycles.baseline.json";

const SETTINGS =
  /^(?:(?:package|lerna|rush|nx|project|workspace|angular|[\w-]+-cli|(?:.*\.)?[tj]sconfig.*|di-cycles\..+)\.json|pnpm-workspace\.yaml|\.swcrc)$/;

/** Whether a file of this name may say how sources are found, built or checked. */
export function isSettingsFile(path: string): boolean {
  return SETTINGS.test(basename(path));
}

/** Whether a file is source or settings by its name alone. A check may read others too. `named` holds the settings files that the user chose. */
export function bearsOnCheck(path: string, named: { config?: string; baseline?: string | false }): boolean {
  const isNamed = [named.config, named.baseline].some((file) => file && basename(file) === basename(path));
  return isNamed || isSettingsFile(path) || isSourceFile(path.replace(/\.d(\.[cm]?ts)$/, "$1"));
}
