import type { Site } from "../../../base/site.js";
import {
  intendedValue,
  is,
  native,
  propertyEntry,
  unknown,
  type Entry,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import { apiName } from "../metadata.js";
import type { Recipe } from "./providers.js";

const STORE = unknown("it is part of a signal store");

/** NgRx's `signalStore(…)` makes a class whose constructor calls the function given to each feature. */
export function signalStoreOf(
  program: Program,
  value: Value,
): { recipe: Recipe & { kind: "factory" }; scope: Value; site?: Site } | undefined {
  if (!is(value, "external") || apiName(value) !== "@ngrx/signals#signalStore()") return undefined;
  const { args = [] } = value;
  const factory = native(() => {
    runFeatures(program, args);
    return STORE;
  });
  const scope = propertyEntry(args[0]?.value, "providedIn")?.value;
  return { recipe: { kind: "factory", factory, deps: [] }, scope, site: args[0]?.site };
}

function runFeatures(program: Program, features: Entry[]): void {
  for (const entry of features) {
    const feature = intendedValue(entry.value);
    if (!is(feature, "external") || feature.package !== "@ngrx/signals") continue;
    if (feature.name === "signalStoreFeature()") runFeatures(program, feature.args ?? []);
    const given = feature.args?.[0]?.value;
    const made = is(given, "function") ? program.call(given, [STORE], entry.site) : given;
    const onInit = feature.name === "withHooks()" ? propertyEntry(made, "onInit") : undefined;
    if (onInit) program.call(onInit.value, [STORE], onInit.site);
  }
}
