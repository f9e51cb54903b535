/**
 * Most edits change only members and bodies that the analysis never looked at. Such an edit is inert:
 * a new analysis would go exactly as the last did, but for line numbers.
 */
import { lineOf } from "../base/site.js";
import type { StoredFacts } from "./stored-facts.js";

/** Within a JSON string the quotes would be escaped, so this finds only our own keys. */
const POSITION = /"at":(\d+)/g;

/** Compares two versions of a file's facts. `read` holds the parts of the first that were looked at. */
export function compareVersions(
  before: StoredFacts,
  after: StoredFacts,
  read: number[],
): "same" | "moved" | "different" {
  const [old, fresh] = [withLinesApart(before.jsonWith(read)), withLinesApart(after.jsonWith(read))];
  if (old.shape !== fresh.shape) return "different";
  if (old.lines.every((line, index) => line === fresh.lines[index])) return "same";
  // What shared a line must still do so, and a suppression covers lines by their numbers.
  const moves = new Set(old.lines.map((line, index) => `${line} ${fresh.lines[index]}`));
  const isOneToOne = moves.size === new Set(old.lines).size && moves.size === new Set(fresh.lines).size;
  return isOneToOne && after.facts.suppressions === undefined ? "moved" : "different";
}

function withLinesApart(json: string): { shape: string; lines: number[] } {
  const lines: number[] = [];
  const shape = json.replace(POSITION, (_, at: string) => {
    lines.push(lineOf(Number(at)));
    return `"at":${Number(at) - lineOf(Number(at))}`;
  });
  return { shape, lines };
}
