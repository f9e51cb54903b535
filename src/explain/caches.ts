import type { Component } from "../wiring/model.js";
import type { Wording } from "../wiring/wording.js";
import type { TraceEvent } from "../simulate/trace.js";
import type { ReplayCache, CacheKey, CacheMove } from "./replay.js";

const HOLDS: Record<CacheKey, string> = {
  factories: "constructed but not finished, and ready to be handed out early",
  early: "handed out before they are finished",
  finished: "finished, and handed to whoever asks",
};

export function cachesOf({ caches }: Wording): ReplayCache[] {
  return (["factories", "early", "finished"] as const).flatMap((key) => {
    const name = caches[key];
    return name === undefined ? [] : [{ key, name, holds: HOLDS[key] }];
  });
}

/** Follows which of a container's caches holds each component. */
export class CacheContents {
  readonly #places = new Map<Component, CacheKey>();

  constructor(private readonly names: Wording["caches"]) {}

  placeOf(component: Component): CacheKey | undefined {
    return this.#places.get(component);
  }

  /** Applies an event, and gives what it moved. */
  apply(event: TraceEvent): CacheMove[] {
    const { component } = event.creation;
    switch (event.kind) {
      case "expose":
        return this.#move(component, this.names.factories ? "factories" : "early");
      case "early-reference":
        return this.#move(event.edge.to, "early");
      case "placeholder":
        return this.#places.has(event.edge.to) ? [] : this.#move(event.edge.to, "early");
      case "finish":
        return this.#move(component, component.scope === "prototype" ? undefined : "finished");
      default:
        return [];
    }
  }

  #move(component: Component, to: CacheKey | undefined): CacheMove[] {
    const from = this.#places.get(component);
    // A module is scanned, not cached.
    if (component.kind === "module" || from === to || (to && !this.names[to])) return [];
    if (to) this.#places.set(component, to);
    else this.#places.delete(component);
    return [
      ...(from ? [{ component, cache: from, action: "leaves" } as const] : []),
      ...(to ? [{ component, cache: to, action: "enters" } as const] : []),
    ];
  }
}
