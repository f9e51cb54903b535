import type { Caveat } from "../../../base/caveat.js";
import {
  alternativesOf,
  ERASED_CLASS,
  identityOf,
  intendedValue,
  is,
  nameOf,
  NO_CLASS,
  type Entry,
  type Value,
} from "../../../interpreter/index.js";
import type { Injection } from "../../../wiring/model.js";
import { addInjection, aliasesOf, fileOfToken, leafReason } from "../../kit/index.js";
import { caveat } from "../phrases.js";
import type { Scan, UndefinedDetails } from "../scan.js";
import type { InjectionPoint } from "./injection-points.js";
import { isBuiltIn, type Found, type ProviderLookup } from "./lookup.js";
import type { Provider } from "./providers.js";

/** An injection that the user has not made optional, and for which no provider was found. */
export interface Unanswered {
  provider: Provider;
  point: InjectionPoint;
  injection: Injection;
  token: Value;
}

/** Turns an injection point into an injection: several, if its token is a choice. */
export function resolveInjectionPoint(
  scan: Scan,
  lookup: ProviderLookup,
  provider: Provider,
  declared: InjectionPoint,
): Injection[] {
  // Up to version 11, a base class's `@Optional` covers that position of any subclass's constructor.
  const point = declared.isOptionalInBase && scan.version >= 12 ? { ...declared, isOptional: false } : declared;
  const forwarded = scan.forwarded(point);
  const injections: Injection[] = [];
  for (const option of alternativesOf(forwarded ?? point)) {
    const token = intendedValue(option.value);
    const actual = scan.actualToken(token, point.site);
    // NestJS never looks past the asker for its own token.
    const found: Found | undefined =
      identityOf(actual) === provider.key ? { component: provider.component } : lookup.find(provider.module, actual);
    const swallowed = point.isOptional ? caveat("optional-injection", point.site) : undefined;
    const injection = addInjection(provider.component, {
      to: found?.component,
      token: point.typeName ?? point.writtenAs ?? nameOf(token),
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
    if (injection.to) continue;
    if (isBuiltIn(actual) && nameOf(actual) === "REQUEST") injection.isOfRequest = true;
    const isGuess = !found?.leaf || found.leaf.kind === "from-open-module";
    if (isGuess && !point.isOptional && isOnlyType(scan, point, actual)) {
      scan.unanswered.push({ provider, point: { ...point, mayBeClass: false }, injection, token: NO_CLASS });
      continue;
    }
    const reason = found?.leaf ?? reasonToDoWithout(point, actual);
    if (reason) injection.leaf = { reason };
    else if (!injection.isBroken && !point.ignoredToken && token !== ERASED_CLASS)
      scan.unanswered.push({ provider, point, injection, token });
  }
  return injections;
}

/** A type that an installed package declares as an interface is emitted as `Object`. */
function isOnlyType({ program }: Scan, { typeName }: InjectionPoint, token: Value): boolean {
  if (!is(token, "external") || !token.origin || typeName === undefined || isBuiltIn(token)) return false;
  return program.sources.installed.isOnlyType(token.origin, token.name);
}

/** A base class's `@Optional` hides a missing provider by accident, unless the parameter repeats the base's own. */
function reasonToDoWithout(point: InjectionPoint, token: Value): Caveat | undefined {
  if (isBuiltIn(token)) return leafReason("built-in");
  const isMeant = !point.isOptionalInBase || point.repeatsBase || token === NO_CLASS;
  return point.isOptional && isMeant ? leafReason("optional") : undefined;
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
