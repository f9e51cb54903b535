import type { SharedFinding } from "../analysis/analyse.js";
import { siteKey, type Site } from "../base/site.js";
import type { Edge } from "../containers/model.js";
import type { EarlyRead } from "../interpreter/values/early-read.js";
import { cutsOf, type Cut } from "../rules/suggestion.js";
import { distinct, keyOf, type Change } from "./change.js";
import { hideAnnotation } from "./changes/annotation.js";
import { defer } from "./changes/defer.js";
import { injectionAt, type EditPoint } from "./changes/edit-point.js";
import { bypassBarrel, importAsValue, importPastBarrel } from "./changes/imports.js";
import type { FixAttempt, FixSandbox } from "./sandbox.js";

type Locate = (site: Site) => EditPoint | undefined;

/** Sets of changes that may remove a finding of an attempt, likeliest first. Only a simulation can tell. */
export function candidatesFor(finding: SharedFinding, attempt: FixAttempt, sandbox: FixSandbox): Change[][] {
  const locate: Locate = (site) => sandbox.editPointAt(site, finding.contexts[0].application.container, attempt);
  const all = finding.rule === "undefined-token" ? forUndefinedToken(finding, locate) : forCycle(finding, locate);
  const made = new Set(attempt.changes.map(keyOf));
  const fresh = all.map((changes) => distinct(changes).filter((change) => !made.has(keyOf(change))));
  return [...new Map(fresh.map((changes) => [changes.map(keyOf).join(), changes])).values()].filter(
    ({ length }) => length > 0,
  );
}

function forCycle(finding: SharedFinding, locate: Locate): Change[][] {
  const { rule, evidence, site, mayFailToday } = finding;
  const [cycle] = evidence.cycles;
  const syntax = locate(site)?.syntax;
  if (!cycle || !syntax || !(syntax.breaksCycles || rule === "order-dependent")) return [];
  const deferring = (edge: Edge): Change[] => {
    const editPoint =
      edge.deferral || edge.via === "lookup" || edge.via === "depends-on" ? undefined : locate(edge.site);
    return editPoint ? defer(editPoint) : [];
  };
  const cutsIn = (each: Edge[]): Edge[] => rankedCuts(each, finding).filter((edge) => deferring(edge).length > 0);
  // One cut for every cycle at once saves a large tangle many rounds.
  const cover: Edge[] = [];
  for (const each of evidence.cycles)
    if (!cover.some((edge) => each.includes(edge))) cover.push(...cutsIn(each).slice(0, 1));
  const offCycle =
    syntax.marksHolder && mayFailToday
      ? cycle.flatMap(({ from }) =>
          finding.contexts[0].graph.edgesFrom(from).filter(({ via }) => via === "constructor"),
        )
      : [];
  const singles = [...cutsIn(cycle), ...offCycle].map(deferring);
  return singles.length > 0 ? singles.toSpliced(2, 0, cover.flatMap(deferring)) : [];
}

/** Best first: not used during construction, then on most of the finding's cycles, then the one that its advice names. */
function rankedCuts(cycle: Edge[], { evidence, advice, site }: SharedFinding): Edge[] {
  const cyclesThrough = ({ edge }: Cut): number => evidence.cycles.filter((each) => each.includes(edge)).length;
  const isNamed = ({ edge }: Cut): number => Number(siteKey(edge.site) === siteKey(advice?.site ?? site));
  return cutsOf(cycle)
    .sort(
      (a, b) =>
        Number(isUsedEarly(a)) - Number(isUsedEarly(b)) ||
        cyclesThrough(b) - cyclesThrough(a) ||
        isNamed(b) - isNamed(a),
    )
    .map(({ edge }) => edge);
}

function isUsedEarly({ edge, usage }: Cut): boolean {
  return !!usage?.isUsedInConstructor || !!edge.earlyUses?.length;
}

function forUndefinedToken({ evidence: { read, tokens = [] }, site }: SharedFinding, locate: Locate): Change[][] {
  const editPoint = locate(site);
  if (!editPoint) return [];
  if (!read) return [asList(importAsValue(editPoint, annotatedName(editPoint)))];
  const forEachRead = (changesAt: (at: EditPoint, read: EarlyRead) => Change[]): Change[] =>
    tokens.flatMap((token) => {
      const at = token.read && locate(token.read.site);
      return at && token.read ? changesAt(at, token.read) : [];
    });
  const imports = [...read.cycle.toReversed(), ...read.leadIn.toReversed()].flatMap((step) => locate(step.site) ?? []);
  return [
    forEachRead((at, { name }) => asList(importPastBarrel(at, name))),
    forEachRead(readingLater),
    ...imports.map(bypassBarrel),
    // Where a container falls back on the member's name, an unread annotation is all that it takes.
    forEachRead((at, { isMetadata }) => (isMetadata ? asList(hideAnnotation(at)) : [])),
  ];
}

/** The changes after which a name is no longer read at this place while files load. */
function readingLater(editPoint: EditPoint, { isMetadata, hasFailed }: EarlyRead): Change[] {
  if (!isMetadata) return defer(editPoint);
  const hidden = asList(hideAnnotation(editPoint));
  if (injectionAt(editPoint)?.injector?.call.arguments.length) return hidden;
  const deferred = defer(editPoint);
  return hasFailed && deferred.length > 0 ? [...deferred, ...hidden] : deferred;
}

function annotatedName(editPoint: EditPoint): string {
  const type = injectionAt(editPoint)?.type;
  return type ? editPoint.document.textOf(type.typeName) : "";
}

function asList(change: Change | undefined): Change[] {
  return change ? [change] : [];
}
