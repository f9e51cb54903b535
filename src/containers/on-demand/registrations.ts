import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { intendedValue } from "../../interpreter/values/choices.js";
import { is, type UnloadedValue, type Value } from "../../interpreter/values/value.js";
import { aboutRead } from "../components.js";
import type { UndefinedToken } from "../model.js";

/** What the containers that create on demand have in common in how a token is registered. */

/** Whether a token is an external package's, which may well register it too. */
export function isFromPackage(token: Value): boolean {
  return is(token, "external") && token.package !== "" && !token.isInstance;
}

/** Of the registrations of one token, those that may be the last: conditional ones, back to the first that is sure. */
export function lastRegistered<Registration extends { assumption?: Assumption }>(
  registrations: Registration[],
): { registration: Registration; assumption?: Assumption }[] {
  const lastSure = registrations.findLastIndex(({ assumption }) => !assumption);
  const candidates = registrations.slice(Math.max(0, lastSure));
  const site = candidates.at(-1)?.assumption?.site;
  const overridden = candidates.length > 1 ? assume("not-overridden", site) : undefined;
  return candidates.map((registration) => ({ registration, assumption: registration.assumption ?? overridden }));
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
