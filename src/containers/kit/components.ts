import { SiteMap } from "../../base/site-map.js";
import type { Site } from "../../base/site.js";
import { fieldsNeededBy } from "../../creation/needed-fields.js";
import type { Use } from "../../creation/observation.js";
import type { CreationReplay } from "../../creation/replay.js";
import { is, whyUnknown, type ClassValue, type EarlyRead, type Entry, type Value } from "../../interpreter/index.js";
import type { Component, EarlyUse, Injection, UndefinedToken, Unresolved, Wiring } from "../../wiring/model.js";

/** Building blocks that every container's reader uses. */

export function classComponent(owner: ClassValue, details: Partial<Component> = {}): Component {
  return {
    name: owner.name,
    kind: "class",
    scope: "singleton",
    site: owner.site,
    class: owner,
    injections: [],
    ...details,
  };
}

export function addInjection(from: Component, details: Omit<Injection, "from">): Injection {
  const injection = details as Injection;
  injection.from = from;
  from.injections.push(injection);
  return injection;
}

/** The file that declares a class token, for `Injection.tokenFile`. */
export function fileOfToken(token: Value): string | undefined {
  return is(token, "class") ? token.site.file : undefined;
}

/** For `UndefinedToken.aliases`. */
export function aliasesOf({ token }: Component): string[] {
  return token === undefined ? [] : [token];
}

/** The fields of an `UndefinedToken` that follow from the read. */
export function aboutRead(read: EarlyRead): Pick<UndefinedToken, "name" | "site" | "read"> {
  return { name: read.name, site: read.site, read };
}

export function notFollowed(site: Site, what: string, value: Value): Unresolved {
  const isOfAbsentFile = is(value, "unknown") && value.isAbsent;
  return { site, reason: `${what} could not be followed: ${whyUnknown(value)}`, isOfAbsentFile };
}

/** The places of all the components that the started applications have. */
export function coveredSites(started: Wiring[]): SiteMap<true> {
  const covered = new SiteMap<true>();
  for (const { components } of started) for (const { site } of components) covered.set(site, true);
  return covered;
}

/** The entry to list as unresolved if the replay of a component's creation stopped at a limit. */
export function notFinished({ name }: { name: string }, { cutOff: site }: { cutOff?: Site }): Unresolved[] {
  return site ? [{ site, reason: `The creation of \`${name}\` was not followed to its end` }] : [];
}

/** Says of each use of `target` which of its fields that needs. */
export function earlyUsesOf<Holder, Query, Slot>(
  replay: CreationReplay<Holder, Query, Slot>,
  target: Component | undefined,
  uses: Use<Slot>[],
): EarlyUse[] {
  const owner = target?.class;
  const setSoFar = new Map<string, Entry>();
  if (!owner) return [];
  return uses.map(({ member, args, site, assumption, isDereferenced, phase }) => {
    const use = { member, args, site, assumption, isDereferenced };
    const needs = replay.withoutRecording(() => fieldsNeededBy(replay.program, owner, use, setSoFar));
    return { member, isCall: !!args, site, assumption, isDereferenced, during: phase.name, needs };
  });
}
