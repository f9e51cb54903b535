import type { Component, Edge, Request } from "../wiring/model.js";

/** One attempt to get a component that was not in a cache. Attempts chain up to the request that began them. */
export interface Creation {
  component: Component;
  /** The injection that asked for it. Undefined for the request itself. */
  edge?: Edge;
  parent?: Creation;
  request: Request;
  depth: number;
}

/** One step of the container. `creation` is the attempt that is under way when the step happens. */
export type TraceEvent =
  /** An attempt begins: no cache had the component. */
  | { kind: "ask"; creation: Creation }
  /** In turn: the constructor or factory returns, early references become possible, the init hook ends, all is done. */
  | { kind: "construct" | "expose" | "initialize" | "finish"; creation: Creation }
  /** A proxy replaces the instance, or the container copies it onto its placeholder. */
  | { kind: "wrap" | "copy"; creation: Creation }
  /** The injection gets a finished instance, or a prototype that is known to be creatable. */
  | { kind: "cached"; creation: Creation; edge: Edge }
  /** The injection gets something in place of its target, and nobody waits. */
  | { kind: "stand-in" | "placeholder"; creation: Creation; edge: Edge }
  | EarlyReferenceEvent
  | FailureEvent
  | RawInjectionEvent;

/** The injection gets an instance that is not finished. The first taker moves it to the cache of early references. */
export interface EarlyReferenceEvent {
  kind: "early-reference";
  creation: Creation;
  edge: Edge;
  isFirst: boolean;
  /** The injection that the unfinished instance is waiting for. */
  waitingFor: Edge;
}

/** `edge` closes a cycle that the container cannot survive. Simulation goes on as if that injection were deferred. */
export interface FailureEvent {
  kind: "failure";
  creation: Creation;
  edge: Edge;
  fault: "in-creation" | "depends-on";
  /** The injection by which the target of `edge` waits for the rest of the cycle, if it is being created. */
  waitingFor?: Edge;
}

/** The finished object is not the one that `takers` hold: it was wrapped late, or built a second time. */
export interface RawInjectionEvent {
  kind: "raw-injection";
  creation: Creation;
  cause: "wrapped" | "rebuilt";
  takers: Edge[];
  throws: boolean;
}

export type Trace = TraceEvent[];

export function eventsOf<Kind extends TraceEvent["kind"]>(
  trace: Trace,
  kind: Kind,
  other?: Kind,
): (TraceEvent & { kind: Kind })[] {
  return trace.filter((event): event is TraceEvent & { kind: Kind } => event.kind === kind || event.kind === other);
}
