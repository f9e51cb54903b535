import { sep } from "node:path";
import { debugEvents, type DebugEvent } from "../base/debug.js";
import { printable } from "../report/terminal.js";

/** Writes each stage as it begins, its notes below it, and its time as it ends. Gives the function that stops this. */
export function showDebugEvents(stream: { write(text: string): unknown }, cwd = process.cwd()): () => void {
  const stages: { stage: string; hidesSteps: boolean; began: number }[] = [];
  const write = (text: string): void => {
    if (stages.some(({ hidesSteps }) => hidesSteps)) return;
    const line = printable(text.replaceAll(` ${cwd}${sep}`, " "));
    stream.write(`di-cycles: debug: ${"  ".repeat(stages.length)}${line}\n`);
  };
  const listener = (published: unknown): void => {
    const event = published as DebugEvent;
    if (event.kind === "note") return write(event.text);
    if (event.kind === "begin") {
      write(event.stage);
      stages.push({ ...event, began: performance.now() });
    } else {
      const { stage, began } = stages.pop()!;
      write(`${stage}: ${Math.round(performance.now() - began)} ms`);
    }
  };
  debugEvents.subscribe(listener);
  return () => void debugEvents.unsubscribe(listener);
}
