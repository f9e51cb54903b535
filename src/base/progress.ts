import { channel } from "node:diagnostics_channel";

export type Progress = { activity: "reading" | "loading"; files: number } | { activity: "done" };

/** The analysis never prints. It says here how far it is, for whoever cares to listen. */
export const progress = channel("di-cycles:progress");

export function reportProgress(message: Progress): void {
  if (progress.hasSubscribers) progress.publish(message);
}
