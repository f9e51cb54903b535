import { setFlagsFromString } from "node:v8";
import { progress, type Progress } from "../base/progress.js";

/** V8's defaults suit a program that runs for long. Each of these settings saves some hundredths of a run. */
export function tuneForShortRun(): void {
  // Once a flag has changed, Node's own modules load without their compiled code. So those that we use come first.
  void [process.stdout, process.stderr];
  // Most optimised code would not repay the time that it takes to compile.
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=150");
  // The rest was measured on Node 20's V8. Later ones lack some of the flags, and complain of them.
  if (!process.versions.v8.startsWith("11.")) return;
  setFlagsFromString("--interrupt-budget=250000");
  progress.subscribe(holdYoungGeneration);
}

/** With no syntax trees to make and drop, a larger young generation is only more memory to be had from the system. */
function holdYoungGeneration(message: unknown): void {
  const { activity } = message as Progress;
  if (activity === "reusing") setFlagsFromString("--semi-space-growth-factor=1");
  if (activity !== "done") return;
  // Compiled code is good only under the flags that it was saved with.
  setFlagsFromString("--semi-space-growth-factor=2");
  // A watch goes on for long enough to gain by the growth.
  queueMicrotask(() => progress.unsubscribe(holdYoungGeneration));
}
