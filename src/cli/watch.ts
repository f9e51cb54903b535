import type { CheckOptions } from "../analysis/scope/options.js";
import { InputError } from "../base/input-error.js";
import type { Report } from "../report/report.js";
import { watchCheck } from "../analyzer/watch.js";
import { tell } from "./tell.js";

const CLEAR_SCREEN = "\u001b[2J\u001b[H";

/** Presents a new report after each change, until Ctrl-C. */
export async function watch(options: CheckOptions, present: (report: Report) => Promise<void>): Promise<void> {
  let isFirst = true;
  for await (const result of watchCheck(options)) {
    if (!isFirst && process.stdout.isTTY) process.stdout.write(CLEAR_SCREEN);
    isFirst = false;
    if (result instanceof InputError) tell(result.message);
    else await present(result);
    tell("watching for changes; Ctrl-C ends it");
  }
}
