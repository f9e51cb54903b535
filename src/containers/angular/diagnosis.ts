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

export interface Listing {
  injector: Injector;
  provider: Provider;
}

/** The root NgModule or the application's config, with the place of the object that holds its lists. */
export interface RootLists {
  name: string;
  site: Site;
  isModule: boolean;
}

type Cause = Pick<Diagnosis, "cause" | "suggestion"> & {
  /** The class that the root's lists evidently lack. */
  addition?: { list: "providers" | "imports"; owner: ClassValue };
};

/** Why nothing answers a look-up. `named` are the providers anywhere whose token has the same name. */
export function diagnosisOf(records: Records, unanswered: Unanswered, named: Listing[], root?: RootLists): Diagnosis {
  const { addition, ...diagnosis } = causeOf(records, unanswered, named);
  return { ...diagnosis, repair: repairOf(addition, root) };
}

/** A config has no `imports`. */
function repairOf(addition: Cause["addition"], root: RootLists | undefined): ListEdit[] | undefined {
  if (!addition || !root || (addition.list === "imports" && !root.isModule)) return undefined;
  const { name, site } = addition.owner;
  return [
    { action: "add", module: root.name, list: addition.list, site: root.site, name, source: { kind: "class", site } },
  ];
}

/** The token and who asks for it, as sentences name them. */
type Names = Record<"token" | "asker", string>;

function causeOf(records: Records, { ask, environment, injection }: Unanswered, named: Listing[]): Cause {
  const { value, site, flags } = ask.dependency;
  const token = tokenName(value);
  const names = { token, asker: injection ? `\`${injection.from.name}\`` : "this code" };
  const listing = named.find(({ provider }) => identityOf(provider.token) === identityOf(value));
  const scope = records.ownProviderOf(value, site)?.scope;
  if ((!environment || flags.self) && (listing || scope)) return endedByFlag(flags.self ? "self" : "host", names);
  if (listing) return outOfSight(ask, listing, names);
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

function outOfSight(ask: Ask, { injector, provider }: Listing, names: Names): Cause {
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
