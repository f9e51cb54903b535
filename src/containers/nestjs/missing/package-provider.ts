import { is, nameOf, type Value } from "../../../interpreter/index.js";
import type { ListEdit } from "../../../wiring/model.js";
import type { Diagnosis } from "../../kit/index.js";
import type { NestModule } from "../modules/modules.js";
import { reExportsOf } from "../modules/visibility.js";
import { caveat } from "../phrases.js";
import type { Unanswered } from "../providers/injections.js";
import { featureImport } from "./features.js";
import { addition, allOf, moduleItem } from "./list-edits.js";
import type { ModuleMap } from "./module-map.js";

/** Why a token is missing that a modelled package's module provides. Undefined for any other token. */
export function packageProvider(map: ModuleMap, unanswered: Unanswered): Diagnosis | undefined {
  const { scan } = map;
  const { provider, point, token } = unanswered;
  const asker = provider.module;
  const form = usualForm(map, token);
  if (!form) return undefined;
  const holder = isMethod(form.name) ? `${form.name}(…)` : form.name;
  const notImported = (edit?: ListEdit): Diagnosis => ({
    cause: caveat("package-not-imported", undefined, { token: nameOf(token), holder, module: asker.node.name }),
    repair: allOf(edit),
    suggestion: `Add \`${holder}\` to the \`imports\` of \`${asker.node.name}\`, or import a module that exports it`,
  });
  const others = scan.unanswered.filter((each) => each.provider.module === asker && !each.point.isOptional);
  const feature = featureImport(scan, asker, [point, ...others.map((each) => each.point)]);
  if (feature) return notImported(feature);
  const configured = map.modules.filter(({ call, exports }) => call && exports.has(scan.keyOf(token)));
  const plain = plainImport(map, asker, token, form.isBareEnough);
  // A module that is there to share the package's module is its likelier source than a new import.
  const isWrapper = ({ isGlobal, providers }: NestModule): boolean => isGlobal || providers.size === 0;
  const isWrapped = map.visibleFrom(asker).some((each) => isWrapper(each) && importsAny(each, configured));
  return (plain && !isWrapped ? undefined : importedElsewhere(map, asker, token, configured)) ?? notImported(plain);
}

/** How the package's module is usually written. The application's other imports of it show whether it needs options. */
function usualForm({ scan, modules }: ModuleMap, token: Value): { name: string; isBareEnough: boolean } | undefined {
  const isOfToken = (name: string): boolean => !is(token, "external") || !!scan.packages.module(token.package, name);
  const all = scan.modulesProviding(token);
  const holders = all.some(isOfToken) ? all.filter(isOfToken) : all;
  const inUse = holders.filter((name) => modules.some(({ call }) => call?.name.replace("()", "") === name));
  const takesOptions = holders.some((name) => name.endsWith("Async"));
  const name =
    (takesOptions ? inUse.find(isMethod) : undefined) ?? holders.find((each) => !isMethod(each)) ?? holders[0];
  return name === undefined ? name : { name, isBareEnough: !isMethod(name) && (inUse.includes(name) || !takesOptions) };
}

function isMethod(name: string): boolean {
  return name.includes(".");
}

/** An import that needs no options. A call such as `forRoot()` goes into the root, and never beside another. */
function plainImport(map: ModuleMap, asker: NestModule, token: Value, isBareEnough: boolean): ListEdit | undefined {
  const { scan, modules, root } = map;
  const holders = scan.modulesProviding(token);
  for (const model of scan.packages.all()) {
    const written = model.modules.find(({ names, needsNoOptions }) => needsNoOptions && holders.includes(names[0]!));
    const [name, call] = written?.names[0]!.split(".") ?? [];
    if (name === undefined) continue;
    const isImported = modules.some((each) => each.call?.package === model.name);
    return call && isImported
      ? undefined
      : addition(call ? root : asker, "imports", { name, call, package: model.name });
  }
  const name = holders.find(
    (each) => !isMethod(each) && is(token, "external") && scan.packages.module(token.package, each),
  );
  return isBareEnough && name && is(token, "external")
    ? addition(asker, "imports", { name, package: token.package })
    : undefined;
}

function importsAny({ call, imports }: NestModule, modules: NestModule[]): boolean {
  return !call && imports.some((each) => modules.includes(each));
}

/**
 * A module of the user's imports one of `holders`, the package's modules that export the token. To call that package
 * again would give the asker an instance with other settings, so the first instance is passed on.
 */
export function importedElsewhere(
  map: ModuleMap,
  asker: NestModule,
  token: Value,
  holders: NestModule[],
): Diagnosis | undefined {
  const importers = map.modules.filter((each) => each !== asker && importsAny(each, holders));
  const inSight = importers.filter((each) => map.visibleFrom(asker).includes(each));
  const [between, another] = inSight.length > 0 ? inSight : importers;
  const holder = between?.imports.find((each) => holders.includes(each));
  if (!between || !holder?.call) return undefined;
  const [name = ""] = holder.call.name.split(/[.(]/);
  const words = {
    token: nameOf(token),
    holder: holder.node.name.replace("()", "(…)"),
    between: between.node.name,
    module: asker.node.name,
  };
  const edits = reExportsOf(between).includes(holder)
    ? []
    : [addition(between, "exports", { name, package: holder.call.package })];
  const canImport = between !== map.root && is(between.definition.value, "class");
  if (inSight.length === 0)
    edits.push(addition(asker, "imports", canImport ? moduleItem({ module: between }, asker) : undefined));
  return {
    cause: caveat(
      inSight.length > 0 ? "package-not-passed-on" : "package-in-other-module",
      holder.definition.site,
      words,
    ),
    repair: another ? undefined : allOf(...edits),
    suggestion: `Make that \`${name}\` global, or import it in a module that exports \`${name}\` and that \`${words.module}\` imports`,
  };
}
