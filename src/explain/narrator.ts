import { describeCaveat } from "../containers/describe-caveat.js";
import type { Component, Edge } from "../wiring/model.js";
import type { Application } from "../rules/context.js";
import type { Creation, EarlyReferenceEvent, FailureEvent, RawInjectionEvent, TraceEvent } from "../simulate/trace.js";
import { realScopeOf } from "../wiring/scopes.js";
import { CacheContents } from "./caches.js";
import { describeRequest, listed } from "./phrases.js";
import type { ReplayStep } from "./replay.js";

type StepDraft = Pick<ReplayStep, "text"> & Partial<ReplayStep>;

/** Puts a trace's events into words. It must be given them in order, since what it says depends on what came before. */
export class Narrator {
  readonly #caches: CacheContents;
  readonly #title: string;
  /** The components that are being created, each with whether its constructor has returned. */
  readonly #underWay = new Map<Component, boolean>();
  readonly #takenEarly = new Set<Component>();

  constructor(private readonly application: Application) {
    this.#caches = new CacheContents(application.wording.caches);
    this.#title = application.wording.title;
  }

  /** Undefined for an event that would tell the reader nothing. */
  narrate(event: TraceEvent): ReplayStep | undefined {
    const { component, depth } = event.creation;
    const draft = this.#draft(event);
    const moves = this.#caches.apply(event);
    if (event.kind === "ask" || event.kind === "construct") this.#underWay.set(component, event.kind === "construct");
    if (event.kind === "finish") this.#underWay.delete(component);
    if (event.kind === "early-reference") this.#takenEarly.add(event.edge.to);
    if (!draft) return undefined;
    return {
      kind: event.kind,
      depth: depth + 1,
      actor: component,
      ...("edge" in event && along(event.edge)),
      ...(moves.length > 0 && { moves }),
      ...draft,
    };
  }

  #draft(event: TraceEvent): StepDraft | undefined {
    const { component } = event.creation;
    switch (event.kind) {
      case "ask":
        return this.#ask(event.creation);
      case "cached":
        return { text: `${describeRequest(event.edge)}${this.#fromCache(event.edge.to)}.` };
      case "stand-in":
        return {
          text: `${describeRequest(event.edge)}, and gets a stand-in that finds \`${event.edge.to.name}\` when it is first used.`,
        };
      case "placeholder":
        return this.#placeholder(event.edge);
      case "early-reference":
        return this.#earlyReference(event);
      case "failure":
        return { text: `${describeRequest(event.edge)}, but ${this.#obstacle(event)}.`, outcome: "fails" };
      case "raw-injection":
        return this.#rawInjection(event);
      case "construct":
        return component.kind === "module" ? undefined : { text: `\`${component.name}\`${MADE[component.kind]}.` };
      case "copy":
        return this.#copy(component);
      case "expose":
        return component.kind === "module"
          ? { text: `\`${component.name}\` is registered, so others can import it.` }
          : { text: `\`${component.name}\` is not finished, but can now be handed out early.` };
      case "initialize":
        return hasInitHook(component) ? { text: `The init hook of \`${component.name}\` returns.` } : undefined;
      case "wrap":
        return this.#wrap(component);
      case "finish":
        return {
          text: `\`${component.name}\` is finished${component.kind === "module" ? "" : KEPT[realScopeOf(component) === "request" ? "request" : component.scope]}.`,
        };
    }
  }

  #ask({ component, edge, request, depth }: Creation): StepDraft {
    const { name, kind, site } = component;
    if (!edge) {
      const verb = kind === "module" ? "scans" : "creates";
      const when = request.when === "start" ? "at start-up" : "when it is first needed";
      return { text: `${this.#title} ${verb} \`${name}\` ${when}.`, depth, actor: undefined, target: component, site };
    }
    const again = this.#underWay.has(component)
      ? ` \`${name}\` is already being created, so a second instance is begun.`
      : "";
    return {
      text: `${describeRequest(edge)}${kind === "module" ? "" : ", and waits"}.${again}`,
      depth,
      ...along(edge),
    };
  }

  #fromCache({ kind, scope }: Component): string {
    if (kind === "module") return ", which is already scanned";
    if (scope === "prototype") return ", and gets a new instance";
    return `, and gets it from ${this.application.wording.caches.finished}`;
  }

  #placeholder(edge: Edge): StepDraft {
    const { name } = edge.to;
    const deferral = edge.to.injections.find((each) => each.deferral)?.deferral;
    const cause =
      !edge.deferral && edge.via !== "lookup" && deferral ? `, since \`${name}\` holds a \`${deferral.name}\`` : "";
    const state =
      this.#caches.placeOf(edge.to) === "finished"
        ? `which in this order has already become \`${name}\``
        : `which stands for \`${name}\` until \`${name}\` is built`;
    return {
      text: `${describeRequest(edge)}. \`${edge.from.name}\` does not wait${cause}: it gets a placeholder, ${state}.`,
    };
  }

  #earlyReference({ edge, isFirst }: EarlyReferenceEvent): StepDraft {
    const { name, kind, wrapper } = edge.to;
    if (kind === "module")
      return { text: `${describeRequest(edge)}, which is registered already, so the scan goes on.` };
    const wrapping =
      isFirst && wrapper?.timing === "early"
        ? ` \`${wrapper.name}\` wraps \`${name}\` now, so the early reference is the proxy.`
        : "";
    const reference = `${isFirst ? "an" : "the same"} early reference`;
    return { text: `${describeRequest(edge)}, and takes ${reference}: the unfinished \`${name}\`.${wrapping}` };
  }

  #obstacle({ edge: { from, to, deferral }, fault, waitingFor }: FailureEvent): string {
    if (fault === "depends-on")
      return from === to ? "nothing can precede itself" : `\`${to.name}\` depends on \`${from.name}\``;
    const waiting = `\`${to.name}\` is still waiting for ${waitingFor && from !== to ? `\`${waitingFor.to.name}\`` : "this injection"}`;
    if (to.kind === "module" || this.application.policy.onReentry === "build-again")
      return `${waiting}, so the same steps repeat without end`;
    if (to.scope === "prototype" && (deferral || this.#underWay.get(to)))
      return `${waiting}, and each injection needs a new \`${to.name}\``;
    if (this.#underWay.get(to)) return `${waiting}, and ${this.#title} does not hand it out unfinished`;
    return `${waiting}, so there is no \`${to.name}\` to hand out yet`;
  }

  #rawInjection({ creation: { component }, cause, takers, throws }: RawInjectionEvent): StepDraft {
    const holders = listed(takers.map(({ from }) => from.name));
    const held =
      cause === "wrapped" ? `the unwrapped \`${component.name}\`` : `another instance of \`${component.name}\``;
    const reaction = throws ? `${this.#title} notices, and fails` : `${this.#title} goes on`;
    return {
      text: `The finished \`${component.name}\` is not the object that was handed out: ${held} stays with ${holders}. ${reaction}.`,
      outcome: throws ? "fails" : "harms",
      injection: takers[0],
      site: takers[0]?.site,
    };
  }

  #copy({ name, copy }: Component): StepDraft {
    const [loss] = copy?.losses ?? [];
    const copying = `${this.#title} copies the new \`${name}\` onto its placeholder`;
    return loss
      ? { text: `${copying}. On that copy, ${describeCaveat(loss)}.`, outcome: "harms", site: loss.site }
      : { text: `${copying}.` };
  }

  #wrap(component: Component): StepDraft | undefined {
    const { name, wrapper } = component;
    if (!wrapper) return undefined;
    const isDone = wrapper.timing === "early" && this.#takenEarly.has(component);
    const text = isDone
      ? `\`${wrapper.name}\` keeps the proxy that it made for the early reference to \`${name}\`.`
      : `\`${wrapper.name}\` wraps \`${name}\` in a proxy.`;
    return { text, site: wrapper.site };
  }
}

const MADE = {
  class: " is constructed",
  factory: " is made by its factory",
  alias: " takes the object that it stands for",
  value: " is a value, so there is nothing to construct",
};

const KEPT: Record<Component["scope"], string> = {
  singleton: "",
  request: ", and is kept for this request",
  prototype: ", and is not kept: the next injection gets a new instance",
};

function along(edge: Edge): Partial<ReplayStep> {
  return { actor: edge.from, target: edge.to, injection: edge, site: edge.site };
}

function hasInitHook({ fieldsSetOnInit = [], injections }: Component): boolean {
  return fieldsSetOnInit.length > 0 || injections.some(({ stage }) => stage === "initialize");
}
