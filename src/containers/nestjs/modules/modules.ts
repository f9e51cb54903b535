import type { Assumption } from "../../../base/caveat.js";
import type { Site } from "../../../base/site.js";
import type { FunctionSyntax } from "../../../facts/syntax.js";
import {
  alternativesOf,
  external,
  identityOf,
  intendedValue,
  is,
  isCompound,
  isUnreadable,
  listedEntries,
  nameOf,
  propertyEntry,
  truthOf,
  type ClassValue,
  type Entry,
  type ExternalValue,
  type InstalledCode,
  type ObjectValue,
  type Value,
} from "../../../interpreter/index.js";
import { addInjection, fileOfToken } from "../../kit/index.js";
import type { Component } from "../../../wiring/model.js";
import { forwardRefOf, hasNestDecorator } from "../api.js";
import { externalModule } from "../packages/external-modules.js";
import { actualEntries, markIfInstalled, withActualSpread, type PackageImport } from "../packages/installed-modules.js";
import { moduleArguments } from "./module-metadata.js";
import { throughPackageCall } from "./passed-lists.js";
import type { Scan } from "../scan.js";

/** One module instance: a class, or a class together with one dynamic module object. */
export interface NestModule {
  /** Stands for the module on the graph, with its imports as injections. */
  node: Component;
  /** The entry by which an `imports` list imports this module. */
  definition: Entry;
  /** The class, or a package's value. `exports` names a module by this. */
  type: Value;
  /** The objects that its lists are read from: the decorator's, then the dynamic one. */
  metadata: Value[];
  /** For a package's module: the expression that made it. */
  call?: ExternalValue;
  /** For a package's module: a model lists all that it exports. */
  isComplete?: boolean;
  /** For a package's module: its lists were read from the installed code. */
  isRead?: boolean;
  /** For a module that installed code makes or imports. */
  broughtBy?: PackageImport;
  installed: InstalledCode;
  imports: NestModule[];
  /** By the identity of the token. */
  providers: Map<string, Component>;
  /** Under the same keys: each token, and where its provider names it. */
  tokens: Map<string, Entry>;
  exports: Set<string>;
  /** By token: set if a later entry that could not be read may replace its provider. */
  mayBeReplaced?: Map<string, Assumption>;
  /** The first entry of `imports` that could not be read, with how many modules come before it. */
  unreadImport?: { after: number; site: Site };
  isGlobal: boolean;
  /** The module's place in the order of scanning. */
  order: number;
  /** The `forwardRef` that made it, and the module that holds that, for a dynamic module. */
  origin?: { thunk?: FunctionSyntax; parent: NestModule };
}

/** The class of a module that is made up to hold providers which no module lists. */
export const NO_MODULE = external("", "(no module)");

export function listOf({ metadata, node, installed }: NestModule, key: string): Entry[] {
  const entries: Entry[] = [];
  for (const object of metadata) {
    const unseen = is(object, "object") ? object.rest : is(object, "unknown") ? object : undefined;
    const list =
      propertyEntry(object, key) ??
      (isUnreadable(unseen) && key === "providers" ? { value: unseen, site: node.site } : undefined);
    if (!list) continue;
    for (const listed of listedEntries(
      is(list.value, "unloaded") ? { ...list, value: intendedValue(list.value) } : list,
    ))
      for (const entry of actualEntries(installed, listed).flatMap(throughPackageCall))
        if (isCompound(entry.value) || typeof entry.value === "string") entries.push(entry);
  }
  return entries;
}

/** Finds the modules below the roots in NestJS's order: depth first, each once. */
export function scanModules(scan: Scan, roots: Entry[]): NestModule[] {
  const modules = new Map<Value, NestModule>();
  const pending: { entry: Entry; parent?: NestModule }[] = roots
    .flatMap((root) => actualEntries(scan.program.installed, root))
    .reverse()
    .map((entry) => ({ entry }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { entry, parent } = next;
    const forwarded = scan.forwarded(entry);
    const written = definitionOf(scan, forwarded ?? entry, parent, !forwarded);
    const definition = scan.start?.testing?.overrides.moduleFor(written) ?? written;
    for (const option of alternativesOf({ value: definition, site: entry.site, assumption: entry.assumption })) {
      if (!isCompound(option.value)) continue;
      const thunk = forwardRefOf(entry.value)?.value;
      const origin = parent && { parent, thunk: is(thunk, "function") ? thunk.syntax : undefined };
      const key = is(option.value, "external") ? identityOf(option.value) : option.value;
      let module = modules.get(key) ?? repeatedAncestor(origin);
      if (!module) {
        module = scan.program.limits.isOver("modules", modules.size, entry.site)
          ? undefined
          : createModule(scan, option, modules.size, parent);
        if (!module) {
          noteUnreadImport(parent, entry.site);
          continue;
        }
        modules.set(key, module);
        module.origin = is(option.value, "object") ? origin : undefined;
        for (const imported of listOf(module, "imports").reverse()) pending.push({ entry: imported, parent: module });
      }
      if (isUnreadable(module.type)) noteUnreadImport(parent, entry.site);
      if (parent) addImport(parent, module, option, entry);
    }
  }
  markConditional([...modules.values()], roots);
  return [...modules.values()];
}

function noteUnreadImport(parent: NestModule | undefined, site: Site): void {
  if (parent) parent.unreadImport ??= { after: parent.imports.length, site };
}

function definitionOf(scan: Scan, entry: Entry, parent: NestModule | undefined, canDefer: boolean): Value {
  if (!is(entry.value, "unloaded")) return entry.value;
  const owner = parent?.node.name ?? "the application";
  return scan.defined(entry, {
    owner,
    consequence: `NestJS refuses to start: "Nest cannot create the ${owner} instance. The module at index […] is undefined."`,
    suggestion: canDefer ? `Import the module as \`forwardRef(() => ${nameOf(entry.value)})\`.` : undefined,
  });
}

function createModule(scan: Scan, entry: Entry, order: number, parent?: NestModule): NestModule | undefined {
  const { site } = entry;
  const { installed } = scan.program;
  const value = withActualSpread(scan.program, entry.value, site);
  const named = propertyEntry(value, "module");
  // `{ ...Some.register(), global: true }` is that package's module, with further lists.
  const spread =
    !named && is(value, "object") && is(value.rest, "external") && value.rest.args ? value.rest : undefined;
  const type = named ? installed.actual(definitionOf(scan, named, undefined, false), named.site) : (spread ?? value);
  // From version 12.7, plain metadata can be the root. NestJS wraps it in a class of its own.
  const isInline = !parent && !named && !spread && is(value, "object") && scan.isAtLeast("12.7.0") !== false;
  if (!isInline && !is(type, "class") && !is(type, "external")) {
    scan.notFollowed(site, "This module", is(value, "object") ? (type === value ? value.rest : type) : type);
    return undefined;
  }
  if (isUnreadable(type) && type !== NO_MODULE) scan.notFollowed(site, "This module", type);
  const node: Component = {
    name: isInline ? "AppModule" : nameOf(type),
    kind: "module",
    scope: "singleton",
    site,
    injections: [],
  };
  const module: NestModule = {
    node,
    definition: entry,
    type,
    metadata: [],
    imports: [],
    providers: new Map(),
    tokens: new Map(),
    exports: new Set(),
    isGlobal: false,
    order,
    installed,
  };
  if (is(type, "external")) externalModule(module, type, site, scan);
  else if (is(type, "class")) readModuleClass(scan, module, type);
  else module.metadata = [value];
  if (named ?? spread) {
    module.metadata.push(spread && is(value, "object") ? { ...value, rest: undefined } : value);
    module.isGlobal ||= truthOf(propertyEntry(value, "global")?.value) !== false;
  }
  node.module = node.name;
  markIfInstalled(installed, module, parent);
  return module;
}

function readModuleClass(scan: Scan, module: NestModule, type: ClassValue): void {
  const linked = scan.program.installed.linked(type);
  const written = moduleArguments(linked);
  Object.assign(module.node, { site: type.site, class: type });
  module.metadata = decoratorMetadata(scan, written);
  module.isGlobal = hasNestDecorator(linked, "Global");
  const [opaque] = type.opaqueDecorators;
  if (opaque && written.length === 0) scan.notFollowed(opaque.site, `The decorator of \`${type.name}\``, opaque.value);
}

/** `@Module` stores each key by itself, so a subclass inherits the keys that it does not set. */
function decoratorMetadata({ program }: Scan, ownFirst: Entry[]): Value[] {
  const only = ownFirst.length === 1 ? ownFirst[0]?.value : undefined;
  if (is(only, "object") && !only.getters) return [only];
  const merged: ObjectValue = { kind: "object", properties: new Map() };
  for (const { value, site } of ownFirst.toReversed()) program.copyProperties(merged, value, site);
  return [merged];
}

/** A `forwardRef` made afresh by the module that it leads to gives a new module on every turn, without end. */
function repeatedAncestor(origin: NestModule["origin"]): NestModule | undefined {
  const between: NestModule[] = [];
  for (let module = origin?.parent; origin?.thunk && module?.origin; module = module.origin.parent) {
    between.push(module);
    if (module.origin.thunk !== origin.thunk) continue;
    for (const { node } of between) node.scope = "prototype";
    return module;
  }
  return undefined;
}

function addImport(parent: NestModule, module: NestModule, option: Entry, written: Entry): void {
  parent.imports.push(module);
  const isDeferred = forwardRefOf(written.value) !== undefined;
  addInjection(parent.node, {
    to: module.node,
    token: module.node.name,
    via: "import",
    stage: "populate",
    site: written.site,
    deferral: isDeferred ? { name: "forwardRef", site: written.site } : undefined,
    tokenFile: isDeferred ? undefined : fileOfToken(module.type),
    isBroken: is(written.value, "unloaded"),
    assumption: option.assumption,
  });
}

/** A module that is imported only under conditions takes on one of them. */
function markConditional(modules: NestModule[], roots: Entry[]): void {
  const isRoot = ({ type, metadata }: NestModule): boolean =>
    roots.some(({ value }) => value === type || metadata.includes(value));
  const certain = new Set(modules.filter((module, index) => index === 0 || isRoot(module)).map(({ node }) => node));
  for (const node of certain) for (const { to, assumption } of node.injections) if (to && !assumption) certain.add(to);
  for (const { node } of modules) {
    for (const { to, assumption } of node.injections)
      if (to && !certain.has(to)) to.assumption ??= assumption ?? node.assumption;
  }
}
