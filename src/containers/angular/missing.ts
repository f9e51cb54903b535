import type { Caveat } from "../../base/caveat.js";
import { groupBy } from "../../base/collections.js";
import { isInstalled } from "../../base/installed-paths.js";
import { siteKey } from "../../base/site.js";
import {
  identityOf,
  is,
  isCompound,
  NO_CLASS,
  propertyEntry,
  unknown,
  type ExternalValue,
  type Value,
} from "../../interpreter/index.js";
import { likely, reachesAnyToken, type Doubt } from "../../wiring/doubt.js";
import type { Injection, MissingProvider, Wiring } from "../../wiring/model.js";
import {
  hasKnownSource,
  isFollowed,
  isOnClass,
  leafReason,
  packageDeclaring,
  weighMisses,
  type Account,
  type Miss,
} from "../kit/index.js";
import { diagnosisOf, type InjectorListing, type RootLists, type RepairContext } from "./diagnosis.js";
import type { Ask, Creator } from "./injectors/creator.js";
import { providedBy, type Injector } from "./injectors/injector.js";
import type { Records } from "./injectors/records.js";
import type { SureRequests } from "./injectors/sure-requests.js";
import { COMMON, decoratorOf, definitionOf, INJECTABLES, isOwnToken, tokenName } from "./metadata.js";
import type { Opening } from "./packages/dialogs.js";
import { hasUnreadDefinition } from "./packages/installed-packages.js";
import { isDeclared } from "./packages/partial-declarations.js";
import { caveat } from "./phrases.js";
import type { When } from "./templates/nesting.js";

/** A look-up that is surely made, and that no injector answers. */
export interface Unanswered {
  ask: Ask;
  /** Where the search ended, unless a flag kept it to the elements. */
  environment?: Injector;
  when: When;
  injection?: Injection;
  /** The doubts on the elements that the search passed. */
  doubts: Doubt[];
}

/** Whether some injector must list the token. A package's token may provide itself, unless its model says otherwise. */
export function needsProvider({ packages }: Records, token: Value, asker?: Injector): boolean {
  if (isOwnToken(token) || typeof token === "string") return true;
  // Only an element gives a directive, and an environment injector sees no element.
  if (asker?.isEnvironment && packages.isDirective(token)) return true;
  return !!packages.factOf(token) && hasKnownSource(packages.models, token);
}

/** An application or a testing module that was started. */
export interface Started {
  sure: SureRequests;
  root?: RootLists;
  /** For a testing module: how its account of a miss differs from an application's. */
  accountOf?: (unanswered: Unanswered) => Partial<Account>;
}

/** `injectors` are all that were read, in use or not. Only a `started` application can be said to miss a provider. */
export function findMissingProviders(
  creator: Creator,
  injectors: Injector[],
  started?: Started,
): Pick<Wiring, "missingProviders" | "unresolved"> {
  const { records, asks } = creator;
  const listings = injectors.flatMap((injector) => injector.providers.map((provider) => ({ injector, provider })));
  const byName = groupBy(listings, ({ provider }) => tokenName(provider.token));
  // The class that stands in for a modelled directive is that directive, and no namesake.
  const namesakesOf = ({ dependency: { value } }: Ask): InjectorListing[] =>
    records.packages.isDirective(value) ? [] : (byName.get(tokenName(value)) ?? []);
  const unanswered = (started ? [...started.sure.unanswered, ...missesInDialogs(creator, started.sure)] : []).toSorted(
    (a, b) => Number(a.when !== "start") - Number(b.when !== "start"),
  );
  const byToken = groupBy(unanswered, ({ ask }) => identityOf(ask.dependency.value));
  const sure = unanswered.map((each) => {
    const alike = byToken.get(identityOf(each.ask.dependency.value));
    return missOf(records, each, namesakesOf(each.ask), started && { ...started, alike });
  });
  const known = new Set(unanswered.map(({ injection }) => injection));
  // A route that passes through a package's function is very likely still a route.
  const handedOver = records.requests.filter(({ assumption }) => started && assumption?.kind === "handed-over");
  const others = [...asks].flatMap(([injection, ask]): Miss[] => {
    if (injection.to || injection.leaf || known.has(injection)) return [];
    const isCreated = !!started?.sure.created.has(injection.from);
    const isRequested = isCreated || (!!started && namesakesOf(ask).length === 0);
    const reason = reasonToDoWithout(records, ask, { isCreated, isRequested });
    if (reason) injection.leaf = { reason };
    const request = handedOver.find(({ component }) => component === injection.from);
    if (!reason && request?.assumption && namesakesOf(ask).length === 0) {
      const miss = missOf(records, { ask, injection, environment: ask.injector, when: request.when, doubts: [] }, []);
      return [{ ...miss, doubts: [...miss.doubts, request.assumption] }];
    }
    const doubt = ask.assumption ?? caveat(namesakesOf(ask).length > 0 ? "elements-above" : "not-asked-for");
    return reason ? [] : [{ ...placeOf(ask, injection), doubts: [...doubtsAboutToken(ask.dependency.value), doubt] }];
  });
  const { missingProviders, unresolved } = weighMisses(records.program, [...sure, ...others]);
  return { missingProviders: oneForEachCause(missingProviders), unresolved };
}

/** The user's tokens that a dialog lacks, since it sees no element above it. */
function missesInDialogs({ records, asks, openings }: Creator, { created, unanswered }: SureRequests): Unanswered[] {
  const opened = groupBy(
    openings.filter(({ opener }) => opener && created.has(opener)),
    ({ component }): Value => component,
  );
  return [...(opened.size > 0 ? asks : [])].flatMap(([injection, ask]) => {
    const { dependency, found, assumption } = ask;
    const { value: token, flags } = dependency;
    const isUsers = isOwnToken(token) && packageDeclaring(token) === undefined;
    if (!isUsers || flags.optional || assumption || injection.deferral || found.length > 0) return [];
    const lacks = ({ environment }: Opening): boolean =>
      records.find(environment, { ...dependency, flags: {} }).length === 0;
    const opening = opened.get(injection.from.class)?.find(lacks);
    if (!opening || unanswered.some((each) => each.injection === injection)) return [];
    const doubts = [caveat("opened-as-dialog", opening.site, { name: injection.from.name })];
    return { ask, environment: opening.environment, when: "first-use" as const, injection, doubts };
  });
}

function reasonToDoWithout(
  records: Records,
  { dependency, injector, found: [found] }: Ask,
  { isCreated, isRequested }: Record<"isCreated" | "isRequested", boolean>,
): Caveat | undefined {
  const { value: token, flags } = dependency;
  if (found) return providedBy(found);
  if (!isFollowed(token) || token === NO_CLASS) return undefined;
  if (flags.optional) return leafReason("optional");
  // Outside a sure request, a package may make an injector of its own for the asker, as it does for a dialog.
  const isOwn = isOwnToken(token) || !is(token, "external");
  const from = isOwn
    ? packageDeclaring(token)
    : isCreated && needsProvider(records, token, injector)
      ? undefined
      : token.package;
  if (from !== undefined) return leafReason("from-package", undefined, { package: from });
  if (isInstalled(dependency.site.file)) return leafReason("not-requested");
  return isRequested ? undefined : leafReason("not-requested");
}

function placeOf({ dependency: { value, site } }: Ask, injection?: Injection): Omit<Miss, "doubts"> {
  const token = value === NO_CLASS ? unknown("its type names no class that was found") : value;
  return { asker: injection?.from, injection, site, token, name: isFollowed(token) ? tokenName(token) : undefined };
}

function missOf(
  records: Records,
  unanswered: Unanswered,
  named: InjectorListing[],
  started?: Started & RepairContext,
): Miss {
  const { ask, environment, when, injection } = unanswered;
  const token = ask.dependency.value;
  const searched = [...ask.injector.chain.filter(({ isEnvironment }) => !isEnvironment), ...(environment?.chain ?? [])];
  const unread = [...unanswered.doubts, ...searched.flatMap((each) => each.doubtsAbout(token))];
  const account: Account = {
    when,
    consequence: `Angular throws NG0201, or in older versions a NullInjectorError, ${when === "start" ? "at start-up" : "on first use"}.`,
    // A list that was not read is as likely a home for the user's token as any, unless the token has a provider elsewhere.
    isEvident: () =>
      named.length > 0 ||
      packageDeclaring(token) !== undefined ||
      (is(token, "external") && !isOwnToken(token)
        ? !isAnyonesToList(records, token)
        : typeof token !== "string" && !unread.some(reachesAnyToken)),
    diagnose: () => diagnosisOf(records, unanswered, named, started),
    ...started?.accountOf?.(unanswered),
  };
  // A look-up under a condition, or in `try`, may well expect to find nothing.
  const doubts = [...doubtsAboutToken(token), ...unread, ask.assumption && likely(ask.assumption)];
  return { ...placeOf(ask, injection), doubts, account };
}

/** No module is the usual source of Angular's own pipes, and any package may list them among its providers. */
function isAnyonesToList({ packages }: Records, token: ExternalValue): boolean {
  return token.package === COMMON && !!packages.factOf(token)?.needsProvider;
}

/** A token may provide itself by options that were not read, by a decorator, or by a definition that is set by hand. */
function doubtsAboutToken(token: Value): Doubt[] {
  const words = { name: tokenName(token) };
  const declared = definitionOf(token);
  if (declared) return isFullyRead(declared.options) ? [] : [likely(caveat("unread-definition", declared.site, words))];
  if (!is(token, "class")) return [];
  const { opaqueDecorators, properties, site } = token;
  const isRead =
    !opaqueDecorators.some(isOnClass) &&
    (!properties.has("ɵprov") || isDeclared(token)) &&
    !hasUnreadDefinition(token) &&
    !properties.has("__NG_ELEMENT_ID__") &&
    isFullyRead(decoratorOf(token, ...INJECTABLES)?.args[0]?.value);
  return isRead ? [] : [likely(caveat("unread-definition", site, words))];
}

function isFullyRead(options: Value): boolean {
  if (!is(options, "object")) return options === undefined;
  const scope = propertyEntry(options, "providedIn")?.value;
  return options.rest === undefined && (!isCompound(scope) || is(scope, "class"));
}

/** One finding for each place that asks. A token that nothing provides is reported only at the surest and earliest place. */
function oneForEachCause(all: MissingProvider[]): MissingProvider[] {
  const keyOf = ({ cause, site, token }: MissingProvider): string =>
    ["not-provided", "module-not-imported"].includes(cause.kind) ? token : `${siteKey(site)} ${token}`;
  return [...groupBy(all, keyOf).values()].map((alike) => alike.find(({ doubts }) => doubts.length === 0) ?? alike[0]!);
}
