import { annotationsOn, is, lineageOf, nameOf, type ClassValue, type Value } from "../../interpreter/index.js";
import {
  diagnoseMiss,
  onDemand,
  seenCause,
  type MissAccount,
  type Registered,
  type UnseenProviders,
} from "../kit/index.js";
import { isMidwayAnnotation, isProvided } from "./annotations.js";
import { caveat } from "./phrases.js";

export interface Miss {
  token: Value;
  /** The emitted type of the member, if the token is the member's name. */
  type?: Value;
  registered: Registered[];
  version: number;
}

/** Says why Midway has no definition for a token, where that is certain. */
export function whyMissing(
  unseen: UnseenProviders,
  { token, type, registered, version }: Miss,
): MissAccount | undefined {
  const owner = [token, type].find((each) => is(each, "class"));
  if (owner && (unseen.mayBeDecoratedUnseen(owner) || mayBeProvidedUnseen(owner))) return undefined;
  const name = nameOf(owner ?? token);
  const seen = seenCause(token, { later: registered });
  // A component may register any name, but not a class of the application's own.
  const globalPackage = owner ? undefined : "@midwayjs/core";
  const suggestion = `Give a class the name with \`@Provide("${name}")\`, or register an object with \`registerObject()\``;
  const found = diagnoseMiss(unseen, { token, registered, seen, suggestion, globalPackage });
  if (!found) return undefined;
  const consequence =
    version < 4
      ? "Midway throws MidwayDefinitionNotFoundError."
      : `Midway throws "Definition for … not found in current context".`;
  if (!owner || seen) return { ...found, name, consequence };
  return isProvided(owner)
    ? {
        name,
        consequence,
        cause: caveat("not-bound", owner.site, { name }),
        suggestion: `Bind \`${name}\` with \`bindClass()\``,
      }
    : {
        name,
        consequence,
        cause: onDemand("decorator-missing", owner.site, { token: name, decorator: "Provide" }),
        suggestion: `Mark \`${name}\` with \`@Provide()\``,
      };
}

/** A decorator of the user's own may do what `@Provide` does, and a subclass may be taken for its provided base. */
function mayBeProvidedUnseen(owner: ClassValue): boolean {
  const isDecorated = annotationsOn(owner).some((mark) => !isMidwayAnnotation(mark, "Scope"));
  return !isProvided(owner) && (isDecorated || lineageOf(owner).some(isProvided));
}
