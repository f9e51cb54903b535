import type { Site } from "../../../base/site.js";
import { is, nameOf, propertyEntry, type Entry } from "../../../interpreter/index.js";
import type { ListEdit } from "../../../wiring/model.js";
import { isNestAnnotation } from "../api.js";
import type { NestModule } from "../modules/modules.js";
import { isSameClass, type ModuleForm } from "./catalogue.js";

/** An entry that a module's list gains. */
export type Item = Pick<ListEdit, "name" | "source" | "listedAt" | "package" | "call" | "feature" | "closesRing">;

/** The edits, if each of them can be made. */
export function allOf(...edits: (ListEdit | undefined)[]): ListEdit[] | undefined {
  return edits.every((edit) => edit !== undefined) ? edits : undefined;
}

export function addition(module: NestModule, list: string, item: Item | undefined): ListEdit | undefined {
  const site = siteOfLists(module);
  const listSite = module.metadata
    .map((object) => propertyEntry(object, list)?.site)
    .find((each) => each && each.file === site?.file);
  return site && item && { action: "add", module: module.node.name, list, site, listSite, ...item };
}

export function removal(module: NestModule, list: string, name: string, site: Site): ListEdit {
  return { action: "remove", module: module.node.name, list, name, site };
}

/** A token, as another list can name it. `entry` is where a provider names the token. */
export function tokenItem({ value, site }: Entry): Item {
  const isDeclared = is(value, "class") && !value.scope.parent;
  return {
    name: nameOf(value),
    source: isDeclared ? { kind: "class", site: value.site } : { kind: "expression", site },
  };
}

/** A module, as the `imports` of `importer` can name it. Undefined if it needs options, which only the user can give. */
export function moduleItem({ module, method, needsArguments }: ModuleForm, importer: NestModule): Item | undefined {
  if (needsArguments || !is(module.type, "class") || module.type.scope.parent) return undefined;
  const reached = new Set([module]);
  for (const { imports } of reached) for (const imported of imports) reached.add(imported);
  const closesRing = [...reached].some((each) => isSameClass(each, importer));
  return { ...tokenItem({ value: module.type, site: module.node.site }), call: method, closesRing };
}

/** Where the lists of this module, and of no other, are written. */
export function siteOfLists({ type, call, definition }: NestModule): Site | undefined {
  if (call)
    return call.name.endsWith("Async()") ? call.args?.find(({ value }) => is(value, "object"))?.site : undefined;
  if (!is(type, "class")) return definition.site;
  if (type.scope.parent) return undefined;
  const isInClass = ({ site }: Entry): boolean => site.file === type.site.file;
  const decorators = type.annotations.filter((each) => isNestAnnotation(each, "Module"));
  const written = decorators.length === 1 ? decorators[0]!.args.slice(0, 1) : [];
  const dynamic = propertyEntry(definition.value, "module");
  // A function that applies `@Module` for the class may serve other classes too.
  const own = written.filter(
    ({ site }) => site.line >= decorators[0]!.site.line && site.line <= decorators[0]!.site.endLine,
  );
  return [...(dynamic ? [dynamic] : []), ...own].find(isInClass)?.site;
}
