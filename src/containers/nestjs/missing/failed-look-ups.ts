import { is, nameOf, type Value } from "../../../interpreter/index.js";
import { likely, reachesAnyToken, type Doubt } from "../../../wiring/doubt.js";
import type { Injection } from "../../../wiring/model.js";
import { isPerRequest } from "../../../wiring/scopes.js";
import { isFollowed, isNameable, type Diagnosis, type Miss } from "../../kit/index.js";
import type { NestModule } from "../modules/modules.js";
import type { PackageModule } from "../packages/external-modules.js";
import { caveat } from "../phrases.js";
import { isBuiltIn } from "../providers/lookup.js";
import type { Provider } from "../providers/providers.js";
import type { ModuleMap } from "./module-map.js";
import { doubtsAboutIdentity } from "./token-doubts.js";

/** A call of the application's `get`, or of `ModuleRef.get`. */
interface LookUp extends Pick<Miss, "token" | "site" | "asker" | "injection" | "doubts"> {
  module: NestModule;
  /** Whether it looks in `module` alone. */
  isStrict?: boolean;
}

/** The look-ups that find nothing. They find controllers and guards too, and ignore `exports`. */
export function failedLookUps(map: ModuleMap, providers: Provider[]): Miss[] {
  return [...byModuleRef(map), ...byApplication(map, providers)].flatMap((lookUp): Miss[] => {
    const { token, site, module, isStrict, asker, injection } = lookUp;
    const holders = holdersOf(map, providers, token);
    if (isBuiltIn(token) || (isStrict ? holders.includes(module) : holders.length > 0)) return [];
    const searched = isStrict ? [module] : map.modules;
    // A package's module may keep its package's token to itself, and a look-up finds that too.
    if (is(token, "external") && searched.some(({ call }) => call?.package === token.package)) return [];
    if (!isFollowed(token)) return [{ asker, injection, token, site, doubts: [] }];
    const unread = isStrict ? map.doubts.inProviders(module) : map.doubts.anywhere;
    const doubts = [
      ...doubtsAboutIdentity(map, token),
      ...unread,
      ...(isNameable(token) ? privateProvidersIn(searched) : []),
      ...lookUp.doubts,
    ];
    const failure = asker ? "NestJS refuses to start" : "The application's `get` throws";
    const consequence = `${failure}: "Nest could not find ${nameOf(token)} element".`;
    const isEvident = (): boolean => map.lacksUsualSource(module, token, unread.some(reachesAnyToken));
    const diagnose = (): Diagnosis => diagnosisOf(lookUp, holders[0]);
    return [{ asker, injection, token, site, doubts, account: { when: "start", consequence, isEvident, diagnose } }];
  });
}

function holdersOf({ scan, modules }: ModuleMap, providers: Provider[], token: Value): NestModule[] {
  const key = scan.keyOf(token);
  const listing = providers.filter((each) => each.key === key).map(({ module }) => module);
  const holds = (module: PackageModule): boolean => module.type === token || !!module.supply?.tokens.has(key);
  return [...listing, ...modules.filter(holds)];
}

function privateProvidersIn(modules: NestModule[]): Doubt[] {
  return modules
    .flatMap(({ call, node }) => (call ? { call, node } : []))
    .slice(0, 1)
    .map(({ call, node }) => likely(caveat("private-provider", node.site, { name: node.name, package: call.package })));
}

function byModuleRef({ scan }: ModuleMap): LookUp[] {
  return scan.lookUps.map(({ provider: { component: asker, role }, query, site, stage, assumption }) => {
    const isAtStart = asker.scope === "singleton" && !isPerRequest(asker) && role !== "middleware";
    const injection: Injection = { from: asker, token: nameOf(query.token), via: "lookup", stage, member: "get", site };
    const later = isAtStart ? undefined : caveat("created-later", asker.site, { name: asker.name });
    // A look-up under a condition, or in `try`, may well expect to find nothing.
    return { ...query, asker, injection, site, doubts: [assumption && likely(assumption), asker.assumption, later] };
  });
}

function byApplication({ scan, root }: ModuleMap, providers: Provider[]): LookUp[] {
  const ofTests = scan.start?.testing?.lookUps.map(({ token, isStrict, attempt: { site, assumption } }) => {
    return { token, site, isStrict, module: root, doubts: [assumption] };
  });
  if (ofTests) return ofTests;
  const { starts } = scan.api;
  const start = starts.find(({ value }) => value === root.definition.value);
  if (!start?.asked.length) return [];
  const other = starts.find((each) => each !== start && (each.value === start.value || each.asked === start.asked));
  // A module that is loaded late joins the application.
  const loader = [...providers.flatMap(({ points }) => points), ...start.asked].find(
    ({ value }) => nameOf(value) === "LazyModuleLoader",
  );
  const doubts = [
    other && likely(caveat("other-root", other.site)),
    loader && likely(caveat("lazy-loader", loader.site)),
  ];
  return start.asked.map(({ value: token, site, doubt }) => ({
    token,
    site,
    module: root,
    doubts: [...doubts, doubt],
  }));
}

function diagnosisOf({ token, site, module: { node }, asker }: LookUp, holder: NestModule | undefined): Diagnosis {
  const words = { token: nameOf(token), module: node.name, holder: holder?.node.name ?? "" };
  if (holder) return { cause: caveat("strict-look-up", site, words), suggestion: "Pass `{ strict: false }` to `get`" };
  const otherwise = asker ? "" : ", or import the module that has one";
  return {
    cause: caveat("in-no-module", site, words),
    suggestion: `Add a provider of \`${words.token}\` to \`${node.name}\`${otherwise}`,
  };
}
