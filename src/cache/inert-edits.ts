/**
 * Most edits change only the bodies of methods that the analysis never looked at. Such an edit is inert:
 * a new analysis would go exactly as the last did, but for line numbers.
 */
import type { FileFacts } from "../facts/file-facts.js";
import type { DeferredBody, Expression } from "../facts/syntax.js";
import { columnOf, lineOf, type Position } from "../workspace/site.js";

/** The bodies of a file's top-level functions and of its top-level classes' methods, in order. */
function bodiesIn({ statements }: FileFacts): DeferredBody[] {
  const bodies: DeferredBody[] = [];
  const add = (value: Expression | undefined): unknown =>
    value?.kind === "function" && value.body.kind === "deferred" && bodies.push(value.body);
  for (const statement of statements) {
    const value = statement.kind === "declare" ? statement.value : undefined;
    if (value?.kind === "class") for (const member of value.members) add(member.value);
    else add(value);
  }
  return bodies;
}

/** Gives a set that gains a body's index once its text is read, in whatever way. */
export function watchBodies(facts: FileFacts): Set<number> {
  const read = new Set<number>();
  bodiesIn(facts).forEach((body, index) => {
    const { text } = body;
    Object.defineProperty(body, "text", { enumerable: true, get: () => (read.add(index), text) });
  });
  return read;
}

/** Compares two versions of a file's facts, each as JSON. `read` holds the bodies of the first that were looked at. */
export function compareVersions(before: string, after: string, read: number[]): "same" | "moved" | "different" {
  const [old, fresh] = [before, after].map((json) => {
    const facts = JSON.parse(json) as FileFacts;
    bodiesIn(facts).forEach((body, index) => (body.text = read.includes(index) ? body.text : ""));
    return withLinesApart(facts);
  }) as [Outline, Outline];
  if (old.shape !== fresh.shape) return "different";
  if (old.lines.every((line, index) => line === fresh.lines[index])) return "same";
  // What shared a line must still do so, and a suppression covers lines by their numbers.
  const moves = new Set(old.lines.map((line, index) => `${line} ${fresh.lines[index]}`));
  const isOneToOne = moves.size === new Set(old.lines).size && moves.size === new Set(fresh.lines).size;
  return isOneToOne && !old.hasSuppressions ? "moved" : "different";
}

interface Outline {
  shape: string;
  lines: number[];
  hasSuppressions: boolean;
}

function withLinesApart(facts: FileFacts): Outline {
  const lines: number[] = [];
  const shape = JSON.stringify(facts, (key, value: unknown) => {
    if (key !== "at") return value;
    lines.push(lineOf(value as Position));
    return columnOf(value as Position);
  });
  return { shape, lines, hasSuppressions: facts.suppressions !== undefined };
}
