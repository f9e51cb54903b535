import { supportsColor } from "chalk";

/** chalk does not know `NO_COLOR`, and on Azure Pipelines it colours even a pipe. */
export function usesColor(): boolean {
  const { FORCE_COLOR, NO_COLOR } = process.env;
  return supportsColor !== false && (FORCE_COLOR !== undefined || (!NO_COLOR && process.stdout.isTTY === true));
}
