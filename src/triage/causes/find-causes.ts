import type { SharedFinding } from "../../analysis/analyse.js";
import { groupBy, uniqueBy } from "../../base/collections.js";
import { siteKey, type Site } from "../../base/site.js";
import type { Sources } from "../../interpreter/files/sources.js";
import { originOf } from "../../rules/fault.js";
import { NO_CHANGE, suspectsOf, type CauseDetails, type ReviewedChange, type Suspect } from "./suspects.js";

/** A line to change, with the findings that follow from it. */
export interface Cause {
  details: CauseDetails;
  site: Site;
  findings: [SharedFinding, ...SharedFinding[]];
}

/** One fault, with a finding for each container that meets it. */
interface SuspectedFault {
  findings: SharedFinding[];
  suspects: Suspect[];
}

/** A suspect, with a fault that suspects it. `rank` is its place among that fault's suspects. */
interface Charge extends Suspect {
  fault: SuspectedFault;
  rank: number;
}

/** Misses of one token that each have their own repair are separate mistakes, unless there are this many repairs. */
const NO_COINCIDENCE = 3;

/**
 * The causes that several findings share, or that lie away from their one finding. A finding has at most one. The line
 * that explains the most faults is taken first.
 */
export function findCauses(findings: SharedFinding[], sources: Sources, change = NO_CHANGE): Cause[] {
  const telling = findings.filter(({ severity, test }) => severity !== "info" || test);
  const faults = [...groupBy(telling, originOf).values()].map((alike) => faultOf(alike, sources, change));
  const open = new Set(faults);
  const charges = faults.flatMap((fault) => fault.suspects.map((each, rank) => ({ ...each, fault, rank })));
  const causes: Cause[] = [];
  for (const alike of [...groupBy(charges, ({ key }) => key).values()].sort(compareCharges)) {
    const left = alike.filter(({ fault }) => open.has(fault));
    const cause = causeFrom(left, change);
    if (!cause) continue;
    causes.push(cause);
    for (const { fault } of left) open.delete(fault);
  }
  adoptMissesOfSameToken(causes, faults, open);
  const rest = [...open].map((fault) => fault.findings);
  const order = new Map(findings.map((finding, index) => [finding, index]));
  return [...causes, ...repeatedFaults(rest), ...incompleteTestingModules(rest)].sort(
    (a, b) => order.get(a.findings[0])! - order.get(b.findings[0])!,
  );
}

/** The specs that meet an application's fault follow it. Its suspects are those on which all applications agree. */
function faultOf(findings: SharedFinding[], sources: Sources, change: ReviewedChange): SuspectedFault {
  const [ofApplications, ofSpecs] = [findings.filter(({ test }) => !test), findings.filter(({ test }) => test)];
  const witnesses = ofApplications.length > 0 ? ofApplications : ofSpecs.filter(({ evidence }) => !evidence.missing);
  const [first = [], ...others] = witnesses.map((finding) => suspectsOf(finding, sources, change));
  const agreed = first.filter(({ key }) => others.every((suspects) => suspects.some((each) => each.key === key)));
  return { findings: [...ofApplications, ...ofSpecs], suspects: uniqueBy(agreed, ({ key }) => key) };
}

function compareCharges(a: Charge[], b: Charge[]): number {
  const evident = (charges: Charge[]): number => Number(charges.some(({ isEvident }) => isEvident));
  return b.length - a.length || evident(b) - evident(a) || a[0]!.rank - b[0]!.rank;
}

function causeFrom(charges: Charge[], { isNew }: ReviewedChange): Cause | undefined {
  const { details, site, isEvident } = charges.find((each) => each.details) ?? {};
  if (!details || !site) return undefined;
  const findings = charges.flatMap(({ fault }) => fault.findings) as Cause["findings"];
  const own = findings[0].site;
  const isAway = site.file !== own.file || (site.line !== own.line && isNew(site) && !isNew(own));
  const holds = charges.length > 1 ? isShared(details, charges) : isEvident && (isAway || findings.length > 1);
  return holds ? { details, site, findings } : undefined;
}

function isShared({ kind }: CauseDetails, charges: Charge[]): boolean {
  // A provider is misplaced if it lacks what it needs, and is also out of sight of what needs it.
  if (kind === "misplaced") return charges.some(({ details, isEvident }) => !details || isEvident);
  if (kind !== "token") return true;
  const repairs = charges.flatMap(({ fault }) => fault.suspects.filter(({ details }) => details?.kind === "list"));
  return repairs.length === 0 || new Set(repairs.map(({ key }) => key)).size >= NO_COINCIDENCE;
}

/** A miss that points to no line of its own follows the cause of another miss of its token. */
function adoptMissesOfSameToken(causes: Cause[], faults: SuspectedFault[], open: Set<SuspectedFault>): void {
  const tokenOf = ({ suspects }: SuspectedFault): string | undefined =>
    suspects.find(({ details }) => details?.kind === "token")?.key;
  const causeOf = new Map(causes.flatMap((cause) => cause.findings.map((finding) => [finding, cause] as const)));
  const byToken = new Map(
    faults.filter((fault) => !open.has(fault)).map((fault) => [tokenOf(fault), causeOf.get(fault.findings[0]!)]),
  );
  for (const fault of open) {
    const cause = tokenOf(fault) && !fault.suspects.some(({ isEvident }) => isEvident) && byToken.get(tokenOf(fault));
    if (!cause) continue;
    cause.findings.push(...fault.findings);
    open.delete(fault);
  }
}

function repeatedFaults(faults: SharedFinding[][]): Cause[] {
  return faults.filter(isSeveral).map((findings) => {
    const [{ test, site }] = findings;
    return { details: { kind: "fault" }, site: test?.faultSite ?? site, findings };
  });
}

/** The providers that one testing module lacks, and that no other finding is about. */
function incompleteTestingModules(faults: SharedFinding[][]): Cause[] {
  const misses = faults
    .flatMap((findings) => (findings.length === 1 ? findings : []))
    .filter(({ test, evidence }) => test && evidence.missing);
  return [...groupBy(misses, ({ site }) => siteKey(site)).values()]
    .filter(isSeveral)
    .map((findings) => ({ details: { kind: "testing-module" }, site: findings[0].site, findings }));
}

function isSeveral(findings: SharedFinding[]): findings is Cause["findings"] {
  return findings.length > 1;
}
