import { isInstalled } from "../../../base/installed-paths.js";
import type { Site } from "../../../base/site.js";
import {
  entryUnder,
  is,
  listedEntries,
  optionsOf,
  propertyEntry,
  unknown,
  type Entry,
  type ExternalValue,
  type InstalledCode,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import type { Framework, InternalsPolicy } from "../../kit/index.js";
import { hasNestDecorator } from "../api.js";
import { isMarked } from "../creation/policy.js";
import type { NestModule } from "../modules/modules.js";
import type { Provider } from "../providers/providers.js";

export const NEST_FRAMEWORK: Framework = {
  own: /^@nestjs\/(?:common|core|testing|platform-)/,
  marks: /^@nestjs\/|(?<![a-z])nest(?:js)?(?![a-z])/,
};

/**
 * The entry of the user's that brings in a package's module, and with it all the modules that the package's module
 * imports.
 */
export interface PackageImport {
  call: ExternalValue;
  site: Site;
}

/** As with a model, only the modules and classes that the user lists are components. */
export const NEST_INTERNALS: InternalsPolicy = {
  keeps: ({ registeredAt }) => registeredAt !== undefined,
  isAwaited: (component) => !isMarked(component),
};

/** The modules and providers that an installed package gives for an entry of a list. A token stays as it is written. */
export function actualEntries(installed: InstalledCode, entry: Entry): Entry[] {
  const value = installed.actual(entry.value, entry.site);
  if (value === entry.value) return [entry];
  if (entry.isSpread || is(value, "array")) {
    const items = listedEntries({ value, site: entry.site });
    return items.flatMap((item) => actualEntries(installed, entryUnder(item, entry.assumption)));
  }
  const isDefinition = (each: Value): boolean => is(each, "class") || is(each, "object") || each === undefined;
  const isMade = is(value, "external") && !!value.args;
  return optionsOf(value).every(isDefinition) || isMade ? [{ ...entry, value }] : [entry];
}

/** `{ ...Some.forRoot(), global: true }`, with what the package's method gives in place of the spread. */
export function withActualSpread(program: Program, definition: Value, site: Site): Value {
  if (!is(definition, "object") || !program.installed.isRead(definition.rest)) return definition;
  const spread = program.installed.actual(definition.rest, site);
  if (!is(spread, "object")) return definition;
  return { ...spread, properties: new Map([...spread.properties, ...definition.properties]) };
}

/** A module whose class is a package's goes by the name under which the user imports it, or the module above it. */
export function markIfInstalled(installed: InstalledCode, module: NestModule, parent: NestModule | undefined): void {
  const { type, definition, node } = module;
  const isListedByUser = !isInstalled(definition.site.file);
  if (!isInstalled(node.site.file)) return;
  const spread = is(definition.value, "object") ? definition.value.rest : undefined;
  const written = installed.writtenAs(definition.value) ?? installed.writtenAs(type) ?? spread;
  const call = isListedByUser || !parent?.broughtBy ? written : undefined;
  const site = isListedByUser ? definition.site : parent?.node.site;
  module.broughtBy = is(call, "external") && site ? { call, site } : parent?.broughtBy;
  if (module.broughtBy && module.broughtBy !== parent?.broughtBy) node.registeredAt = module.broughtBy.site;
  if (!is(type, "class")) return;
  // A compiler's helper that is not known leaves the class without its decorators.
  if (!hasNestDecorator(type, ["Module", "Global"])) module.metadata.push(unknown("its decorator was not followed"));
  module.isRead = module.isComplete = true;
  module.call = module.broughtBy?.call ?? { kind: "external", package: "?", name: type.name };
  node.name = node.module = module.call.name || module.call.package;
}

/**
 * The provider that a package makes of the user's `useFactory`, `useClass` or `useExisting` is the user's own, and is
 * named as it is with a model.
 */
export function claimOptionsFactory({ component, module, points, factory }: Provider): void {
  const { broughtBy } = module;
  if (!broughtBy || !isInstalled(component.site.file) || !["factory", "alias"].includes(component.kind)) return;
  const { call, site } = broughtBy;
  const isSource = (options: Value, token: Value): boolean =>
    ["useClass", "useExisting"].some((key) => token !== undefined && propertyEntry(options, key)?.value === token);
  const options = (call.args ?? []).flatMap((arg) => (is(arg.value, "array") ? listedEntries(arg) : arg));
  const own = options.find(
    ({ value }) =>
      (factory !== undefined && propertyEntry(value, "useFactory")?.value === factory) ||
      points.some((point) => isSource(value, point.value)),
  );
  if (own ?? points.some((point) => !isInstalled(point.site.file)))
    rename(component, call, (own ?? options[0])?.site ?? site);
}

function rename(component: Component, call: ExternalValue, site: Site): void {
  Object.assign(component, { name: call.name, site });
}
