import type { Component, Edge, Injection } from "../wiring/model.js";
import type { RuleContext } from "../rules/context.js";
import type { Change } from "../edit/change.js";
import type { ProjectAnalysis } from "./project-analysis.js";
import type { FixAttempt } from "./sandbox.js";

/** A piece of wiring that a fix must keep: a component, or the target of one of its injections. */
interface Wire {
  /** The application's entry point. Without one, any application and module may take the component over. */
  entry?: string;
  holder: Component;
  injection?: Edge;
}

/** In place of a member's name, for a target that is found on first use. */
const LATER = "(later)";
/** In place of a member's name, for any member. */
const ANY = "(any)";

/** A fault also goes away when an edit loses wiring or makes wiring unreadable. Such an edit is no fix. */
export function keepsWiring(before: ProjectAnalysis, { analysis: after, changes }: FixAttempt): boolean {
  if (after.unresolved.length > before.unresolved.length) return false;
  const found = new Set(after.contexts.flatMap(keysOf));
  // Adding a provider to a module may move the provider to another application, so compare without the entry point.
  const mayMove = changes.some(({ listEdit, registers }) => registers ?? listEdit?.action === "add");
  return before.contexts.flatMap(wiresOf).every((wire) => {
    const entry = mayMove ? undefined : wire.entry;
    const has = (...rest: (string | undefined)[]): boolean =>
      found.has(keyOf(entry, { ...wire.holder, ...successorOf(wire.holder, changes) }, ...rest));
    return (
      isUnlisted(wire, changes) ||
      isRewired(wire, changes) ||
      (wire.injection ? keepsTarget(wire.injection, changes, has) : has())
    );
  });
}

function keepsTarget(injection: Edge, changes: Change[], has: (...rest: (string | undefined)[]) => boolean): boolean {
  const { site, from, to } = injection;
  const { name, file } = successorOf(to, changes) ?? { name: to.name, file: fileOf(to) };
  // An inherited member is one injection for each subclass.
  const isIt = (other: Injection | undefined): boolean =>
    other?.site.file === site.file && other.member === injection.member && other.to?.name === to.name;
  const { member } = changes.find(({ renames }) => isIt(renames?.injection))?.renames ?? injection;
  return (
    has(successorOf(from, changes) ? ANY : member, name, file) ||
    has(LATER, name, file) ||
    changes.some(({ hides, drops, retargets }) => isIt(hides ?? drops) || (isIt(retargets) && has(member)))
  );
}

/** A package's module has the place of its first import, which a new import may take over. */
function fileOf({ kind, site }: Component): string {
  return kind === "module" ? "" : site.file;
}

function successorOf({ name, module }: Component, changes: Change[]): { name: string; file: string } | undefined {
  return changes.find(({ succeeds }) => succeeds?.component.name === name && succeeds.component.module === module)
    ?.succeeds;
}

function isUnlisted({ holder, injection }: Wire, changes: Change[]): boolean {
  const components = holder.kind === "module" && injection ? [holder, injection.to] : [holder];
  const removals = changes.flatMap(({ listEdit }) => (listEdit?.action === "remove" ? listEdit : []));
  return components.some(({ name, token, module, kind }) =>
    removals.some((edit) => [name, token].includes(edit.name) && (kind === "module" || module === edit.module)),
  );
}

function isRewired({ holder, injection }: Wire, changes: Change[]): boolean {
  return changes.some(({ rewires }) => rewires === holder.name || (!!injection && rewires === injection.to.name));
}

function keyOf(entry: string | undefined, { module, name }: Component, ...rest: (string | undefined)[]): string {
  return [entry, entry && module, name, ...rest].join("\0");
}

/** Look-ups come and go with a deferral, and a token that silently fell back is meant to change. */
function wiresOf({ application: { components, undefinedTokens, entry } }: RuleContext): Wire[] {
  const mistaken = new Set(undefinedTokens.flatMap(({ injection }) => (injection?.isBroken ? [] : [injection])));
  const counts = (injection: Injection): injection is Edge =>
    !!injection.to && injection.via !== "lookup" && !mistaken.has(injection);
  return components.flatMap((holder) => [
    { entry, holder },
    ...holder.injections.filter(counts).map((injection) => ({ entry, holder, injection })),
  ]);
}

function keysOf({ application: { components, entry } }: RuleContext): string[] {
  return components.flatMap((holder) => {
    const rests = holder.injections.flatMap((injection) => {
      const { member, to } = injection;
      const later = laterTargetsOf(injection).map((each) => [LATER, each.name, fileOf(each)]);
      return to ? [[member], [member, to.name, fileOf(to)], [ANY, to.name, fileOf(to)], ...later] : [];
    });
    return [[], ...rests].flatMap((rest) => [keyOf(entry, holder, ...rest), keyOf(undefined, holder, ...rest)]);
  });
}

/** The components that an injection gives on first use: by a look-up, or through a factory or a deferred alias. */
function laterTargetsOf({ to, via, deferral }: Injection): Component[] {
  if (to && deferral && via === "lookup") return [to];
  const isMediator = to?.kind === "factory" || to?.kind === "alias";
  return isMediator ? to.injections.flatMap((next) => (next.deferral && next.to) || []) : [];
}
