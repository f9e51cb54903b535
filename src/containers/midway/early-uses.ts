import { namesIn } from "../../facts/function-names.js";
import { walk } from "../../facts/walk.js";
import { functionOf, lineageOf, type ClassValue } from "../../interpreter/index.js";
import type { Component, Edge } from "../../wiring/model.js";
import type { Builder, SlotUse } from "../kit/index.js";
import { caveat } from "./phrases.js";

/** Until its target is cached, every read from version 3's proxy gives undefined, and a write is lost. */
export function noteUseOfProxy(use: SlotUse, edge: Edge): void {
  const { member, args, site, assumption, isDereferenced, holder, within } = use;
  // Through a dependency's method, only the component whose hook is running is known to be unfinished.
  const isKnownTime = holder === edge.from || holder === edge.to;
  if (!isKnownTime || use.isWrite) return;
  const needs = [{ name: member, throws: !assumption && !!isDereferenced }];
  (edge.earlyUses ??= []).push({ member, isCall: !!args, site, assumption, during: within, needs });
  (edge.to.fieldsSetOnInit ??= []).push(member);
}

/** Version 4's proxy asks the container for its target on the first read. */
export function noteUseOfLazy(builder: Builder, use: SlotUse, edge: Edge): void {
  if (edge.deferral && !use.isWrite) builder.addTouch(use, edge);
}

/** A synchronous `get` does not await the proxy that closes a cycle at a prototype, and so survives it. */
export function markEndlessProxies({ injections }: Component): void {
  for (const injection of injections.filter(({ to }) => to?.scope === "prototype"))
    injection.earlyHarm = caveat("endless-proxy");
}

/** Version 3's proxy stays in place for good and forwards only reads, so an assignment in any method is lost. */
export function markLostWrites({ injections }: Component, owner: ClassValue): void {
  for (const injection of injections) {
    const written =
      injection.via === "field" && injection.to?.scope !== "prototype" && writtenThrough(owner, injection.member ?? "");
    if (written) injection.earlyHarm = caveat("lost-writes", undefined, { target: `${injection.member}.${written}` });
  }
}

/** The first property that the class assigns to on the object in `field`. */
function writtenThrough(owner: ClassValue, field: string): string | undefined {
  let written: string | undefined;
  for (const { syntax, site } of lineageOf(owner)) {
    for (const method of syntax.members.flatMap((member) => functionOf(member) ?? [])) {
      // A method that does not name the field need not be parsed.
      if (!namesIn(method, site.file).members.has(field)) continue;
      walk(method, site.file, (node) => {
        const target = node.kind === "assign" && node.target.kind === "member" ? node.target : undefined;
        const holder = target?.object.kind === "member" ? target.object : undefined;
        if (holder?.object.kind === "this" && holder.key === field && typeof target?.key === "string")
          written ??= target.key;
        return true;
      });
    }
  }
  return written;
}
