import { assume } from "../../../base/assumptions.js";
import type { Assumption } from "../../../base/caveat.js";
import type { Site } from "../../../base/site.js";
import { intendedValue, is, type Program, type UnloadedValue, type Value } from "../../../interpreter/index.js";
import { likely, type Doubt } from "../../../wiring/doubt.js";
import type { UndefinedToken } from "../../../wiring/model.js";
import { aboutRead } from "../components.js";
import { onDemand } from "./phrases.js";

/** The parts of registering a token that are common to the containers which create on demand. */

export interface Replaceable {
  /** Set if it is registered only under a condition. */
  assumption?: Assumption;
  /** Set once code that cannot be read may have replaced it. */
  possibleReplacement?: Assumption;
}

/** Whether a token is an external package's, which may well register it too. */
export function isFromPackage(token: Value): boolean {
  return is(token, "external") && token.package !== "" && !token.isInstance;
}

/** Of the registrations of one token, those that may be the last: conditional ones, back to the first that is sure. */
export function lastRegistered<Registration extends Replaceable>(
  registrations: Registration[],
): { registration: Registration; assumption?: Assumption }[] {
  const lastSure = registrations.findLastIndex(({ assumption }) => !assumption);
  const candidates = registrations.slice(Math.max(0, lastSure));
  const site = candidates.at(-1)?.assumption?.site;
  const overridden = candidates.length > 1 ? assume("not-overridden", site) : undefined;
  return candidates.map((registration) => ({
    registration,
    assumption: registration.assumption ?? overridden ?? registration.possibleReplacement,
  }));
}

/** Notes that the container which holds these registrations has just been handed to code that cannot be read. */
export function noteHandedOver(program: Program, site: Site, registrations: [Value, Replaceable][]): void {
  const assumption = onDemand("container-handed-over", site);
  for (const [token, registration] of registrations)
    if (mayReplace(program, site, token)) registration.possibleReplacement ??= assumption;
}

/** Whether a package can name the token without being handed it. */
export function isNameable(token: Value): boolean {
  return is(token, "symbol") ? token.isRegistered : typeof token === "string";
}

/**
 * Whether the code that has just been handed a container, at `site`, may replace what is registered for a token.
 * Code of the user's own can import any token.
 */
export function mayReplace(program: Program, site: Site, token: Value): boolean {
  return program.callsUnreadOwnCodeAt(site) || isNameable(token) || isFromPackage(token);
}

/**
 * Whether start-up made a registration, which is not so if the registration only stands in a function that was not run.
 */
export function wasRun({ assumption }: { assumption?: Assumption }): boolean {
  return assumption?.kind !== "unreached-registration";
}

/** A registration whose token was still undefined. That is fatal once something asks for the token in vain. */
export function registeredTooEarly(
  token: UnloadedValue,
  isMissed: (token: Value) => boolean,
  consequence: string,
  owner = token.read.owner ?? "",
): UndefinedToken {
  return { owner, ...aboutRead(token.read), consequence, isFatal: isMissed(intendedValue(token)) };
}

/** A token that was undefined when something was registered under it may be the token that is missed. */
export function doubtsAboutEarlyTokens(tokens: Iterable<UnloadedValue>): Doubt[] {
  return Array.from(tokens, ({ read }) => likely(onDemand("unread-registration", read.site)));
}
