import type { SharedFinding } from "../../analysis/analyse.js";
import type { Edge } from "../../wiring/model.js";
import { CycleFinder, CYCLES_LISTED } from "../../graph/cycles.js";
import { firstFew, quote } from "../../base/phrases.js";
import { onHopelessCycles } from "../fatal-tangles.js";
import { focusOn } from "../focus.js";
import type { Reminder } from "../reminder.js";
import type { Sifted } from "../sift.js";
import type { Coverage } from "./coverage.js";
import { entryOf, namesIn, partKey, partOf, type BaselineEntry, type Part, type StoredEntry } from "./entry.js";
import { matchParts, type Matches } from "./match.js";

const MOST_NAMES = 4;

interface Comparison {
  /** For each finding that the baseline does not accept in full, the finding cut down to its new parts. */
  news: Map<SharedFinding, SharedFinding>;
  stale: Reminder[];
}

/** `entryFor` must be the function that made the stored entries. */
export function findNews(
  sifted: Sifted,
  stored: BaselineEntry[],
  mayHaveMoved: (file: string) => boolean,
  entryFor = entryOf,
): Pick<Comparison, "news"> & { found: Map<SharedFinding, BaselineEntry>; matches: Matches } {
  const found = new Map([...sifted.findings, ...sifted.overshadowed.keys()].map((each) => [each, entryFor(each)]));
  const matches = matchParts([...found.values()], stored, mayHaveMoved);
  const news = new Map<SharedFinding, SharedFinding>();
  for (const [finding, { parts }] of found) {
    if (sifted.overshadowed.get(finding)?.some((fatal) => news.has(fatal))) continue;
    const unmatched = parts.filter((part) => !matches.has(part));
    const isKnown = unmatched.length < parts.length;
    const newParts = isKnown && finding.rule === "fatal-cycle" ? unmatched.filter(failsIn(finding)) : unmatched;
    if (newParts.length > 0) news.set(finding, isKnown ? narrowedTo(newParts, finding) : finding);
  }
  return { news, found, matches };
}

export function compareWithBaseline(sifted: Sifted, stored: StoredEntry[], coverage: Coverage): Comparison {
  const { news, found, matches } = findNews(sifted, stored, (file) => coverage.mayHaveMoved(file));
  const used = partsInUse([...found.values()], stored, matches);
  const failing = new Set(
    [...news.keys()].filter(({ severity }) => severity === "error").flatMap(({ components }) => components),
  );
  const judged = stored.filter((entry) => !coverage.beyondReach(entry));
  return { news, stale: judged.flatMap((entry) => staleness(entry, used, failing) ?? []) };
}

/** Tells the parts of a fatal tangle that lie on a cycle which fails from those that only join it. */
function failsIn(finding: SharedFinding): (part: Part) => boolean {
  const { cycles, edges } = finding.evidence;
  const failing = cycles.length >= CYCLES_LISTED ? edges : [...cycles.flat(), ...onHopelessCycles(edges, finding)];
  const keys = new Set(failing.map((edge) => partKey(partOf(finding.rule, edge))));
  return (part) => keys.has(partKey(part));
}

/** If a fatal cycle has become a milder finding, its entry is stale: it must go, or the cycle could turn fatal again unseen. */
export function partsInUse(found: BaselineEntry[], stored: BaselineEntry[], matches: Matches): Set<Part> {
  const rules = new Map([...found, ...stored].flatMap(({ rule, parts }) => parts.map((part) => [part, rule] as const)));
  return new Set([...matches].flatMap(([part, old]) => old.filter((each) => rules.get(each) === rules.get(part))));
}

/** The finding, showing only the cycles that run through its new parts. */
function narrowedTo(newParts: Part[], finding: SharedFinding): SharedFinding {
  const keys = new Set(newParts.map(partKey));
  const isNew = (edge: Edge): boolean => keys.has(partKey(partOf(finding.rule, edge)));
  const { cycles, edges } = finding.evidence;
  const listed = finding.rule === "resolvable-cycle" ? [] : cycles.filter((cycle) => cycle.some(isNew));
  const shown =
    listed.length > 0 ? listed : new CycleFinder(edges, finding.contexts[0].graph).covering(edges.filter(isNew));
  return shown.length > 0 ? focusOn(finding, shown, "new") : finding;
}

/** `failing` names the components of new errors. An error hides or cuts the tangles around it, and that fixes nothing. */
function staleness(entry: StoredEntry, used: Set<Part>, failing: Set<string>): Reminder | undefined {
  const gone = entry.parts.filter((part) => !used.has(part));
  const isWhole = gone.length === entry.parts.length;
  if (gone.length === 0 || (isWhole ? namesIn(entry).some((name) => failing.has(name)) : failing.size > 0))
    return undefined;
  const names = isWhole ? namesIn(entry) : gone.map(({ name }) => name);
  const listed = firstFew(names.map(quote), MOST_NAMES);
  const what = isWhole
    ? `The ${quote(entry.rule)} of ${listed} is no longer found`
    : `This ${quote(entry.rule)} no longer has ${listed}`;
  return {
    kind: "stale-baseline-entry",
    site: entry.site,
    message: `${what}. Run \`check --update-baseline\` to drop that.`,
  };
}
