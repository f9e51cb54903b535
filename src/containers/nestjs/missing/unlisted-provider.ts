import { dirname } from "node:path";
import { groupBy } from "../../../base/collections.js";
import { memoize } from "../../../base/memoize.js";
import { siteIn } from "../../../base/site.js";
import { intendedValue, is, nameOf, propertyEntry, type Entry, type Value } from "../../../interpreter/index.js";
import { isInside } from "../../../workspace/workspace.js";
import { isMisspelling, missingCause } from "../../kit/index.js";
import { hasNestDecorator } from "../api.js";
import { declaredBy } from "../providers/declared.js";
import { factoryInjectionPoints, type InjectionPoint } from "../providers/injection-points.js";
import type { NestModule } from "../modules/modules.js";
import { caveat } from "../phrases.js";
import type { Scan } from "../scan.js";
import type { Diagnosis, ModuleMap } from "./diagnosis.js";
import { addition, allOf, moduleItem, tokenItem, type Item } from "./list-edits.js";
import type { Listing } from "./listings.js";

/** A class or a custom provider that is written, and that no module lists. */
interface Unlisted {
  item: Item;
  /** Where it names its token. */
  token: Entry;
  points: InjectionPoint[];
}

/** Why no module provides a token. `askers` are all the modules that miss it. */
export function unlistedProvider(map: ModuleMap, asker: NestModule, askers: Set<NestModule>, token: Value): Diagnosis {
  // A repository class of the user's may come with a package's module, but one with `@Injectable` is meant to be listed.
  const fromPackage = unlistedFor(map, token) ? undefined : ofPackage(map, asker, token);
  return lookalike(map, asker, token) ?? fromPackage ?? notListed(map, asker, askers, token);
}

/** A provider that the user may have meant. Those in the asker's sight come first. */
function lookalike(map: ModuleMap, asker: NestModule, token: Value): Diagnosis | undefined {
  const name = nameOf(token);
  const nearest = (listings: Listing[]): Entry | undefined => {
    const holder = [asker, ...map.visibleFrom(asker)].find((each) => listings.some(({ module }) => module === each));
    return listings.find(({ module }) => !holder || module === holder)?.entry;
  };
  const namesake = name === "Symbol()" ? undefined : nearest(map.listings.named(name));
  if (namesake) {
    const { value, site } = namesake;
    const what = is(value, "symbol") ? "symbol" : typeof value === "string" ? "token, a string," : "class";
    return {
      cause: missingCause("same-name", is(value, "class") ? value.site : site, { token: name, what }),
      suggestion: `Use one \`${name}\` in both places`,
    };
  }
  const behind = nearest(map.listings.withClass(token));
  if (behind)
    return {
      cause: caveat("other-token", behind.site, { token: name, other: nameOf(behind.value) }),
      suggestion: `Ask for \`${nameOf(behind.value)}\` with \`@Inject\``,
    };
  const isNear = ({ entry: { value } }: Listing): boolean => typeof value === "string" && isMisspelling(name, value);
  const near =
    typeof token === "string" && !unlistedFor(map, token) ? nearest(map.listings.all.filter(isNear)) : undefined;
  return (
    near && {
      cause: missingCause("misspelt", near.site, { token: name, meant: nameOf(near.value) }),
      suggestion: `Write \`${nameOf(near.value)}\``,
    }
  );
}

/** The application's other imports of the package's module show whether it needs options. */
function ofPackage({ scan, modules }: ModuleMap, asker: NestModule, token: Value): Diagnosis | undefined {
  const isOfToken = (name: string): boolean => !is(token, "external") || !!scan.packages.module(token.package, name);
  const all = scan.modulesProviding(token);
  const holders = all.some(isOfToken) ? all.filter(isOfToken) : all;
  const inUse = holders.filter((name) => modules.some(({ call }) => call?.name.replace("()", "") === name));
  const takesOptions = holders.some((name) => name.endsWith("Async"));
  const chosen =
    (takesOptions ? inUse.find(isMethod) : undefined) ?? holders.find((name) => !isMethod(name)) ?? holders[0];
  if (chosen === undefined) return undefined;
  const holder = isMethod(chosen) ? `${chosen}(…)` : chosen;
  const isEvident = !isMethod(chosen) && (inUse.includes(chosen) || !takesOptions) && is(token, "external");
  return {
    cause: caveat("package-not-imported", undefined, { token: nameOf(token), holder, module: asker.node.name }),
    repair: isEvident ? allOf(addition(asker, "imports", { name: holder, package: token.package })) : undefined,
    suggestion: `Add \`${holder}\` to the \`imports\` of \`${asker.node.name}\`, or import a module that exports it`,
  };
}

function isMethod(name: string): boolean {
  return name.includes(".");
}

/** The provider is listed once, in one module, from which the other askers import it. */
function notListed(map: ModuleMap, asker: NestModule, askers: Set<NestModule>, token: Value): Diagnosis {
  const name = nameOf(token);
  const cause = caveat("in-no-module", undefined, { token: name });
  const unlisted = unlistedFor(map, token);
  const home = unlisted && homeOf(map, unlisted, askers);
  const suggestion = `Add a provider of \`${name}\` to the \`providers\` of \`${asker.node.name}\`, or of a module that exports it`;
  if (!unlisted || !home) return { cause, suggestion };
  const edits = [addition(home, "providers", unlisted.item)];
  if (home !== asker) edits.push(addition(home, "exports", tokenItem(unlisted.token)));
  if (home !== asker && !map.visibleFrom(asker).includes(home)) {
    const canImport = home !== map.root && is(home.definition.value, "class");
    edits.push(addition(asker, "imports", canImport ? moduleItem({ module: home }, asker) : undefined));
  }
  return { cause, repair: allOf(...edits), suggestion };
}

/** By the key of their token. */
const customProviders = new WeakMap<Scan, Map<string, Unlisted[]>>();

export function unlistedFor({ scan }: ModuleMap, token: Value): Unlisted | undefined {
  const keyOf = (each: Unlisted): string => scan.keyOf(intendedValue(each.token.value));
  const custom =
    memoize(customProviders, scan, () => groupBy(customProvidersIn(scan), keyOf)).get(scan.keyOf(token)) ?? [];
  if (custom.length > 0) return custom.length === 1 ? custom[0] : undefined;
  if (!is(token, "class") || token.syntax.abstract || token.scope.parent) return undefined;
  const entry = { value: token, site: token.site };
  const isInjectable = hasNestDecorator(token, "Injectable");
  return isInjectable ? { item: tokenItem(entry), token: entry, points: declaredBy(token).points } : undefined;
}

/** The exported constants of the form `{ provide: token, … }`. */
function customProvidersIn(scan: Scan): Unlisted[] {
  return scan.program.files.flatMap(({ source, scope }) =>
    [...source.exported.values()].flatMap(({ local: name }) => {
      const value = scope.variables.get(name)?.value;
      const provide = propertyEntry(value, "provide");
      if (!provide) return [];
      const [useClass, useExisting] = [propertyEntry(value, "useClass")?.value, propertyEntry(value, "useExisting")];
      const aliased = useExisting ? [{ ...useExisting, via: "alias" as const }] : [];
      const points = is(useClass, "class")
        ? declaredBy(useClass).points
        : [...aliased, ...factoryInjectionPoints(value)];
      return { item: { name, source: { kind: "class" as const, site: siteIn(source.path) } }, token: provide, points };
    }),
  );
}

/** The module in the nearest folder above the provider. Among equals, the one that sees its needs, and that most askers see. */
function homeOf(map: ModuleMap, { token, points }: Unlisted, askers: Set<NestModule>): NestModule | undefined {
  const nearness = (module: NestModule): number => {
    const folder = dirname(module.node.site.file);
    return isInside(folder, token.site.file) && (module !== map.root || askers.has(module)) ? folder.length : 0;
  };
  const seenBy = groupBy(
    [...askers].flatMap((asker) => [...new Set([asker, ...map.visibleFrom(asker)])]),
    (module) => module,
  );
  const scores: ((module: NestModule) => number)[] = [
    nearness,
    (module) => -points.filter((point) => !point.isOptional && !map.sees(module, point)).length,
    (module) => seenBy.get(module)?.length ?? 0,
    (module) => Number(askers.has(module)),
  ];
  return scores.reduce(withHighest, map.editableModules)[0];
}

function withHighest(modules: NestModule[], score: (module: NestModule) => number): NestModule[] {
  const scores = modules.map(score);
  const highest = scores.reduce((a, b) => Math.max(a, b), -Infinity);
  return modules.filter((_, index) => scores[index] === highest);
}
