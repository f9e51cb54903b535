import { memoize } from "../../base/memoize.js";
import { siteKey, type Site } from "../../base/site.js";
import { identityOf, is, isCompound, propertyEntry, type ClassValue, type Value } from "../../interpreter/index.js";
import { isOnClass, missingCause, modulesProviding } from "../kit/index.js";
import type { Injection, ListEdit, MissingProvider } from "../../wiring/model.js";
import type { Ask } from "./injectors/creator.js";
import type { Injector } from "./injectors/injector.js";
import { decoratorOf, INJECTABLES, injectionTokens, tokenName } from "./metadata.js";
import type { When } from "./templates/nesting.js";
import { caveat } from "./phrases.js";
import type { Provider } from "./injectors/providers.js";
import type { Records } from "./injectors/records.js";

/** A look-up that is surely made, and that no injector answers. */
export interface Unanswered {
  ask: Ask;
  /** Where the search ended, unless a flag kept it to the elements. */
  environment?: Injector;
  when: When;
  injection?: Injection;
}

/** Whether all that could make the token provide itself has been read. A package's token is known only from its model. */
export function mayBeMissing({ packages }: Records, token: Value): boolean {
  const declared = isCompound(token) ? injectionTokens.get(token) : undefined;
  if (declared) return isFullyRead(declared.options);
  if (is(token, "class"))
    return !hasUnreadDefinition(token) && isFullyRead(decoratorOf(token, ...INJECTABLES)?.args[0]?.value);
  if (typeof token === "string") return true;
  return !!packages.factOf(token) && modulesProviding(packages.models, token).length > 0;
}

function isFullyRead(options: Value): boolean {
  if (!is(options, "object")) return options === undefined;
  const scope = propertyEntry(options, "providedIn")?.value;
  return options.rest === undefined && (!isCompound(scope) || is(scope, "class"));
}

/** A class may be given its definition by hand, or by a decorator that was not followed. */
function hasUnreadDefinition({ opaqueDecorators, properties }: ClassValue): boolean {
  return opaqueDecorators.some(isOnClass) || properties.has("ɵprov") || properties.has("__NG_ELEMENT_ID__");
}

interface Listing {
  injector: Injector;
  provider: Provider;
}

type Diagnosis = Pick<MissingProvider, "cause" | "suggestion"> & {
  /** The class that the root's lists evidently lack. */
  addition?: { list: "providers" | "imports"; owner: ClassValue };
};

/** The root NgModule or the application's config, with the place of the object that holds its lists. */
export interface RootLists {
  name: string;
  site: Site;
  isModule: boolean;
}

/**
 * One finding for each place that asks. A token that nothing provides is reported only at the earliest place.
 * `injectors` are all that were read, in use or not.
 */
export function missingProviders(
  records: Records,
  unanswered: Unanswered[],
  injectors: Injector[],
  root?: RootLists,
): MissingProvider[] {
  if (unanswered.length === 0) return [];
  const byName = new Map<string, Listing[]>();
  for (const injector of injectors)
    for (const provider of injector.providers)
      memoize(byName, tokenName(provider.token), () => []).push({ injector, provider });
  const findings = new Map<string, MissingProvider>();
  for (const each of unanswered.toSorted((a, b) => Number(a.when !== "start") - Number(b.when !== "start"))) {
    const { ask, injection, when } = each;
    const { value, site } = ask.dependency;
    const token = tokenName(value);
    const { addition, ...diagnosis } = diagnose(records, each, byName.get(token) ?? []);
    const isOneCause = addition || diagnosis.cause.kind === "not-provided";
    memoize(findings, `${isOneCause ? "" : siteKey(site)} ${identityOf(value)}`, () => ({
      problem: "missing" as const,
      asker: injection?.from,
      injection,
      token,
      site,
      when,
      ...diagnosis,
      repair: repairOf(addition, root),
      consequence: `Angular throws NG0201, or in older versions a NullInjectorError, ${when === "start" ? "at start-up" : "on first use"}.`,
    }));
  }
  return [...findings.values()];
}

/** A config has no `imports`. */
function repairOf(addition: Diagnosis["addition"], root: RootLists | undefined): ListEdit[] | undefined {
  if (!addition || !root || (addition.list === "imports" && !root.isModule)) return undefined;
  const { name, site } = addition.owner;
  return [
    { action: "add", module: root.name, list: addition.list, site: root.site, name, source: { kind: "class", site } },
  ];
}

/** The token and who asks for it, as sentences name them. */
type Names = Record<"token" | "asker", string>;

function diagnose(records: Records, { ask, environment, injection }: Unanswered, named: Listing[]): Diagnosis {
  const { value, site, flags } = ask.dependency;
  const token = tokenName(value);
  const names = { token, asker: injection ? `\`${injection.from.name}\`` : "this code" };
  const listing = named.find(({ provider }) => identityOf(provider.token) === identityOf(value));
  const scope = records.ownProviderOf(value, site)?.scope;
  if ((!environment || flags.self) && (listing || scope)) return endedByFlag(flags.self ? "self" : "host", names);
  if (listing) return outOfSight(ask, listing, names);
  if (is(scope, "class")) return notImported(scope, names);
  if (named[0])
    return {
      cause: missingCause("same-name", named[0].provider.site, { token, what: is(value, "class") ? "class" : "token" }),
      suggestion: `Declare \`${token}\` once, and import that declaration in both places`,
    };
  const isService = environment && is(value, "class") && !value.syntax.abstract && decoratorOf(value, ...INJECTABLES);
  return {
    cause: missingCause("not-provided", site, { token }),
    suggestion: howToProvide(records, value),
    addition: isService ? { list: "providers", owner: value } : undefined,
  };
}

function notImported(owner: ClassValue, names: Names): Diagnosis {
  return {
    cause: caveat("module-not-imported", owner.site, { ...names, module: owner.name }),
    suggestion: `Import \`${owner.name}\`, or give \`importProvidersFrom(${owner.name})\` to the application`,
    addition: { list: "imports", owner },
  };
}

function endedByFlag(flag: "self" | "host", names: Names): Diagnosis {
  const place = flag === "self" ? `beside ${names.asker}` : "in those `viewProviders`";
  return {
    cause: caveat(`ends-at-${flag}`, undefined, names),
    suggestion: `Remove \`${flag}\`, or list \`${names.token}\` ${place}`,
  };
}

function outOfSight(ask: Ask, { injector, provider }: Listing, names: Names): Diagnosis {
  const { token, asker } = names;
  const data = { ...names, holder: injector.name };
  if (injector.unusedModule) return notImported(injector.unusedModule, names);
  if (decoratorOf(provider.token, "Component", "Directive"))
    return {
      cause: caveat("not-inside", provider.site, data),
      suggestion: `Show ${asker} inside \`${token}\`, or ask with \`{ optional: true }\``,
    };
  const above = `Provide \`${token}\` in an injector above ${asker}`;
  if (ask.injector.isEnvironment && injector.chain.includes(ask.injector))
    return {
      cause: caveat("provided-below", provider.site, data),
      suggestion: `${above}, or list ${asker} beside \`${token}\``,
    };
  return {
    cause: caveat(injector.kind === "view" ? "view-only" : "provided-elsewhere", provider.site, data),
    suggestion: above,
  };
}

function howToProvide({ packages }: Records, value: Value): string {
  const token = tokenName(value);
  if (is(value, "class") && !value.syntax.abstract)
    return `Give \`${token}\` the decorator \`@Injectable({ providedIn: "root" })\`, or list it among the application's providers`;
  const [call] = modulesProviding(packages.models, value);
  if (call) return `Add \`${call}()\` to the application's ${call.includes(".") ? "imports" : "providers"}`;
  const written = typeof value === "string" ? JSON.stringify(value) : token;
  return `Add \`{ provide: ${written}, … }\` to the application's providers`;
}
