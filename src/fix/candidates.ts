import type { SharedFinding } from "../analysis/analyse.js";
import { uniqueBy } from "../base/collections.js";
import type { PackageAdvice } from "../containers/kit/packages/advice.js";
import { distinct, keyOf, type Change } from "../edit/change.js";
import { injectionAt, type EditPoint, type Locate } from "../edit/edit-point.js";
import { dropInjection } from "../edit/members/drop.js";
import { importAsValue } from "../edit/names/borrow.js";
import type { EarlyRead, ImportStep } from "../interpreter/values/early-read.js";
import { isEdge, type Edge, type MissingProvider, type UndefinedToken } from "../wiring/model.js";
import { hideAnnotation } from "./changes/annotation.js";
import { bypassBarrel, endsImportCycle, importAsType, importPastBarrel } from "./changes/imports.js";
import { decorateAsElsewhere } from "./changes/precedent.js";
import { changesForRepairs } from "./changes/repairs.js";
import { cycleClosedBy, forCycle } from "./cycle-candidates.js";
import type { FixAttempt, FixSandbox } from "./sandbox.js";

/** Sets of changes that may remove a finding of an attempt, likeliest first. Only a simulation can tell. */
export function candidatesFor(finding: SharedFinding, attempt: FixAttempt, locate: Locate): Change[][] {
  const all = forFinding(finding, locate);
  const made = new Set(attempt.changes.map(keyOf));
  const fresh = all.map((changes) => distinct(changes).filter((change) => !made.has(keyOf(change))));
  return uniqueBy(fresh, (changes) => changes.map(keyOf).join()).filter(({ length }) => length > 0);
}

function forFinding(finding: SharedFinding, locate: Locate): Change[][] {
  const { missing, repair } = finding.evidence;
  if (repair)
    return [changesForRepairs(repair, locate).map((change) => ({ ...change, rewires: finding.components[0] }))];
  if (missing) return forMissingProvider(missing, locate);
  const deferrals = finding.evidence.tokens ? forUndefinedToken(finding, locate) : forCycle(finding, locate);
  return [...forUnusedInjections(finding, locate), ...deferrals];
}

/** An injection that was just written may be about to get its first use, so it is dropped only if its repair is no plain one. */
function forMissingProvider({ repair = [], classRepair, injection }: MissingProvider, locate: Locate): Change[][] {
  const editPoint = injection && !classRepair && repair.length === 0 ? locate(injection.site) : undefined;
  const repairs = [
    changesForRepairs(repair, locate),
    changesForRepairs(classRepair ? [classRepair] : [], locate).map((change) => ({ ...change, registers: true })),
    editPoint ? decorateAsElsewhere(editPoint) : [],
  ];
  const dropped = injection ? dropInjection(injection, locate) : [];
  return repair.some(({ closesRing }) => closesRing) ? [dropped, ...repairs] : [...repairs, dropped];
}

/** To drop an injection that nothing uses removes a cycle, where a deferral only lets the application start with it. */
function forUnusedInjections(
  { evidence: { cycles, tokens = [] }, contexts }: SharedFinding,
  locate: Locate,
): Change[][] {
  // An injection with an undefined token is on no simulated cycle, though it may close one.
  const closing = tokens.map(({ injection }) => injection).find((each): each is Edge => !!each?.to);
  const cycle = cycles[0] ?? (closing && cycleClosedBy(closing, contexts[0])) ?? [];
  return cycle.map((edge) => dropInjection(edge, locate)).filter(({ length }) => length > 0);
}

/** The findings, beginning with one that a dropped injection may remove. That edit often removes the others too. */
export function droppableFirst(findings: SharedFinding[], sandbox: FixSandbox): SharedFinding[] {
  const isDroppable = (finding: SharedFinding): boolean =>
    forUnusedInjections(finding, (site) => sandbox.editPointAt(site, finding.contexts[0].application.container))
      .length > 0;
  const first = findings.length > 1 ? findings.find(isDroppable) : undefined;
  return first ? [first, ...findings.filter((each) => each !== first)] : findings;
}

function forUndefinedToken(finding: SharedFinding, locate: Locate): Change[][] {
  const { read, tokens = [] } = finding.evidence;
  const editPoint = locate(finding.test?.faultSite ?? finding.site);
  if (!editPoint) return [];
  if (!read) return [asList(importAsValue(editPoint, annotatedName(editPoint)))];
  const forEachRead = (changesAt: (at: EditPoint, read: EarlyRead, advice: PackageAdvice) => Change[]): Change[] =>
    tokens.flatMap((token: UndefinedToken & PackageAdvice) => {
      const at = token.read && locate(token.read.site);
      return at && token.read ? changesAt(at, token.read, token) : [];
    });
  const importsOf = (steps: ImportStep[]): EditPoint[] => steps.toReversed().flatMap(({ site }) => locate(site) ?? []);
  const onCycle = importsOf(read.cycle);
  // To remove the cycle of imports is better than to defer a name, or to change the order in which files load.
  const removals = [
    forEachRead((at, { name }) => asList(importPastBarrel(at, name))),
    ...onCycle.map(importAsType),
    ...onCycle.filter(endsImportCycle).map(bypassBarrel),
  ];
  const statementsIn = (changes: Change[]): number => new Set(changes.map(({ imports }) => imports?.[0]?.above)).size;
  return [
    ...removals.sort((a, b) => statementsIn(a) - statementsIn(b)),
    forEachRead(readingLater),
    ...[...onCycle, ...importsOf(read.leadIn)].map(bypassBarrel),
    // Where a container falls back on the member's name, an unread annotation is all that it takes.
    forEachRead((at, { isMetadata }, advice) => (isMetadata ? asList(hideAnnotation(at, advice)) : [])),
    ...whenCreatedOnLoad(finding, locate),
  ];
}

/** An object that is created while the files load reads even a deferred name too early. So it, or its holder, must wait. */
function whenCreatedOnLoad({ evidence: { edges }, contexts, site }: SharedFinding, locate: Locate): Change[][] {
  const [, remedy] = locate(site)?.container.remedies.find(([placement]) => placement === "created-on-load") ?? [];
  if (!remedy) return [];
  const onFirstUse = (edge: Edge): Change[] => {
    const editPoint = locate(edge.site);
    return editPoint ? remedy(editPoint, edge, locate) : [];
  };
  const readers = new Set(edges.map(({ from }) => from));
  const holdings = contexts[0].application.components
    .flatMap(({ injections }) => injections.filter(isEdge))
    .filter(({ to }) => readers.has(to));
  return [edges.flatMap(onFirstUse), ...holdings.map(onFirstUse)];
}

/** The changes after which a name is no longer read at this place while files load. */
function readingLater(editPoint: EditPoint, { isMetadata, hasFailed }: EarlyRead, advice: PackageAdvice): Change[] {
  if (!isMetadata) return editPoint.container.defer(editPoint);
  const hidden = asList(hideAnnotation(editPoint, advice));
  if (injectionAt(editPoint)?.injector?.call.arguments.length) return hidden;
  const deferred = editPoint.container.defer(editPoint);
  return hasFailed && deferred.length > 0 ? [...deferred, ...hidden] : deferred;
}

function annotatedName(editPoint: EditPoint): string {
  const type = injectionAt(editPoint)?.type;
  return type ? type.typeName.getText() : "";
}

function asList(change: Change | undefined): Change[] {
  return change ? [change] : [];
}
