import { channel } from "node:diagnostics_channel";

export type DebugEvent =
  { kind: "begin"; stage: string; hidesSteps: boolean } | { kind: "end" } | { kind: "note"; text: string };

/** The analysis never prints. It says here how it gets to its verdicts, and `--debug` listens. */
export const debugEvents = channel("di-cycles:debug");

/** The text is made only if someone listens. It must read no file, or listening would change what the cache records. */
export function debug(text: () => string): void {
  if (debugEvents.hasSubscribers) debugEvents.publish({ kind: "note", text: text() } satisfies DebugEvent);
}

/**
 * Runs a named stage. `hidesSteps` is for a stage that analyses edited copies, whose steps say nothing of the project.
 */
export function inStage<Result>(stage: string, action: () => Result, { hidesSteps = false } = {}): Result {
  debugEvents.publish({ kind: "begin", stage, hidesSteps } satisfies DebugEvent);
  try {
    return action();
  } finally {
    debugEvents.publish({ kind: "end" } satisfies DebugEvent);
  }
}
