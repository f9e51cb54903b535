import { supportsColor } from "chalk";

/** chalk honours `FORCE_COLOR` and looks for a terminal, but does not know `NO_COLOR`. */
export function usesColor(): boolean {
  return supportsColor !== false && (!process.env.NO_COLOR || process.env.FORCE_COLOR !== undefined);
}
