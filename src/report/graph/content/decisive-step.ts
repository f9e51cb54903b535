import { siteKey } from "../../../base/site.js";
import type { CycleReplays } from "../../../explain/cycle-replays.js";
import type { ReplayStep } from "../../../explain/replay.js";

/** The steps at which a cycle is survived. */
const RESCUES: ReplayStep["kind"][] = ["early-reference", "stand-in", "placeholder"];

/** The position of the step that decides this cycle's fate. A replay also passes the cycles that share its members. */
export function decisiveStep(steps: ReplayStep[], { finding, cycle }: CycleReplays): number {
  const injections = new Set<ReplayStep["injection"]>(cycle);
  const isOnCycle = ({ injection }: ReplayStep): boolean => injections.has(injection);
  // One step tells of a raw injection, however many cycles have taken the raw object.
  const isOwn = (step: ReplayStep): boolean =>
    isOnCycle(step) || !step.injection || step.kind === "raw-injection" || cycle.length === 0;
  const fault = siteKey(finding.test?.faultSite ?? finding.site);
  const isFault = finding.severity !== "info";
  const positions = [
    steps.findLastIndex((step) => step.outcome && isOwn(step) && step.site && siteKey(step.site) === fault),
    steps.findLastIndex((step) => isFault && step.outcome === "fails" && isOwn(step)),
    steps.findIndex((step) => isFault && step.outcome && isOwn(step) && step.kind !== "copy"),
    steps.findIndex((step) => RESCUES.includes(step.kind) && isOnCycle(step)),
    steps.findLastIndex(isOnCycle),
  ];
  return positions.find((position) => position >= 0) ?? steps.length - 1;
}
