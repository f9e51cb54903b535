import type { Edge } from "../model.js";
import type { Replay, Use } from "../on-demand-replay.js";

/** Until its target is cached, every read from version 3's proxy gives undefined, and a write is lost. */
export function noteUseOfProxy(use: Use, edge: Edge): void {
  const { member, args, site, assumption, isCertain, isDereferenced, phase, within } = use;
  // Through a dependency's method, only the component whose hook is running is known to be unfinished.
  const isKnownTime = phase.holder === edge.from || phase.holder === edge.to;
  if (!isKnownTime || use.isWrite) return;
  const needs = [{ name: member, throws: isCertain && !!isDereferenced }];
  (edge.earlyUses ??= []).push({ member, args, site, assumption, isCertain, during: within, needs });
  (edge.to.fieldsSetOnInit ??= []).push(member);
}

/** Version 4's proxy asks the container for its target on the first read. */
export function noteUseOfLazy(replay: Replay, use: Use, edge: Edge): void {
  if (edge.deferral && !use.isWrite) replay.addTouch(use, edge);
}
