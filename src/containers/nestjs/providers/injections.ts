import {
  alternativesOf,
  ERASED_CLASS,
  intendedValue,
  is,
  isCompound,
  nameOf,
  NO_CLASS,
  type Entry,
  type Value,
} from "../../../interpreter/index.js";
import { addInjection, aliasesOf, canonicalToken, fileOfToken, notFollowed, tokenAt } from "../../kit/index.js";
import type { Injection, Unresolved } from "../../../wiring/model.js";
import type { InjectionPoint } from "./injection-points.js";
import type { Lookup } from "./lookup.js";
import { caveat } from "../phrases.js";
import type { Provider } from "./providers.js";
import type { Scan, UndefinedDetails } from "../scan.js";

/** An injection that the user has not made optional, and for which no provider was found. */
export interface Miss {
  provider: Provider;
  point: InjectionPoint;
  injection: Injection;
  token: Value;
  /** Its entry among what could not be followed, unless a package is likely to provide the token. */
  unresolved?: Unresolved;
}

/** Turns an injection point into an injection: several, if its token is a choice. */
export function resolveInjectionPoint(
  scan: Scan,
  lookup: Lookup,
  provider: Provider,
  declared: InjectionPoint,
): Injection[] {
  // Up to version 11, a base class's `@Optional` covers that position of any subclass's constructor.
  const point = declared.isOptionalInBase && scan.version >= 12 ? { ...declared, isOptional: false } : declared;
  const forwarded = scan.forwarded(point);
  const injections: Injection[] = [];
  for (const option of alternativesOf(forwarded ?? point)) {
    const token = intendedValue(option.value);
    // NestJS never looks past the asker for its own token.
    const found =
      scan.keyOf(token) === provider.key
        ? { component: provider.component }
        : lookup.find(provider.module, canonicalToken(scan.packages, token));
    const swallowed = point.isOptional ? caveat("optional-injection", point.site) : undefined;
    const injection = addInjection(provider.component, {
      to: found?.component,
      token: point.typeName ?? nameOf(token),
      via: point.via,
      // Properties too are resolved before the constructor runs.
      stage: "construct",
      member: point.member,
      site: point.site,
      deferral: forwarded && { name: "forwardRef", site: point.site },
      tokenFile: forwarded ? undefined : fileOfToken(token),
      isBroken: is(option.value, "unloaded"),
      assumption: option.assumption ?? found?.assumption ?? swallowed,
    });
    checkToken(scan, injection, point, option);
    injections.push(injection);
    for (const to of scan.fallbacks.get(injection.to) ?? [])
      injections.push(addInjection(provider.component, { ...injection, to }));
    if (!found && (!point.isOptional || point.isOptionalInBase))
      noteMiss(scan, lookup, { provider, point, injection, token });
  }
  return injections;
}

function noteMiss(scan: Scan, lookup: Lookup, miss: Miss): void {
  const { point, injection, token } = miss;
  miss.unresolved = point.isOptional ? undefined : describeMiss(lookup, injection, token);
  if (miss.unresolved) scan.unresolved.push(miss.unresolved);
  if (!injection.isBroken && !point.ignoredToken) scan.misses.push(miss);
}

function checkToken(scan: Scan, injection: Injection, point: InjectionPoint, token: Entry): void {
  if (!is(token.value, "unloaded") && token.value !== ERASED_CLASS && !point.ignoredToken) return;
  const { from } = injection;
  const canDefer = !injection.deferral && (point.via === "constructor" || point.via === "field");
  const details: UndefinedDetails = {
    owner: from.name,
    aliases: aliasesOf(from),
    injection,
    isFatal: !point.isOptional,
    assumption: point.assumption ?? from.assumption,
    suggestion: canDefer
      ? `Inject it with \`@Inject(forwardRef(() => ${nameOf(point.ignoredToken ?? token.value)}))\`.`
      : undefined,
    consequence: point.isOptional
      ? `The injection is optional, so NestJS starts and \`${from.name}\` silently gets undefined.`
      : `NestJS refuses to start: "Nest can't resolve dependencies of the ${from.name} (?)".`,
  };
  scan.defined(token, details);
  if (token.value === ERASED_CLASS)
    scan.undefinedTokens.push({
      ...details,
      isFatal: !point.isOptional,
      name: injection.token,
      site: point.site,
      suggestion: undefined,
    });
  if (point.ignoredToken && intendedValue(point.ignoredToken) !== token.value) {
    const consequence = `NestJS falls back to the property's type, so \`${from.name}\` silently gets the \`${injection.token}\` provider instead.`;
    scan.defined({ ...token, value: point.ignoredToken }, { ...details, consequence, isFatal: false });
  }
}

function describeMiss(lookup: Lookup, injection: Injection, token: Value): Unresolved | undefined {
  const { from, site, token: name } = injection;
  const what = tokenAt(injection);
  if (token === NO_CLASS)
    return { site, reason: `${what} is missing: it has no \`@Inject\`, and its type is no class` };
  if (is(token, "unknown") || (!isCompound(token) && typeof token !== "string")) return notFollowed(site, what, token);
  if (lookup.mayComeFromPackage(token)) return undefined;
  return {
    site,
    reason: `\`${from.name}\` asks for \`${name}\`, and no provider of it is visible from \`${from.module}\``,
  };
}
