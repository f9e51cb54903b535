import type { Component, Injection } from "../containers/model.js";
import type { Application } from "../rules/context.js";
import type { Finding } from "../rules/finding.js";
import type { TraceEvent } from "../simulate/trace.js";
import { memoize } from "../base/memoize.js";
import { siteKey } from "../base/site.js";
import { describeRequest } from "./phrases.js";
import type { ReplayStep } from "./replay.js";

interface Fault {
  /** It happens just before this event of its holder's creation. */
  before: "construct" | "initialize";
  step: Omit<ReplayStep, "depth">;
}

/** The faults that have no event in a trace: an undefined token, which simulation leaves out, and an early use. */
export class FaultSteps {
  readonly #faults = new Map<Component, Fault[]>();

  constructor({ undefinedTokens }: Application, findings: Finding[]) {
    for (const { injection, name, consequence, isFatal, site } of undefinedTokens) {
      if (!injection) continue;
      const text = `${describeRequest(injection)}, but the container got no usable token for \`${name}\`. ${consequence}`;
      this.#add(injection, injection.stage, { kind: "undefined-token", text, site }, isFatal);
    }
    for (const { rule, evidence, message, site, severity } of findings) {
      const [edge] = evidence.edges;
      if (rule !== "early-use" || !edge) continue;
      const use = edge.earlyUses?.find((each) => siteKey(each.site) === siteKey(site));
      const stage = use && use.during !== "constructor" ? "initialize" : edge.stage;
      this.#add(edge, stage, { kind: "early-use", text: `${message}.`, site }, severity === "error");
    }
  }

  before({ kind, creation: { component, depth } }: TraceEvent): ReplayStep[] {
    const faults = this.#faults.get(component) ?? [];
    return faults.filter(({ before }) => before === kind).map(({ step }) => ({ ...step, depth: depth + 1 }));
  }

  #add(injection: Injection, stage: Injection["stage"], step: Fault["step"], fails: boolean): void {
    memoize(this.#faults, injection.from, () => []).push({
      before: stage === "prepare" || stage === "construct" ? "construct" : "initialize",
      step: { ...step, actor: injection.from, target: injection.to, injection, outcome: fails ? "fails" : "harms" },
    });
  }
}
