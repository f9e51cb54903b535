import type { Site } from "../../base/site.js";
import { identityOf, is, type ClassValue, type Value } from "../../interpreter/index.js";
import type { ListEdit } from "../../wiring/model.js";
import { lookalike, missingCause, modulesProviding, packageDeclaring, type Diagnosis } from "../kit/index.js";
import type { Ask } from "./injectors/creator.js";
import type { Injector } from "./injectors/injector.js";
import type { Provider } from "./injectors/providers.js";
import type { Records } from "./injectors/records.js";
import { decoratorOf, INJECTABLES, tokenName } from "./metadata.js";
import type { Unanswered } from "./missing.js";
import { exportProviding } from "./packages/installed-advice.js";
import { caveat } from "./phrases.js";

export interface InjectorListing {
  injector: Injector;
  provider: Provider;
}

/** The root NgModule or the application's config, with the place of the object that holds its lists. */
export interface RootLists {
  name: string;
  site: Site;
  isModule: boolean;
}

/** The parts of the application that a repair needs. */
export interface RepairContext {
  root?: RootLists;
  /** All the look-ups that miss the same token. */
  alike?: Unanswered[];
}

type Cause = Pick<Diagnosis, "cause" | "suggestion"> & {
  /** The class that some list evidently lacks. */
  addition?: { list: "providers" | "imports"; owner: ClassValue };
  /** The one provider of the token, which a route or a lazy NgModule keeps to itself. */
  hidden?: InjectorListing;
};

/** Why nothing answers a look-up. `named` are the providers anywhere whose token has the same name. */
export function diagnosisOf(
  records: Records,
  unanswered: Unanswered,
  named: InjectorListing[],
  { root, alike = [] }: RepairContext = {},
): Diagnosis {
  const { addition, hidden, ...diagnosis } = causeOf(records, unanswered, named);
  const askers = [unanswered, ...alike].map(({ ask }) => ask.injector);
  if (hidden && named.length === 1) return { ...diagnosis, repair: movedUp(hidden, askers, root) };
  return { ...diagnosis, ...(addition && listed(addition, askers, root)) };
}

/** The nearest route or lazy NgModule that all the injectors lie below, so that they share one instance. */
function featureAbove([first, ...others]: Injector[]): RootLists | undefined {
  const common = first?.chain.find((each) => each.listsAt && others.every(({ chain }) => chain.includes(each)));
  return common?.listsAt && { name: common.name, site: common.listsAt, isModule: false };
}

function listed(
  { list, owner }: NonNullable<Cause["addition"]>,
  askers: Injector[],
  root?: RootLists,
): Partial<Diagnosis> {
  const { name, site } = owner;
  const feature = list === "providers" ? featureAbove(askers) : undefined;
  if (list === "providers" && !feature && decoratorOf(owner, "Injectable")?.args.length === 0)
    return { classRepair: { action: "provide-in-root", site, name } };
  const home = feature ?? root;
  // A config has no `imports`.
  if (!home || (list === "imports" && !home.isModule)) return {};
  return {
    repair: [{ action: "add", module: home.name, list, site: home.site, name, source: { kind: "class", site } }],
  };
}

/** A second listing would make a second instance, so the provider moves to where all who want it can see it. */
function movedUp(
  { injector, provider }: InjectorListing,
  askers: Injector[],
  root?: RootLists,
): ListEdit[] | undefined {
  const { listedAt, isMulti, assumption } = provider;
  const home = featureAbove([injector, ...askers]) ?? root;
  if (!home || !injector.listsAt || listedAt?.file !== injector.listsAt.file || isMulti || assumption) return undefined;
  const entry = { list: "providers", name: tokenName(provider.token) };
  return [
    { ...entry, action: "remove", module: injector.name, site: listedAt },
    { ...entry, action: "add", module: home.name, site: home.site, source: { kind: "expression", site: listedAt } },
  ];
}

/** The token and who asks for it, as sentences name them. */
type Names = Record<"token" | "asker", string>;

function causeOf(records: Records, { ask, environment, injection }: Unanswered, named: InjectorListing[]): Cause {
  const { value, site, flags } = ask.dependency;
  const token = tokenName(value);
  const names = { token, asker: injection ? `\`${injection.from.name}\`` : "this code" };
  const listing = named.find(({ provider }) => identityOf(provider.token) === identityOf(value));
  const scope = records.ownProviderOf(value, site)?.scope;
  if ((!environment || flags.self) && (listing || scope)) return endedByFlag(flags.self ? "self" : "host", names);
  if (listing) return { ...outOfSight(ask, listing, names), hidden: listing.injector.listsAt && listing };
  if (is(scope, "class")) return notImported(scope, names);
  const namesake = lookalike(
    value,
    named.map(({ provider }) => provider),
    tokenName,
  );
  if (namesake) return namesake;
  const isService = environment && is(value, "class") && !value.syntax.abstract && decoratorOf(value, ...INJECTABLES);
  return {
    cause: missingCause("not-provided", site, { token }),
    suggestion: howToProvide(records, value),
    addition: isService ? { list: "providers", owner: value } : undefined,
  };
}

function notImported(owner: ClassValue, names: Names): Cause {
  return {
    cause: caveat("module-not-imported", owner.site, { ...names, module: owner.name }),
    suggestion: `Import \`${owner.name}\`, or give \`importProvidersFrom(${owner.name})\` to the application`,
    addition: { list: "imports", owner },
  };
}

function endedByFlag(flag: "self" | "host", names: Names): Cause {
  const place = flag === "self" ? `beside ${names.asker}` : "in those `viewProviders`";
  return {
    cause: caveat(`ends-at-${flag}`, undefined, names),
    suggestion: `Remove \`${flag}\`, or list \`${names.token}\` ${place}`,
  };
}

function outOfSight(ask: Ask, { injector, provider }: InjectorListing, names: Names): Cause {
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

function howToProvide({ packages, program }: Records, value: Value): string {
  const token = tokenName(value);
  const from = packageDeclaring(value);
  if (is(value, "class") && !value.syntax.abstract && from === undefined)
    return `Give \`${token}\` the decorator \`@Injectable({ providedIn: "root" })\`, or list it among the application's providers`;
  const call = from === undefined ? modulesProviding(packages.models, value)[0] : exportProviding(program, from, value);
  if (call) return `Add \`${call}()\` to the application's ${call.includes(".") ? "imports" : "providers"}`;
  const advice = packages.models.adviceOn("missing", from ?? (is(value, "external") ? value.package : ""), token);
  if (advice) return advice.replaceAll("{name}", () => token).replace(/\.$/, "");
  const written = typeof value === "string" ? JSON.stringify(value) : token;
  return `Add \`{ provide: ${written}, … }\` to the application's providers`;
}
