import { compareSeverities } from "../../rules/finding.js";
import { memoize } from "../../base/memoize.js";
import { partKey, unmarked, type BaselineEntry, type Part } from "./entry.js";

/** For each part of a finding that the baseline accepts, the stored parts that accept it. */
export type Matches = Map<Part, Part[]>;

/** A fatal cycle that is mended becomes a finding of one of these rules, which the baseline does not take for new. */
const MILDER_THAN_FATAL = ["resolvable-cycle", "order-dependent"];

/** `found` holds this run's findings, as entries. */
export function matchParts(
  found: BaselineEntry[],
  stored: BaselineEntry[],
  mayHaveMoved: (file: string) => boolean,
): Matches {
  const isToken = ({ rule, imports }: BaselineEntry): boolean => rule === "undefined-token" || !!imports;
  return new Map([
    ...matchInjections(
      found.filter((entry) => !isToken(entry)),
      stored,
      mayHaveMoved,
    ),
    ...matchTokens(found.filter(isToken), stored, mayHaveMoved),
  ]);
}

function isMilderForm(stored: BaselineEntry, found: BaselineEntry): boolean {
  if (found.imports) return stored.rule === "undefined-token" && found.rule === "order-dependent";
  return stored.rule === "fatal-cycle" && MILDER_THAN_FATAL.includes(found.rule);
}

function mayAccept(stored: BaselineEntry, found: BaselineEntry): boolean {
  return (
    stored.container === found.container &&
    (stored.rule === found.rule || isMilderForm(stored, found)) &&
    compareSeverities(stored, found) <= 0
  );
}

/**
 * A part is accepted by its name, so it may move. But each stored part stands for one file's:
 * where it is still in place, a namesake in another file is new.
 */
function matchInjections(
  found: BaselineEntry[],
  stored: BaselineEntry[],
  mayHaveMoved: (file: string) => boolean,
): Matches {
  const byName = new Map<string, { entry: BaselineEntry; part: Part }[]>();
  for (const entry of stored) {
    for (const part of entry.parts)
      for (const name of new Set([part.name, unmarked(part.name)]))
        memoize(byName, name, () => []).push({ entry, part });
  }
  const place = ({ name, file }: Part): string => partKey({ name: unmarked(name), file });
  const occupied = new Set(found.flatMap(({ parts }) => parts.map(place)));
  const movedTo = new Map<string, string>();
  const matches: Matches = new Map();
  for (const entry of found) {
    for (const part of entry.parts) {
      const namesakes = (byName.get(part.name) ?? [])
        .filter((each) => mayAccept(each.entry, entry))
        .map((each) => each.part);
      const origin =
        namesakes.find((each) => each.file === part.file || movedTo.get(place(each)) === part.file) ??
        namesakes.find((each) => !occupied.has(place(each)) && !movedTo.has(place(each)) && mayHaveMoved(each.file));
      if (!origin) continue;
      movedTo.set(place(origin), part.file);
      matches.set(
        part,
        namesakes.filter(({ file }) => file === origin.file),
      );
    }
  }
  return matches;
}

/** An undefined token is accepted as a whole: in place, moved, or met from another side of the same ring of files. */
function matchTokens(
  found: BaselineEntry[],
  stored: BaselineEntry[],
  mayHaveMoved: (file: string) => boolean,
): Matches {
  const fileOf = ({ parts }: BaselineEntry): string => parts[0]!.file;
  const hasNames = (old: BaselineEntry, entry: BaselineEntry): boolean =>
    entry.parts.every(({ name }) => old.parts.some((part) => part.name === name));
  const foundIn = new Map<BaselineEntry, string>();
  const ways: ((old: BaselineEntry, entry: BaselineEntry) => boolean)[] = [
    (old, entry) => fileOf(old) === fileOf(entry) && hasNames(old, entry),
    (old, entry) => fileOf(old) !== fileOf(entry) && isSameRing(old, entry),
    (old, entry) =>
      hasNames(old, entry) && mayHaveMoved(fileOf(old)) && (foundIn.get(old) ?? fileOf(entry)) === fileOf(entry),
  ];
  const matches: Matches = new Map();
  for (const isMatch of ways) {
    for (const entry of found.filter(({ parts }) => !matches.has(parts[0]!))) {
      const old = stored.find((each) => mayAccept(each, entry) && isMatch(each, entry));
      if (!old) continue;
      memoize(foundIn, old, () => fileOf(entry));
      for (const part of entry.parts) matches.set(part, old.parts);
    }
  }
  return matches;
}

function isSameRing({ imports: a }: BaselineEntry, { imports: b }: BaselineEntry): boolean {
  return !!a && a.length === b?.length && a.every((file) => b.includes(file));
}
