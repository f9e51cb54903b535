import { groupBy, uniqueBy } from "../../../base/collections.js";
import { siteKey } from "../../../base/site.js";
import { external, is, nameOf, NO_CLASS, type Value } from "../../../interpreter/index.js";
import { likely } from "../../../wiring/doubt.js";
import type { Injection, MissingProvider, Wiring } from "../../../wiring/model.js";
import {
  isFollowed,
  leafReason,
  missingCause,
  packageDeclaring,
  weighMisses,
  type Diagnosis,
  type Miss,
} from "../../kit/index.js";
import type { NestModule } from "../modules/modules.js";
import type { PackageModule } from "../packages/external-modules.js";
import { ofInstalledPackage } from "../packages/installed-causes.js";
import { caveat } from "../phrases.js";
import type { Unanswered } from "../providers/injections.js";
import { isBuiltIn, type ProviderLookup } from "../providers/lookup.js";
import type { Provider } from "../providers/providers.js";
import type { Scan } from "../scan.js";
import { badEntries } from "./bad-entries.js";
import { failedLookUps } from "./failed-look-ups.js";
import { hiddenProvider } from "./hidden-provider.js";
import { listedAgain, misplaced } from "./misplaced-provider.js";
import { ModuleMap } from "./module-map.js";
import { timingIn, type TimingOf } from "./timing.js";
import { doubtsAboutAsking } from "./token-doubts.js";
import { unlistedProvider } from "./unlisted-provider.js";
import { missesInTest } from "../testing/test-misses.js";

type Weighed = Pick<Wiring, "missingProviders" | "unresolved">;

/** The requests that NestJS cannot answer among the modules of a started application, the root first. */
export function findMissingProviders(
  scan: Scan,
  modules: NestModule[],
  { providers, lookup }: { providers: Provider[]; lookup: ProviderLookup },
): Weighed {
  const map = new ModuleMap(scan, modules);
  const bad = modules.flatMap((module) => badEntries(map, module));
  const unanswered = scan.unanswered.filter((each) => !comesFromPackageInSight(map, each) && !followsFrom(bad, each));
  const askers = groupBy(unanswered, ({ token }) => scan.keyOf(token));
  const timingOf = timingIn(scan, providers);
  const lost = lostForLackOfMetadata(map, unanswered, timingOf);
  const misses = unanswered.map((each): Miss => {
    const { provider, token } = each;
    const timing = timingOf(each);
    if (each.injection === lost?.injection) return lost;
    if (!timing || !isFollowed(token)) return bareMiss(each);
    const supplying = token === NO_CLASS ? noClassDoubts(map, provider.module) : map.doubtsFor(provider.module, token);
    const asking = doubtsAboutAsking(map, each);
    const isDecorated = asking.some((doubt) => doubt?.kind === "unread-decorator");
    const isEvident = (): boolean => token === NO_CLASS || map.lacksUsualSource(provider.module, token, isDecorated);
    const diagnose = (): Diagnosis => diagnosisOf(map, each, askers.get(scan.keyOf(token))!);
    const doubts = [...supplying, ...asking];
    return { ...bareMiss(each), doubts, account: { ...timing, isEvident, diagnose } };
  });
  const { testing } = scan.start ?? {};
  const all = [...bad, ...misses, ...unmetPackageNeeds(map, lookup), ...failedLookUps(map, providers)];
  const { missingProviders, unresolved } = weighMisses(
    scan.program,
    testing ? missesInTest(testing, map, providers, all) : all,
  );
  // Each call of `forRoot` makes a module of its own, with the same fault.
  const keyOf = ({ asker, site, token }: MissingProvider): string =>
    [asker?.name, asker?.module, siteKey(site), token].join("\0");
  return { missingProviders: uniqueBy(missingProviders, keyOf), unresolved };
}

/** Modules that nothing starts make no request. A package's token is left to the application that will import them. */
export function unresolvedInLibrary(scan: Scan, modules: NestModule[]): Weighed {
  const map = new ModuleMap(scan, modules);
  const mayBePackages = (token: Value): boolean =>
    is(token, "external") || packageDeclaring(token)
      ? token !== NO_CLASS
      : scan.modulesProviding(token).length > 0 ||
        map.doubts.outOfSight.some(({ kind, reach }) => kind === "package-code" && reach?.(token) !== "none");
  const misses = scan.unanswered.flatMap((each) => {
    each.injection.leaf = { reason: leafReason("not-requested") };
    return each.point.isOptional || each.point.writtenAs || mayBePackages(each.token) ? [] : bareMiss(each);
  });
  return weighMisses(scan.program, misses);
}

function bareMiss({ provider, point, injection, token }: Unanswered): Miss {
  const name = token === NO_CLASS ? injection.token : point.writtenAs;
  return { asker: provider.component, injection, site: injection.site, token, name, doubts: [] };
}

/** A package's token that comes with that package's module or provider, in the asker's sight, is no miss. */
function comesFromPackageInSight(map: ModuleMap, { provider, injection, token }: Unanswered): boolean {
  const source = token === NO_CLASS ? undefined : map.doubts.packageBringing(provider.module, token);
  if (source) injection.leaf = { reason: leafReason("from-open-module", source.site, source.data) };
  return !!source;
}

/** A token that is surely in the wrong list is reported once, there. */
function followsFrom(bad: Miss[], { injection, token }: Unanswered): boolean {
  const entry = bad.find((each) => each.token === token && !each.doubts.some(Boolean));
  if (entry?.account) injection.leaf = { reason: entry.account.diagnose().cause };
  return !!entry;
}

/** An unread provider may replace the class that asks. */
function noClassDoubts(map: ModuleMap, module: NestModule): Miss["doubts"] {
  return map.doubts.unreadIn(module, "providers").map(likely);
}

/** Without metadata NestJS injects nothing for a parameter that has only a type. One cure serves all, so the first is reported. */
function lostForLackOfMetadata(map: ModuleMap, all: Unanswered[], timingOf: TimingOf): Miss | undefined {
  const lost = all.filter(
    (each) => each.point.isUnemitted && !each.point.isOptional && !doubtsAboutAsking(map, each).some(Boolean),
  );
  // NestJS notices the gap only if `@Inject` on a later parameter makes its list reach that far.
  const isNoticed = ({ provider: { points }, point }: Unanswered): boolean =>
    points.slice(points.indexOf(point) + 1).some(({ via, value }) => via === "constructor" && !is(value, "unknown"));
  const noticed = lost.find((each) => isNoticed(each) && timingOf(each)?.when === "start");
  const first = noticed ?? lost.find((each) => !isNoticed(each));
  if (!first) return undefined;
  const { token: name, member = "" } = first.injection;
  const diagnose = (): Diagnosis => ({
    cause: caveat("no-metadata", undefined, { member }),
    suggestion: "Build with a compiler that has `emitDecoratorMetadata` on, or give each parameter `@Inject(…)`",
  });
  const consequence = "NestJS starts, and each such parameter is silently undefined.";
  const timing = (noticed && timingOf(noticed)) ?? { when: "first-use", consequence };
  return { ...bareMiss(first), name, account: { ...timing, diagnose } };
}

/** The needs of packages' modules that nothing meets, as `forFeature` without its `forRoot`. Each token counts once. */
function unmetPackageNeeds(map: ModuleMap, lookup: ProviderLookup): Miss[] {
  const modules: PackageModule[] = map.modules;
  const needs = modules.flatMap((module) =>
    [...(module.supply?.tokens ?? [])]
      .filter(([key]) => !map.scan.start?.testing?.overrides.providerFor(key))
      .flatMap(([, { required }]) => required.map((token) => ({ module, token }))),
  );
  const unmet = needs
    .filter(({ module, token }) => !lookup.find(module, token))
    .sort((a, b) => Number(!!a.module.node.assumption) - Number(!!b.module.node.assumption));
  return [...groupBy(unmet, ({ token }) => map.scan.keyOf(token)).values()].map(([first]): Miss => {
    const { module, token } = first!;
    const { node, type } = module;
    const [name, holder] = [nameOf(token), `${nameOf(type)}.forRoot(…)`];
    const injection: Injection = { from: node, token: name, via: "factory", stage: "construct", site: node.site };
    const diagnose = (): Diagnosis => ({
      cause: caveat("no-root-module", undefined, { token: name, holder }),
      suggestion: `Add \`${holder}\` to the \`imports\` of the root module, or name a connection that is there`,
    });
    const consequence = `NestJS refuses to start: "Nest can't resolve dependencies".`;
    const doubts = [...map.doubtsFor(module, token), node.assumption];
    return {
      asker: node,
      injection,
      token,
      site: node.site,
      doubts,
      account: { when: "start", consequence, diagnose },
    };
  });
}

/** `alike` are all the requests that miss the same token. */
function diagnosisOf(map: ModuleMap, unanswered: Unanswered, alike: Unanswered[]): Diagnosis {
  const { provider, token } = unanswered;
  if (token === NO_CLASS) return importedAsType(map, unanswered) ?? noClass(unanswered);
  return (
    ofPackageClass(map, unanswered) ??
    ofInstalledPackage(map, unanswered) ??
    listedAgain(map, unanswered) ??
    misplaced(map, unanswered) ??
    hiddenProvider(map, provider.module, token) ??
    unlistedProvider(map, unanswered, new Set(alike.map((each) => each.provider.module)))
  );
}

/** A package's class asks for what that package's module gives it. */
function ofPackageClass({ scan }: ModuleMap, { provider, point, token }: Unanswered): Diagnosis | undefined {
  const { declaredIn } = point;
  const [ownModule] = declaredIn ? scan.modulesProviding(declaredIn) : [];
  const holder =
    ownModule ?? scan.packages.of(declaredIn?.package ?? "")?.modules[0]?.names.find((name) => name.includes("."));
  if (!declaredIn || holder === undefined) return undefined;
  const [asker, module] = [declaredIn.name, provider.module.node.name];
  return {
    cause: caveat("package-class-needs", undefined, { asker, token: nameOf(token), holder, module }),
    suggestion: ownModule
      ? `Import \`${holder}\` in \`${module}\`, in place of listing \`${asker}\``
      : `Add \`${holder}(…)\` to the \`imports\` of \`${module}\``,
  };
}

/** A package's export may be an interface, so the import is blamed only for a name that is known to be a class. */
function importedAsType({ scan }: ModuleMap, { point: { typeName = "", site } }: Unanswered): Diagnosis | undefined {
  const { sources, installed } = scan.program;
  const file = sources.file(site.file);
  const imported = file.imported.get(typeName);
  const target = imported?.typeOnly && sources.names.imported(file, imported);
  if (!target || target.kind !== "external") return undefined;
  const value = external(target.package, target.name, target.origin);
  const isProvided = isBuiltIn(value) || scan.modulesProviding(value).length > 0;
  if (!isProvided && !scan.isUsedAsType(value) && !is(installed.actual(value), "class")) return undefined;
  return {
    cause: caveat("imported-as-type", file.importSite(imported.index), { token: typeName }),
    suggestion: `Import \`${typeName}\` as a value`,
    classRepair: { action: "import-value", site, name: typeName },
  };
}

function noClass({ point: { typeName, member = "" } }: Unanswered): Diagnosis {
  return {
    cause: typeName
      ? missingCause("no-class", undefined, { token: typeName })
      : caveat("no-class-type", undefined, { member }),
    suggestion: `Give \`${member}\` a token with \`@Inject(…)\`, or mark it \`@Optional()\``,
  };
}
