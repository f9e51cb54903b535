import {
  annotationsOn,
  is,
  lineageOf,
  nameOf,
  NO_CLASS,
  type ClassValue,
  type Value,
} from "../../interpreter/index.js";
import { likely, type Doubt } from "../../wiring/doubt.js";
import {
  accountFor,
  doubtAt,
  isFollowed,
  onDemand,
  seenCause,
  type MissAccount,
  type Provided,
  type UnseenProviders,
} from "../kit/index.js";
import { isMidwayAnnotation, isProvided } from "./annotations.js";
import { caveat } from "./phrases.js";

interface FailedLookUp {
  token: Value;
  /** The emitted type of the member, if the token is the member's name. */
  type?: Value;
  registered: Provided[];
  version: number;
}

/** Says why Midway has no definition for a token. */
export function whyMissing(
  unseen: UnseenProviders,
  { token, type, registered, version }: FailedLookUp,
): MissAccount | undefined {
  const owner = [token, type].find((each) => is(each, "class"));
  if (!isFollowed(token) || token === NO_CLASS) return undefined;
  const doubts = owner ? [...unseen.doubtsAboutDecorators(owner), ...doubtsAboutProviding(owner)] : [];
  const name = nameOf(owner ?? token);
  const seen = seenCause(token, { later: registered });
  // A component may register any name, but not a class of the application's own.
  const globalPackage = owner ? undefined : "@midwayjs/core";
  const suggestion = `Give a class the name with \`@Provide("${name}")\`, or register an object with \`registerObject()\``;
  const found = accountFor(unseen, { token, registered, seen, suggestion, doubts, globalPackage });
  const consequence =
    version < 4
      ? "Midway throws MidwayDefinitionNotFoundError."
      : `Midway throws "Definition for … not found in current context".`;
  if (!owner || seen) return { ...found, name, consequence };
  return isProvided(owner)
    ? {
        ...found,
        name,
        consequence,
        cause: caveat("not-bound", owner.site, { name }),
        suggestion: `Bind \`${name}\` with \`bindClass()\``,
      }
    : {
        ...found,
        name,
        consequence,
        cause: onDemand("decorator-missing", owner.site, { token: name, decorator: "Provide" }),
        suggestion: `Mark \`${name}\` with \`@Provide()\``,
        classRepair: { action: "decorate", site: owner.site, name, decorator: "Provide" },
      };
}

/** A decorator of the user's own may do what `@Provide` does, and a subclass may be taken for its provided base. */
function doubtsAboutProviding(owner: ClassValue): Doubt[] {
  const marks = lineageOf(owner).flatMap((each) => (each === owner || isProvided(each) ? annotationsOn(each) : []));
  const mark = isProvided(owner) ? undefined : marks.find((each) => !isMidwayAnnotation(each, "Scope"));
  return mark ? [likely(doubtAt("unread-decorator", mark.site, { name: owner.name }))] : [];
}
