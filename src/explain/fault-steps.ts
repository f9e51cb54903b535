import { memoize } from "../base/memoize.js";
import { siteKey } from "../base/site.js";
import { wordsOf } from "../messages/finding.js";
import { consequenceOf } from "../messages/undefined-token.js";
import type { Application } from "../rules/context.js";
import type { Finding } from "../rules/finding.js";
import type { TraceEvent } from "../simulate/trace.js";
import type { Component, Injection, MissingProvider } from "../wiring/model.js";
import { describeRequest } from "./phrases.js";
import type { ReplayStep } from "./replay.js";

interface Fault {
  /** The fault happens just before this event of its holder's creation. */
  before: "construct" | "initialize";
  step: Omit<ReplayStep, "depth">;
}

const WRONG_OBJECT_RULES: Finding["rule"][] = ["duplicate-provider", "scope-mismatch", "uninjected-parameter"];

/** The faults that have no event in a trace: an undefined token, a missing provider, an early use and a wrong object. */
export class FaultSteps {
  readonly #faults = new Map<Component, Fault[]>();

  constructor({ undefinedTokens }: Application, findings: Finding[]) {
    for (const token of undefinedTokens) {
      const { injection, name, isFatal, site } = token;
      if (!injection) continue;
      const text = `${describeRequest(injection)}, but the container got no usable token for \`${name}\`. ${consequenceOf(token)}`;
      this.#add(injection, injection.stage, { kind: "undefined-token", text, site }, isFatal);
    }
    for (const finding of findings) {
      const { rule, evidence, site, severity } = finding;
      const [edge] = evidence.edges;
      const { missing } = evidence;
      if (missing?.asker) this.#addMissing(missing.asker, missing, missingStep(finding));
      if (WRONG_OBJECT_RULES.includes(rule) && severity !== "info") this.#addWrongObject(finding);
      if (rule !== "early-use" || !edge) continue;
      const use = edge.earlyUses?.find((each) => siteKey(each.site) === siteKey(site));
      const stage = use && use.during !== "constructor" ? "initialize" : edge.stage;
      this.#add(edge, stage, { kind: "early-use", text: `${wordsOf(finding).message}.`, site }, severity === "error");
    }
  }

  before({ kind, creation: { component, depth } }: TraceEvent): ReplayStep[] {
    const faults = this.#faults.get(component) ?? [];
    return faults.filter(({ before }) => before === kind).map(({ step }) => ({ ...step, depth: depth + 1 }));
  }

  #addWrongObject(finding: Finding): void {
    const { evidence, site, severity, details } = finding;
    const actor = details.kind === "duplicate-provider" ? details.blamed.component : evidence.components[0];
    const outcome = severity === "error" ? "fails" : "harms";
    const step = { kind: "wrong-object", text: `${wordsOf(finding).message}.`, site, actor, outcome } as const;
    if (actor) memoize(this.#faults, actor, () => []).push({ before: "construct", step });
  }

  #addMissing(actor: Component, { injection }: MissingProvider, step: Fault["step"]): void {
    if (injection?.from === actor) this.#add(injection, injection.stage, step, true);
    else memoize(this.#faults, actor, () => []).push({ before: "initialize", step: { ...step, actor } });
  }

  #add(injection: Injection, stage: Injection["stage"], step: Fault["step"], fails: boolean): void {
    memoize(this.#faults, injection.from, () => []).push({
      before: stage === "prepare" || stage === "construct" ? "construct" : "initialize",
      step: { ...step, actor: injection.from, target: injection.to, injection, outcome: fails ? "fails" : "harms" },
    });
  }
}

/** The step at which the container looks for a provider in vain. */
export function missingStep(finding: Finding): Fault["step"] {
  const { message, explanation } = wordsOf(finding);
  return { kind: "missing-provider", text: `${message}. ${explanation}`, site: finding.site, outcome: "fails" };
}
