import type { Caveat } from "../../../base/caveat.js";
import type { Site } from "../../../base/site.js";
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
import { isMisspelling, missingCause } from "../missing-causes.js";
import type { MissingProvider } from "../../../wiring/model.js";
import { onDemand } from "./phrases.js";
import { isNameable } from "./registrations.js";
import { isRegistration, type Mention } from "./token-mentions.js";
import type { UnseenProviders } from "./unseen-providers.js";

/** A container's account of a token for which it surely has no provider. */
export type MissAccount = Pick<MissingProvider, "cause" | "consequence" | "suggestion" | "assumption"> & {
  /** The name to report, if it is not the token's. */
  name?: string;
};

/** What some container holds. */
export interface Registered {
  token: Value;
  site: Site;
  /** The class that is constructed for the token. */
  type?: Value;
}

export interface MissQuestion {
  token: Value;
  /** All that the application's containers hold or have held. */
  registered: Registered[];
  /** The cause, if a registration of this very token was seen. */
  seen?: Caveat;
  /** The cause, if nothing registered resembles the token. */
  fallback?: Caveat;
  /** What to do, if the cause does not say. */
  suggestion?: string;
  /** The container's package, if the container is global, so that other packages can register in it too. */
  globalPackage?: string;
}

const SAME_TOKEN = "Declare the token once, and import it in both places";

/** What to do, by the kind of the cause. */
const SUGGESTIONS: Record<string, string | undefined> = {
  "registered-later": "Move the registration ahead of the call that leads here",
  "registered-elsewhere": "Register the token in the container that is asked, or in a parent of that container",
  "registration-not-run": "Run that code ahead of the call that leads here",
  "file-not-imported": "Import that file ahead of the call that leads here",
  "registered-under-other-token": "Inject the class by the token that it is registered under",
  "same-name": SAME_TOKEN,
  "other-kind-of-token": SAME_TOKEN,
  misspelt: SAME_TOKEN,
};

/** Why a token has no provider. It gives nothing where something out of sight may supply the token. */
export function diagnoseMiss(
  unseen: UnseenProviders,
  question: MissQuestion,
  isAccountedFor?: (mention: Mention) => boolean,
): Omit<MissAccount, "consequence"> | undefined {
  const { token, registered, seen, fallback, globalPackage } = question;
  if ((seen && !unseen.isOrderSure) || registered.some((each) => mayEqual(each.token, token))) return undefined;
  const fromPackages = !!globalPackage && isNameable(token) && unseen.packagesMaySupply(nameOf(token), globalPackage);
  const isKnown = (mention: Mention): boolean => (!!seen && mention.reach === "run") || !!isAccountedFor?.(mention);
  if (fromPackages === true || unseen.maySupply(token, isKnown)) return undefined;
  const cause =
    seen ??
    unrunRegistration(token, unseen.mentions.of(token)) ??
    nearMiss(token, registered) ??
    fallback ??
    missingCause("not-provided", undefined, { token: nameOf(token) });
  return { cause, suggestion: SUGGESTIONS[cause.kind] ?? question.suggestion, assumption: fromPackages || undefined };
}

/** The cause, if the token is among those that the asked container has by now, that it has lost, or that others hold. */
export function seenCause(
  token: Value,
  { later = [], removed = [], anywhere = [] }: Partial<Record<"later" | "removed" | "anywhere", Registered[]>>,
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

/** The registration that start-up does not run, if a mention is evidently one. */
function unrunRegistration(token: Value, mentions: Mention[]): Caveat | undefined {
  const written = mentions.find(
    (each) => each.reach !== "run" && isRegistration(each) && !each.callee?.startsWith("unbind"),
  );
  const kind = written?.reach === "unloaded" ? "file-not-imported" : "registration-not-run";
  return written && onDemand(kind, written.site, { token: nameOf(token) });
}

/** The registration that was most likely meant. */
function nearMiss(token: Value, registered: Registered[]): Caveat | undefined {
  const name = nameOf(token);
  const others = registered.filter((each) => identityOf(each.token) !== identityOf(token));
  const underOther = is(token, "class") ? others.find(({ type }) => type === token) : undefined;
  if (underOther)
    return onDemand("registered-under-other-token", underOther.site, { token: name, other: nameOf(underOther.token) });
  const namesake = others.find((each) => nameOf(each.token) === name);
  if (namesake) {
    const [what, asked] = [kindOf(namesake.token), kindOf(token)];
    return what === asked
      ? missingCause("same-name", namesake.site, { token: name, what })
      : onDemand("other-kind-of-token", namesake.site, { token: name, what, asked });
  }
  const misspelt = is(token, "class") ? undefined : others.find((each) => isMisspelling(name, nameOf(each.token)));
  return misspelt && missingCause("misspelt", misspelt.site, { token: name, meant: nameOf(misspelt.token) });
}

function kindOf(token: Value): string {
  return is(token, "class") || is(token, "symbol") ? token.kind : typeof token === "string" ? "string" : "token";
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
