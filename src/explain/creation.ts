import type { Component, Edge, Injection } from "../wiring/model.js";
import type { Application } from "../rules/context.js";
import type { Finding } from "../rules/finding.js";
import type { Creation, Trace, TraceEvent } from "../simulate/trace.js";
import { FaultSteps } from "./fault-steps.js";
import { Narrator } from "./narrator.js";
import { describeRequest, listed } from "./phrases.js";
import type { ReplayStep } from "./replay.js";

/** The subject of a replay. */
export interface Focus {
  /** The components whose creation is told in full. */
  participants: Set<Component>;
  /** The replay ends where one of these injections fails, and otherwise at the first failure. */
  injections: Injection[];
  /** The findings whose faults get a step. */
  findings: Finding[];
  /** Gives every injection a step of its own instead of folding it, for a component that is on no cycle. */
  listsInjections?: boolean;
}

/** The steps of a trace that bear on the focus. The rest is folded or left out. */
export function creationSteps(application: Application, trace: Trace, focus: Focus): ReplayStep[] {
  const { participants } = focus;
  const events = trace.filter((event, index) => !isRefused(event, trace[index + 1]));
  const shown = creationsToShow(events, participants);
  const narrator = new Narrator(application);
  const faults = new FaultSteps(application, focus.findings);
  const steps: ReplayStep[] = [];
  for (const event of events) {
    const { creation } = event;
    const isParticipant = participants.has(creation.component);
    const edge = event.kind === "ask" ? creation.edge : "edge" in event ? event.edge : undefined;
    const isNarrated =
      event.kind === "ask"
        ? shown.has(creation)
        : edge
          ? isRelevant(event, edge, participants)
          : isParticipant && shown.has(creation);
    if (isParticipant) steps.push(...faults.before(event));
    if (isNarrated) {
      const step = narrator.narrate(event);
      if (step) steps.push(step);
    } else if (edge && participants.has(edge.from)) fold(steps, edge, event, focus.listsInjections);
  }
  return untilFailure(steps, focus.injections);
}

/** An attempt that fails at once is told by its failure alone. */
function isRefused({ kind, creation }: TraceEvent, next: TraceEvent | undefined): boolean {
  return kind === "ask" && next?.kind === "failure" && next.edge === creation.edge;
}

function isRelevant(event: TraceEvent, edge: Edge, participants: Set<Component>): boolean {
  if (participants.has(edge.from))
    return participants.has(edge.to) || event.kind === "failure" || edge === edge.from.copy?.cause;
  // Whoever takes the first early reference moves it to another cache, on this cycle or not.
  return participants.has(edge.to) && event.kind === "early-reference" && event.isFirst;
}

/** The creations in which something is told, and those that led to them. */
function creationsToShow(events: Trace, participants: Set<Component>): Set<Creation> {
  const shown = new Set<Creation>();
  for (const event of events) {
    if (
      !participants.has(event.creation.component) &&
      !("edge" in event && isRelevant(event, event.edge, participants))
    )
      continue;
    for (let each: Creation | undefined = event.creation; each && !shown.has(each); each = each.parent) shown.add(each);
  }
  return shown;
}

function fold(steps: ReplayStep[], edge: Edge, { kind, creation }: TraceEvent, isListed = false): void {
  const { from, to, site } = edge;
  const step = { kind: "fold", depth: creation.depth + (kind === "ask" ? 0 : 1), actor: from } as const;
  if (isListed) {
    const how = { ask: ", which is created now", cached: ", which is finished already" }[kind as string];
    const text = `${describeRequest(edge)}${how ?? ", and does not wait for it"}.`;
    steps.push({ ...step, text, target: to, injection: edge, site, folded: [to] });
    return;
  }
  const last = steps.at(-1);
  const folded = [...(last?.kind === "fold" && last.actor === from ? (steps.pop()?.folded ?? []) : []), to];
  const names = listed(folded.map(({ name }) => name));
  steps.push({
    ...step,
    text: `\`${from.name}\` ${edge.via === "import" ? "imports" : "gets"} ${names} (folded).`,
    folded,
  });
}

/** Simulation goes on past a failure to find the next. The container does not, and nor does a replay. */
function untilFailure(steps: ReplayStep[], injections: Injection[]): ReplayStep[] {
  const failures = steps.filter(({ outcome }) => outcome === "fails");
  const last = failures.find(({ injection }) => injection && injections.includes(injection)) ?? failures[0];
  if (!last) return steps;
  return steps
    .slice(0, steps.indexOf(last) + 1)
    .map((step) =>
      step.outcome === "fails" && step !== last
        ? { ...step, text: `${step.text} The replay goes on as if this failure were fixed.` }
        : step,
    );
}
