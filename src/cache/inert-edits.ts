/**
 * Most edits change only function bodies that the analysis never read. Such an edit is inert:
 * a new analysis would go exactly as the last did, but for the places that it names.
 */
import { isDeepStrictEqual } from "node:util";
import { columnOf, lineOf, type Position } from "../base/site.js";
import type { StoredFacts } from "./stored-facts.js";

type Move = [from: Position, to: Position];

/** Compares two versions of a file's facts. `read` lists the parts of the first that the analysis read. */
export function compareVersions(
  before: StoredFacts,
  after: StoredFacts,
  read: number[],
): "same" | "moved" | "different" {
  const moves: Move[] = [];
  const isAlike =
    read.every((index) => before.partJson(index) === after.partJson(index)) &&
    isEqualButForPlaces(before.outline(), after.outline(), moves);
  if (!isAlike) return "different";
  if (moves.every(([from, to]) => isDeepStrictEqual(from, to))) return "same";
  // A suppression covers lines by their numbers.
  return keepsLinesWhole(moves) && after.facts.suppressions === undefined ? "moved" : "different";
}

/** Compares two trees of plain data, and adds their pairs of places to `moves`. */
function isEqualButForPlaces(old: unknown, fresh: unknown, moves: Move[]): boolean {
  if (!isObject(old) || !isObject(fresh)) return old === fresh;
  const keys = Object.keys(old);
  if (String(keys) !== String(Object.keys(fresh))) return false;
  if ("at" in old) moves.push([old.at as Position, fresh.at as Position]);
  return keys.every((key) => key === "at" || isEqualButForPlaces(old[key], fresh[key], moves));
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/** Whether lines have only moved up or down, with none split or joined. */
function keepsLinesWhole(moves: Move[]): boolean {
  const countBy = (key: (move: Move) => unknown): number => new Set(moves.map(key)).size;
  const pairs = countBy(([from, to]) => `${lineOf(from)} ${lineOf(to)}`);
  return (
    moves.every(([from, to]) => columnOf(from) === columnOf(to)) &&
    pairs === countBy(([from]) => lineOf(from)) &&
    pairs === countBy(([, to]) => lineOf(to))
  );
}
