import type { Assumption, Caveat } from "../../../base/caveat.js";
import { typeNameOf } from "../../../facts/type-name.js";
import {
  identityOf,
  is,
  nameOf,
  parametersOf,
  type ClassValue,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import { likely, type Doubt } from "../../../wiring/doubt.js";
import { lookalike, type Provided } from "../missing/lookalikes.js";
import type { Account, Diagnosis, Miss } from "../missing/misses.js";
import { doubtAt, missingCause } from "../missing/phrases.js";
import type { CreationCondition } from "../missing/request-walk.js";
import { isRegistration } from "./own-helpers.js";
import { onDemand } from "./phrases.js";
import { isNameable } from "./registrations.js";
import type { TokenMention } from "./token-mentions.js";
import type { UnseenProviders } from "./unseen-providers.js";

/** An on-demand container's account of a token for which it has no provider. */
export interface MissAccount
  extends Diagnosis, Pick<Miss, "name" | "problem" | "doubts">, Pick<Account, "consequence"> {
  /** `pinpointed`: a registration was seen that misses its mark. `absent`: all that could register the token was read. */
  evidence?: "pinpointed" | "absent";
}

/** Where a token is asked for. `guard` is the condition or the `try` right around the request. */
export type MissPlace = Pick<Miss, "asker" | "injection" | "site" | "token"> & { guard?: Assumption };

/** With no account, the miss is only counted. */
export function missAt(
  unseen: UnseenProviders,
  { guard, ...place }: MissPlace,
  { when, assumption }: CreationCondition,
  account?: MissAccount,
): Miss {
  const miss = { ...place, mayNotBeAsked: when === "first-use" && !!assumption };
  if (!account) return { ...miss, doubts: [guard, assumption] };
  const { name, problem, doubts, evidence, consequence, cause, suggestion, classRepair } = account;
  // A guard is how code asks for what may be missing.
  const isExpected = !!guard || (assumption?.kind === "error-caught" && unseen.mentions.isTriedAlone(assumption.site!));
  const isEvident = (): boolean => evidence === "pinpointed" || (evidence === "absent" && !isExpected);
  const diagnose = (): Diagnosis => ({ cause, suggestion, classRepair });
  const all = [guard, assumption, ...doubts];
  return { ...miss, name, problem, doubts: all, account: { when, consequence, isEvident, diagnose } };
}

interface MissQuestion {
  token: Value;
  /** All that the application's containers hold or have held. */
  registered: Provided[];
  /** The cause, if a registration of this very token was seen. */
  seen?: Caveat;
  /** The cause, if nothing registered resembles the token. */
  fallback?: Caveat;
  /** The advice, if the cause implies none. */
  suggestion?: string;
  /** The container's package, if the container is global, so that other packages can register in it too. */
  globalPackage?: string;
  /** The doubts about the container that is asked. */
  doubts?: Doubt[];
}

/** The advice for each kind of cause. */
const SUGGESTIONS: Record<string, string | undefined> = {
  "registered-later": "Move the registration ahead of the call that leads here",
  "registered-elsewhere": "Register the token in the container that is asked, or in a parent of that container",
  "registration-not-run": "Run that code ahead of the call that leads here",
  "file-not-imported": "Import that file ahead of the call that leads here",
};

/** Why a token has no provider, and what may register it out of sight. */
export function accountFor(
  unseen: UnseenProviders,
  question: MissQuestion,
  isAccountedFor?: (mention: TokenMention) => boolean,
): Omit<MissAccount, "consequence"> {
  const { token, registered, seen, fallback, globalPackage } = question;
  const name = nameOf(token);
  const meant = seen ? undefined : lookalike(token, registered);
  const isKnown = (mention: TokenMention): boolean =>
    (!!seen && mention.reach === "run") || !!isAccountedFor?.(mention);
  const unread = [
    ...(question.doubts ?? []).filter(({ reach }) => reach?.(token) !== "none"),
    ...unseen.doubtsAboutTracing(token),
    ...(seen && !unseen.isOrderSure ? [likely(onDemand("unsure-order", seen.site, { token: name }))] : []),
    ...registered
      .filter((each) => mayEqual(each.token, token))
      .map(({ site }) => onDemand("unread-registration", site)),
    ...unseen.holdersOf(token, isKnown).map((mention) => doubtAboutHolder(mention, !!(seen ?? meant))),
  ];
  const inPackages = globalPackage && isNameable(token) ? unseen.doubtAboutPackages(name, globalPackage) : undefined;
  const cause = seen ?? unrunRegistration(token, unseen.mentions.of(token));
  const diagnosis = cause
    ? { cause, suggestion: SUGGESTIONS[cause.kind] ?? question.suggestion }
    : (meant ?? {
        cause: fallback ?? missingCause("not-provided", undefined, { token: name }),
        suggestion: question.suggestion,
      });
  // Code that was not read is as likely as any to register a name, but less so a class that the project declares.
  const isAbsent = unread.length === 0 || is(token, "class");
  const evidence = (seen ?? meant) ? "pinpointed" : isAbsent ? "absent" : undefined;
  return { ...diagnosis, evidence, doubts: [...unread, inPackages] };
}

/** Code that has hold of a token is its likely source, unless another registration is evidently the one meant. */
export function doubtAboutHolder(mention: TokenMention, isOtherMeant = false): Doubt {
  const doubt = doubtAt("token-held", mention.site);
  return isOtherMeant && !isRegistration(mention.callee) ? doubt : likely(doubt);
}

/** The cause, if the token is among those that the asked container has by now, that it has lost, or that others hold. */
export function seenCause(
  token: Value,
  { later = [], removed = [], anywhere = [] }: Partial<Record<"later" | "removed" | "anywhere", Provided[]>>,
): Caveat | undefined {
  const lists = [
    ["registered-later", later],
    ["registration-removed", removed],
    ["registered-elsewhere", anywhere],
  ] as const;
  return lists.flatMap(([kind, list]) => {
    const found = list.find((each) => identityOf(each.token) === identityOf(token));
    return found ? [onDemand(kind, found.site, { token: nameOf(token) })] : [];
  })[0];
}

/** Whether a registered token that is not fully known may be the one that is asked for. */
function mayEqual(registered: Value, asked: Value): boolean {
  if (is(registered, "external")) return !registered.isInstance && isNameable(asked);
  return is(registered, "unknown") || is(registered, "either") || is(registered, "unloaded");
}

/** The registration that start-up does not run, if a mention is evidently such a registration. */
function unrunRegistration(token: Value, mentions: TokenMention[]): Caveat | undefined {
  const written = mentions.find(
    (each) => each.reach !== "run" && isRegistration(each.callee) && !each.callee?.startsWith("unbind"),
  );
  const kind = written?.reach === "unloaded" ? "file-not-imported" : "registration-not-run";
  return written && onDemand(kind, written.site, { token: nameOf(token) });
}

/**
 * The cause, and the name to report, if a constructor's parameter surely has a type that is no class.
 * A global or a constant may be a class, though no class is known for it.
 */
export function typeIsNoClass(
  program: Program,
  owner: ClassValue,
  index: number,
): { name: string; cause: Caveat } | undefined {
  const parameter = parametersOf(owner)?.[index];
  if (!parameter || parameter.type?.kind === "nullable-type" || parameter.type?.kind === "import-type")
    return undefined;
  const { type, target } = parameter;
  if (type?.kind !== "type-reference") {
    const name = typeof target === "string" ? target : `#${index}`;
    return { name, cause: onDemand("parameter-is-no-class", undefined, { name }) };
  }
  const declaration = program.sources.names.resolve(owner.scope.file.source, type.name);
  if (declaration?.kind !== "declaration" || declaration.file.values.get(declaration.name)?.kind === "class")
    return undefined;
  const name = typeNameOf(type) ?? declaration.name;
  const isType = declaration.file.types.has(declaration.name);
  return isType ? { name, cause: missingCause("no-class", undefined, { token: name }) } : undefined;
}
