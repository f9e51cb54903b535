import {
  findMember,
  intendedValue,
  is,
  nameOf,
  optionsOf,
  propertyEntry,
  type Value,
} from "../../../interpreter/index.js";
import { likely, reachesAnyToken } from "../../../wiring/doubt.js";
import { isEdge, type Component } from "../../../wiring/model.js";
import {
  isFollowed,
  itemsOfLists,
  leafReason,
  lookalike,
  missingCause,
  mockText,
  stubFor,
  tokenText,
  type Diagnosis,
  type Miss,
  type RunningSpec,
  type StubRequest,
} from "../../kit/index.js";
import { caveat } from "../phrases.js";
import { NO_TYPE } from "../providers/injection-points.js";
import type { ModuleMap } from "../missing/module-map.js";
import type { Provider } from "../providers/providers.js";
import type { Overrides } from "./overrides.js";
import type { Blueprint, TestLookUp } from "./testing-api.js";

export const ROOT_NAME = "RootTestModule";

/** A testing module, as the scan of its modules needs it. */
export interface Testing {
  spec: RunningSpec;
  blueprint: Blueprint;
  overrides: Overrides;
  lookUps: TestLookUp[];
}

/** The components that `resolve` builds, whatever their scope. */
function resolvedBy({ lookUps }: Testing, keyOf: (token: Value) => string, providers: Provider[]): Set<Component> {
  const keys = new Set(lookUps.filter(({ resolves }) => resolves).map(({ token }) => keyOf(token)));
  const built = new Set(providers.filter(({ key }) => keys.has(key)).map(({ component }) => component));
  for (const { injections } of built)
    for (const { to, assumption } of injections.filter(isEdge)) if (!assumption) built.add(to);
  return built;
}

/** The misses that turn a spec red, each with the stub that mends it. */
export function missesInTest(testing: Testing, map: ModuleMap, providers: Provider[], misses: Miss[]): Miss[] {
  const { scan } = map;
  const { overrides, blueprint, spec } = testing;
  const resolved = resolvedBy(testing, (token) => scan.keyOf(token), providers);
  const points = testing.blueprint.mocker ? providers.flatMap((provider) => provider.points) : [];
  const asked = points.flatMap((point) => optionsOf(intendedValue((scan.forwarded(point) ?? point).value)));
  // `get` finds a mock only if some provider has asked for it.
  const wasAskedFor = (token: Value): boolean =>
    asked.some((each) => scan.keyOf(each) === scan.keyOf(token) || (each !== NO_TYPE && !isFollowed(each)));

  const met = misses.flatMap((miss): Miss[] => {
    const { asker, injection, token, account, problem } = miss;
    const isInjection = !!injection && injection.via !== "lookup";
    const isBuilt = account?.when !== "first-use" || (!!asker && resolved.has(asker) && !injection?.assumption);
    const mocks = !problem && (isInjection || wasAskedFor(token)) && overrides.mocks(token);
    const isAskedFor = token !== NO_TYPE || account?.when === "start";
    if (!isBuilt || !isAskedFor || (mocks && token !== NO_TYPE)) {
      if (injection)
        injection.leaf = { reason: mocks ? caveat("mocked", blueprint.mocker?.site) : leafReason("not-requested") };
      return [];
    }
    const point = providers.find(({ component }) => component === asker)?.points.find(({ value }) => value === token);
    // A package's function may make the token, or a package's class may ask for it.
    const maker = is(token, "external") && token.args ? token : point?.declaredIn;
    const mockedAt = is(maker, "external") ? spec.mockedPackages.get(maker.package) : undefined;
    const doubts = [
      ...miss.doubts,
      mocks === undefined ? likely(caveat("unread-mocker", blueprint.mocker?.site)) : undefined,
      mockedAt && likely(caveat("mocked-package", mockedAt)),
    ];
    if (!account || !isFollowed(token)) return [{ ...miss, doubts }];
    const isEvident = (): boolean => !mayBeListed(map, token, doubts) && (account.isEvident?.() ?? true);
    const diagnose = problem
      ? account.diagnose
      : (): Diagnosis => diagnosisOf(testing, map, miss, providers.find(({ component }) => component === asker)?.role);
    return [
      {
        ...miss,
        doubts,
        account: { ...account, when: "start", consequence: consequenceOf(miss), isEvident, diagnose },
      },
    ];
  });
  return [...met, ...testing.lookUps.flatMap((lookUp) => missOfScoped(map, providers, lookUp))];
}

/** `get` gives only a provider that has one instance. */
function missOfScoped({ scan }: ModuleMap, providers: Provider[], { token, attempt, resolves }: TestLookUp): Miss[] {
  const found = providers.filter(({ key }) => key === scan.keyOf(token)).map(({ component }) => component);
  if (resolves || found.length === 0 || found.some(({ scope }) => scope === "singleton")) return [];
  const name = nameOf(token);
  const diagnose = (): Diagnosis => ({
    cause: caveat("scoped-look-up", found[0]!.site, { token: name }),
    suggestion: `Ask for it with \`await module.resolve(${name})\``,
  });
  const consequence = `The test fails with "${name} is marked as a scoped provider".`;
  const doubts = [attempt.assumption, ...found.map(({ assumption }) => assumption)];
  return [{ token, site: attempt.site, doubts, account: { when: "start", consequence, diagnose } }];
}

/** A mock that was not read, or whose token may equal this one, is likely to be the very provider that is sought. */
function mayBeListed({ root, doubts }: ModuleMap, token: Value, reaching: Miss["doubts"]): boolean {
  if (doubts.inSight(root, token).some(reachesAnyToken)) return true;
  const isOpaqueToken = reaching.some((doubt) => doubt?.kind === "package-token");
  return isOpaqueToken && [...root.tokens.values()].some(({ value }) => !is(value, "class"));
}

function consequenceOf({ asker, injection, token, problem }: Miss): string {
  if (problem) return "NestJS refuses to compile the testing module.";
  if (!asker || injection?.via === "lookup")
    return `The test fails with "Nest could not find ${nameOf(token)} element".`;
  return `The test fails with "Nest can't resolve dependencies of the ${asker.name}".`;
}

function diagnosisOf(
  { spec, blueprint, overrides }: Testing,
  map: ModuleMap,
  miss: Miss,
  role?: Provider["role"],
): Diagnosis {
  const { scan, root } = map;
  const { asker, injection, token, site } = miss;
  const providers = itemsOfLists([propertyEntry(blueprint.metadata.value, "providers")]);
  const request: StubRequest = { token, injection, providers };
  const name = tokenText(scan.packages, request);
  if (miss.name !== undefined)
    return {
      cause: missingCause("no-class", undefined, { token: miss.name }),
      suggestion: `Give \`${injection?.member}\` a token with \`@Inject(…)\`, or mark it \`@Optional()\``,
    };
  const provider = map.modules.flatMap((module) => [...module.providers.values()]).find((each) => each === asker);
  const isInRoot = !asker || asker.module === ROOT_NAME || injection?.via === "lookup";
  if (!isInRoot) {
    const words = { token: name, module: asker.module ?? "" };
    const standIn = provider && `\`.overrideProvider(${provider.token ?? provider.name}).useValue({})\``;
    const mocker = `\`.useMocker((token) => (token === ${name} ? ${mockText(spec, request)} : undefined))\``;
    return {
      cause: caveat(
        root.providers.has(scan.keyOf(token)) ? "mock-out-of-sight" : "not-in-imported-module",
        site,
        words,
      ),
      suggestion: `Import the module that provides \`${name}\`, or add ${[mocker, standIn].filter(Boolean).join(" or ")}`,
    };
  }
  const listed = [...root.tokens.values()].map((entry) => ({ token: intendedValue(entry.value), site: entry.site }));
  const isGuard =
    role === "enhancer" &&
    !asker?.token &&
    !!asker?.class &&
    !!findMember(asker.class, ({ name: member }) => member === "canActivate");
  const holder = map.modules.find((module) => module !== root && module.providers.has(scan.keyOf(token)));
  const kind = overrides.providerFor(scan.keyOf(token)) && !holder ? "override-adds-nothing" : "not-in-testing-module";
  return {
    cause: holder
      ? caveat("hidden-from-testing-module", site, { token: name, holder: holder.node.name })
      : (lookalike(token, listed)?.cause ?? caveat(kind, site, { token: name })),
    suggestion: `Add \`${stubFor(spec, scan.packages, request)}\` to the testing module's \`providers\`${isGuard ? `, or \`.overrideGuard(${asker.name}).useValue({ canActivate: () => true })\` to its builder` : ""}`,
  };
}
