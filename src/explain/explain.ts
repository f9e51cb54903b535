import type { Analysis, SharedFinding } from "../analysis/analyse.js";
import { chainOf, plural, quote } from "../base/phrases.js";
import { wordsOf } from "../messages/finding.js";
import type { RuleContext } from "../rules/context.js";
import { waitsUnder } from "../rules/failing-cycles.js";
import type { Component, Edge } from "../wiring/model.js";
import { Catalogue, type CatalogueEntry, type Occurrence } from "./catalogue.js";
import type { Focus } from "./creation.js";
import { findComponent, matchesOf } from "./find-component.js";
import type { Replay } from "./replay.js";
import { replaysOf } from "./replays.js";

export interface Explanation {
  name: string;
  /** Undefined for a name that only a finding about files knows, such as a base class or a constant. */
  component?: Component;
  /** The application that is replayed, and then the others that have the component. */
  contexts: [RuleContext, ...RuleContext[]];
  /** The answer, in a sentence or two. */
  summary: string;
  replays: Replay[];
  /** The findings that the component takes part in, and the error that stops something it waits for. */
  findings: SharedFinding[];
}

/** A tangle up to this size is replayed whole. Of a larger tangle, only the shortest cycle through the component is. */
const SMALL_TANGLE = 5;

/** With `unfolds`, all that the component needs is replayed too. It throws `InputError` unless the name picks one thing. */
export function explain(analysis: Analysis, name: string, unfolds = false): Explanation {
  const { entries } = new Catalogue(analysis);
  const named = analysis.findings.filter(
    ({ rule, components, evidence }) =>
      (evidence.tokens || rule === "missing-provider" || rule === "injection-context") && components.includes(name),
  );
  if (named[0] && matchesOf(entries, name).length === 0) return explainName(name, named[0].contexts[0], named);
  const entry = findComponent(entries, name);
  const { occurrence, blocker } = worstCase(entry, analysis.findings);
  const { context, component } = occurrence;
  const own = entry.findings.filter(({ contexts }) => contexts[0] === context);
  const shown = blocker ? [blocker.finding, ...own] : own;
  const cycle = context.graph.shortestPath(component, (each) => each === component);
  const focus = focusOn(occurrence, shown, cycle, blocker?.path ?? []);
  if (unfolds) for (const each of context.graph.reachableFrom(component)) focus.participants.add(each);
  const replays = replaysOf(context, focus);
  const findings = blocker ? [blocker.finding, ...entry.findings] : entry.findings;
  const elsewhere = analysis.findings.filter(
    (finding) => finding.severity === "error" && finding.contexts.includes(context) && !findings.includes(finding),
  ).length;
  return {
    name: component.name,
    component,
    contexts: [context, ...new Set(entry.occurrences.map((each) => each.context).filter((each) => each !== context))],
    summary: [
      blocker ? blockedSummary(component, blocker) : summaryOf(occurrence, own[0], cycle, replays),
      ...(elsewhere > 0
        ? [
            `The ${context.application.tested ? "testing module" : "application"} has ${plural(elsewhere, "error")} elsewhere.`,
          ]
        : []),
    ].join(" "),
    replays,
    findings,
  };
}

function explainName(name: string, context: RuleContext, findings: SharedFinding[]): Explanation {
  const missing = findings[0]?.evidence.missing;
  const participants = new Set(missing?.asker ? [missing.asker] : []);
  return {
    name,
    contexts: [context],
    summary:
      missing || !findings[0]!.evidence.tokens
        ? `\`${name}\` is not a component: ${wordsOf(findings[0]!).message}.`
        : `\`${name}\` is not a component, but takes part in a fault while the files load.`,
    replays: replaysOf(context, { participants, injections: [], findings, listsInjections: !!missing }),
    findings,
  };
}

/** The application in which the component fares worst, and among equals the largest. */
function worstCase(entry: CatalogueEntry, all: SharedFinding[]): { occurrence: Occurrence; blocker?: Blocker } {
  const [worst] = entry.findings;
  const size = ({ context }: Occurrence): number => context.application.components.length;
  const occurrences = entry.occurrences.toSorted((a, b) => size(b) - size(a));
  for (const occurrence of worst?.severity === "error" ? [] : occurrences) {
    const errors = all.filter(({ severity, contexts }) => severity === "error" && contexts[0] === occurrence.context);
    const blocker = blockerOf(occurrence, errors);
    if (blocker) return { occurrence, blocker };
  }
  // One application has the component twice if it has two copies of the component's module.
  const atFault = occurrences.filter(({ context }) => context === worst?.contexts[0]);
  const victim = atFault.find(({ component }) => worst?.evidence.components.includes(component));
  return { occurrence: victim ?? atFault[0] ?? occurrences[0]! };
}

interface Blocker {
  finding: SharedFinding;
  /** The injections from the component to the first that fails. */
  path: Edge[];
}

/** The nearest error among all that the component waits for. */
function blockerOf({ context, component }: Occurrence, errors: SharedFinding[]): Blocker | undefined {
  const victims = new Map(errors.flatMap((finding) => victimsOf(finding).map((each) => [each, finding] as const)));
  const waits = waitsUnder(context.application.policy);
  const path = context.graph.shortestPath(component, (each) => victims.has(each), waits);
  const finding = path && victims.get(path.at(-1)!.to);
  return finding && { finding, path };
}

/** Of the two components in an early use, only the user throws. */
function victimsOf({ rule, evidence }: SharedFinding): Component[] {
  return rule === "early-use" ? evidence.components.slice(0, 1) : evidence.components;
}

function focusOn(
  { context, component }: Occurrence,
  findings: SharedFinding[],
  shortest: Edge[] | undefined,
  path: Edge[],
): Focus {
  const faults = findings
    .filter(({ severity }) => severity !== "info")
    .map(({ evidence: { cycles, edges, shown } }) => {
      const passed = path.at(-1)?.to ?? component;
      return (
        cycles.find((cycle) => cycle.some(({ from }) => from === passed)) ?? cycles[0] ?? shown ?? edges.slice(0, 1)
      );
    });
  const tangle = context.tangles.find(({ components }) => components.includes(component));
  const isOnFault = faults.flat().some(({ from }) => from === component);
  const around = tangle && tangle.components.length <= SMALL_TANGLE ? tangle.edges : isOnFault ? [] : (shortest ?? []);
  const edges = [...faults.flat(), ...around, ...path];
  const participants = new Set([component, ...edges.flatMap(({ from, to }) => [from, to])]);
  return { participants, injections: faults[0] ?? [], findings, listsInjections: edges.length === 0 };
}

function blockedSummary({ name }: Component, { path }: Blocker): string {
  const chain = [name, ...path.map(({ to }) => to.name)].map(quote);
  return `\`${name}\` cannot be created, because it waits for ${chain.at(-1)}, which fails: ${chain.join(" → ")}.`;
}

function summaryOf(
  { context, component }: Occurrence,
  worst: SharedFinding | undefined,
  cycle: Edge[] | undefined,
  replays: Replay[],
): string {
  const { name } = component;
  if (worst && worst.severity !== "info") {
    const { message } = wordsOf(worst);
    const where = worst.test ? ` in ${context.display(worst.test.spec)}` : "";
    const verdict = `${worst.severity === "error" ? "Error" : "Warning"}${where}: ${message}.`;
    return message.includes(quote(name)) ? verdict : `${verdict} \`${name}\` takes part in this ${worst.severity}.`;
  }
  const { title } = context.application.wording;
  const place = cycle ? `\`${name}\` is on the cycle ${chainOf(cycle)}` : `\`${name}\` is on no cycle`;
  const steps = replays.flatMap((replay) => replay.steps);
  if (!context.trace.some(({ creation }) => creation.component === component))
    return `${place}. No code that could be analysed asks for \`${name}\`, so ${title} does not create it.`;
  return cycle && !steps.some(({ outcome }) => outcome === "fails")
    ? `${place}, which ${title} survives.`
    : `${place}.`;
}
