import { groupBy } from "../../../base/collections.js";
import { siteKey } from "../../../base/site.js";
import { is, nameOf, NO_CLASS } from "../../../interpreter/index.js";
import { missingCause } from "../../kit/index.js";
import type { MissingProvider } from "../../../wiring/model.js";
import type { Miss } from "../providers/injections.js";
import type { Lookup } from "../providers/lookup.js";
import { listOf, type NestModule } from "../modules/modules.js";
import { caveat } from "../phrases.js";
import type { Provider } from "../providers/providers.js";
import type { Scan } from "../scan.js";
import { badEntries, type BadEntry } from "./bad-entries.js";
import { isMissingAsRead, isSurelyAsked } from "./certainty.js";
import { ModuleMap, type Diagnosis } from "./diagnosis.js";
import { hiddenProvider } from "./hidden-provider.js";
import { failedApplicationLookUps, failedLookUps } from "./failed-look-ups.js";
import { removal } from "./list-edits.js";
import { unmetPackageNeeds } from "./package-needs.js";
import { timingIn } from "./timing.js";
import { unlistedProvider } from "./unlisted-provider.js";
import { UnreadWiring } from "./unread.js";

/** What NestJS surely cannot resolve among the modules below `root`, each with its cause. */
export function findMissingProviders(
  scan: Scan,
  modules: NestModule[],
  root: NestModule,
  { providers, lookup }: { providers: Provider[]; lookup: Lookup },
): MissingProvider[] {
  const map = new ModuleMap(scan, modules, root);
  const unread = new UnreadWiring(map);
  const bad = modules.flatMap((module) => badEntries(map, unread, module));
  const misses = scan.misses.filter(
    (miss) => isMissingAsRead(map, miss) && !followsFrom(bad, miss) && !isLeftOpen(scan, unread, miss),
  );
  const timingOf = timingIn(scan, providers);
  const byToken = groupBy(misses, ({ token }) => scan.keyOf(token));
  const askers = new Map([...byToken].map(([key, all]) => [key, new Set(all.map(({ provider }) => provider.module))]));
  const missing = misses.flatMap((miss): MissingProvider[] => {
    const timing = timingOf(miss);
    if (!timing) return [];
    const { provider, injection, token } = miss;
    const name = token === NO_CLASS ? injection.token : nameOf(token);
    const about = { asker: provider.component, injection, token: name, site: injection.site };
    return [
      { problem: "missing", ...about, ...timing, ...diagnose(map, miss, misses, askers.get(scan.keyOf(token))!) },
    ];
  });
  // Each call of `forRoot` makes a module of its own, with the same fault.
  const keyOf = ({ asker, site, token }: MissingProvider): string =>
    [asker?.name, asker?.module, siteKey(site), token].join("\0");
  const all = [
    ...bad.map((each) => each.missing),
    ...missing,
    ...lostForLackOfMetadata(scan, timingOf),
    ...unmetPackageNeeds(map, unread, lookup),
    ...failedLookUps(map, unread, providers),
    ...failedApplicationLookUps(map, unread, providers),
  ];
  return [...new Map(all.map((each) => [keyOf(each), each])).values()];
}

/** Without metadata NestJS injects nothing for a parameter that has only a type. One cure serves all, so the first is reported. */
function lostForLackOfMetadata({ misses }: Scan, timingOf: ReturnType<typeof timingIn>): MissingProvider[] {
  const lost = misses.filter((each) => each.point.isUnemitted && !each.point.isOptional && isSurelyAsked(each));
  // NestJS notices the gap only if `@Inject` on a later parameter makes its list reach that far.
  const isNoticed = ({ provider: { points }, point }: Miss): boolean =>
    points.slice(points.indexOf(point) + 1).some(({ via, value }) => via === "constructor" && !is(value, "unknown"));
  const noticed = lost.find((each) => isNoticed(each) && timingOf(each)?.when === "start");
  const miss = noticed ?? lost.find((each) => !isNoticed(each));
  if (!miss) return [];
  const { provider, injection } = miss;
  const { token, site, member = "" } = injection;
  return [
    {
      problem: "missing",
      asker: provider.component,
      injection,
      token,
      site,
      when: "first-use",
      cause: caveat("no-metadata", undefined, { member }),
      consequence: "NestJS starts, and each such parameter is silently undefined.",
      ...(noticed && timingOf(noticed)),
      suggestion: "Build with a compiler that has `emitDecoratorMetadata` on, or give each parameter `@Inject(…)`",
    },
  ];
}

/** Whether something unread may supply the token. If so, the injection's entry in `unresolved` says what. */
function isLeftOpen(
  { context }: Scan,
  unread: UnreadWiring,
  { provider: { module }, token, unresolved }: Miss,
): boolean {
  const site = token === NO_CLASS ? unread.gapIn(module, "providers") : unread.supplierFor(module, token);
  if (site && unresolved)
    unresolved.reason += `. What is at ${context.project.workspace.display(site.file)}:${site.line} was not read, and may supply one`;
  return !!site;
}

/** A token that is in the wrong list is reported once, there. */
function followsFrom(bad: BadEntry[], miss: Miss): boolean {
  return bad.some(({ token }) => token === miss.token);
}

/** `askers` are all the modules that miss the same token. */
function diagnose(map: ModuleMap, miss: Miss, misses: Miss[], askers: Set<NestModule>): Diagnosis {
  const { provider, token } = miss;
  if (token === NO_CLASS) return noClass(miss);
  return (
    ofPackageClass(map, miss) ??
    listedAgain(map, miss, misses) ??
    hiddenProvider(map, provider.module, token) ??
    unlistedProvider(map, provider.module, askers, token)
  );
}

/** A package's class asks for what that package's module gives it. */
function ofPackageClass({ scan }: ModuleMap, { provider, point: { declaredIn }, token }: Miss): Diagnosis | undefined {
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

function noClass({ point: { typeName, member = "" } }: Miss): Diagnosis {
  return {
    cause: typeName
      ? missingCause("no-class", undefined, { token: typeName })
      : caveat("no-class-type", undefined, { member }),
    suggestion: `Give \`${member}\` a token with \`@Inject(…)\`, or mark it \`@Optional()\``,
  };
}

/** The asker is listed where an import provides it already, so the second listing is the mistake. */
function listedAgain(
  map: ModuleMap,
  { provider: { module, key, component }, token }: Miss,
  misses: Miss[],
): Diagnosis | undefined {
  const exporter = module.exports.has(key) ? undefined : map.exporterFor(module, key);
  const first = exporter?.providers.get(key);
  const entry = listOf(module, "providers").find(({ value }) => is(value, "class") && value === component.class);
  if (!exporter || !entry || first?.class !== component.class) return undefined;
  if (misses.some(({ provider }) => provider.component === first)) return undefined;
  const words = { asker: component.name, token: nameOf(token), module: module.node.name, holder: exporter.node.name };
  return {
    cause: caveat("listed-again", entry.site, words),
    repair: [removal(module, "providers", component.name, entry.site)],
  };
}
