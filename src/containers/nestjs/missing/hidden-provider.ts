import { dirname } from "node:path";
import { siteKey } from "../../../base/site.js";
import { ObjectState } from "../../../creation/object-state.js";
import { foreignBaseOf, is, nameOf, propertyEntry, type Entry, type Value } from "../../../interpreter/index.js";
import type { ListEdit } from "../../../wiring/model.js";
import { isInside } from "../../../workspace/workspace.js";
import type { Diagnosis } from "../../kit/index.js";
import { listOf, type NestModule } from "../modules/modules.js";
import { reExportsOf } from "../modules/visibility.js";
import { dutiesOfEachInstance } from "../objects/duties.js";
import { caveat } from "../phrases.js";
import { isSameClass, listingIn, type ModuleForm } from "./catalogue.js";
import { addition, allOf, moduleItem, removal, siteOfLists, tokenItem } from "./list-edits.js";
import type { ModuleMap } from "./module-map.js";

/** A module that provides the token. */
interface Holder {
  module: NestModule;
  entry: Entry;
  isExported: boolean;
}

/** Why `asker` does not see a token that some module of the project provides. Undefined if none does. */
export function hiddenProvider(map: ModuleMap, asker: NestModule, token: Value): Diagnosis | undefined {
  const key = map.scan.keyOf(token);
  const holders = map.listings
    .withKey(key)
    .filter(({ module }) => !module.call)
    .map(({ module, entry }): Holder => ({ module, entry, isExported: module.exports.has(key) }));
  const visible = map.visibleFrom(asker);
  const exporters = holders.filter(({ isExported }) => isExported);
  const inSight = holders.filter(({ module }) => visible.includes(module));
  if (inSight.length > 0) return notExported(asker, inSight);
  return (
    importedBare(map, asker, token) ??
    notImported(map, asker, exporters.length > 0 ? exporters : holders) ??
    outsideApplication(map, asker, token)
  );
}

/** Several modules of one class are one choice. */
function isOneChoice(holders: Holder[]): boolean {
  return holders.every(({ module }) => isSameClass(module, holders[0]!.module));
}

function wordsFor(asker: NestModule, { module, entry }: Holder): Record<string, string> {
  return { token: nameOf(entry.value), holder: module.node.name, module: asker.node.name };
}

function exportOf({ module, entry }: Holder): ListEdit | undefined {
  const isIt = ({ value }: Entry): boolean => propertyEntry(value, "provide")?.value === entry.value;
  return addition(module, "exports", { ...tokenItem(entry), listedAt: listOf(module, "providers").find(isIt)?.site });
}

function notExported(asker: NestModule, holders: Holder[]): Diagnosis {
  const holder = holders[0]!;
  const { module, entry } = holder;
  const kind = asker.imports.includes(module) ? "not-exported" : "not-exported-from-afar";
  return {
    cause: caveat(kind, entry.site, wordsFor(asker, holder)),
    repair: isOneChoice(holders) ? allOf(exportOf(holder)) : undefined,
    suggestion: `Add \`${nameOf(entry.value)}\` to the \`exports\` of ${namesOf(holders)}`,
  };
}

function namesOf(holders: Holder[]): string {
  return [...new Set(holders.map(({ module }) => `\`${module.node.name}\``))].join(" or ");
}

/** The module is there, but as a bare class, and the token comes only with a static method such as `forRoot`. */
function importedBare(map: ModuleMap, asker: NestModule, token: Value): Diagnosis | undefined {
  const bare = [asker, ...map.visibleFrom(asker)].filter(({ definition }) => is(definition.value, "class"));
  for (const module of bare) {
    const gives = (form: ModuleForm): boolean => {
      const listing = form.method === undefined ? undefined : listingIn(form.module, token);
      return !!listing && (listing.isExported || module === asker);
    };
    const forms = map.catalogue.formsOf(module).filter(gives);
    if (!forms[0]) continue;
    const importer = [asker, ...map.visibleFrom(asker), ...map.modules].find(({ imports }) => imports.includes(module));
    const site = importer?.node.injections.find(({ to }) => to === module.node)?.site;
    if (!importer || !site) continue;
    const { name } = module.node;
    const call = `${name}.${forms[0].method}(${forms[0].needsArguments ? "…" : ""})`;
    const configured = map.modules.find(
      (each) => each !== module && isSameClass(each, module) && listingIn(each, token),
    );
    const between = configured && map.modules.find(({ imports }) => imports.includes(configured))?.node.name;
    // A second call would start, and give the importer an instance of its own with other settings.
    if (between && forms.some(({ takesOptions }) => takesOptions)) {
      const words = {
        token: nameOf(token),
        call: `${name}.${forms[0].method}(…)`,
        holder: name,
        module: importer.node.name,
        between,
      };
      return {
        cause: caveat("configured-elsewhere", site, words),
        suggestion: `Remove \`${name}\` from the \`imports\` of \`${words.module}\`, and share the configured one: make it global, or export it from a module that \`${words.module}\` imports`,
      };
    }
    const item = forms.length === 1 ? moduleItem(forms[0], importer) : undefined;
    return {
      cause: caveat("imported-bare", site, { token: nameOf(token), call, holder: name, module: importer.node.name }),
      repair: allOf(removal(importer, "imports", name, site), addition(importer, "imports", item)),
      suggestion: `Import \`${call}\` in place of \`${name}\`, or import a module that exports the configured \`${name}\``,
    };
  }
  return undefined;
}

function notImported(map: ModuleMap, asker: NestModule, holders: Holder[]): Diagnosis | undefined {
  const [holder] = holders;
  if (!holder) return undefined;
  const { entry, isExported } = holder;
  const between = map.visibleFrom(asker).find(({ call, imports }) => !call && imports.includes(holder.module));
  const kind = asker.call
    ? "not-in-options"
    : !isExported
      ? "neither-exported-nor-imported"
      : between
        ? "not-re-exported"
        : "not-imported";
  const reach = reachOf(map, asker, holder.module, between);
  const isPrivateHelper = !isExported && !asker.call && reach.some((edit) => edit?.closesRing);
  const shared = isOneChoice(holders) ? allOf(...(isExported ? [] : [exportOf(holder)]), ...reach) : undefined;
  const { name } = holder.module.node;
  return {
    cause: caveat(kind, entry.site, { ...wordsFor(asker, holder), between: between?.node.name ?? "" }),
    repair: (isPrivateHelper ? ownListing(map, asker, holder) : undefined) ?? shared,
    suggestion: is(holder.module.definition.value, "class")
      ? suggestImport(asker, holders)
      : `Share the configured \`${name}\`: make it global, or export it from a module that \`${asker.node.name}\` imports`,
  };
}

/** Calling `forRoot` again would make a second module, so a dynamic module is passed on where that is possible. */
function reachOf(
  map: ModuleMap,
  asker: NestModule,
  holder: NestModule,
  between?: NestModule,
): (ListEdit | undefined)[] {
  const importOf = (module: NestModule): ListEdit | undefined =>
    module !== map.root && is(module.definition.value, "class")
      ? addition(asker, "imports", moduleItem({ module }, asker))
      : undefined;
  if (is(holder.definition.value, "class")) return [importOf(holder)];
  const importer = between ?? map.modules.find(({ imports }) => imports.includes(holder));
  if (!importer || (!between && !importOf(importer))) return [sameCall(map, asker, holder)];
  const passOn = addition(importer, "exports", tokenItem({ value: holder.type, site: holder.node.site }));
  return [...(reExportsOf(importer).includes(holder) ? [] : [passOn]), ...(between ? [] : [importOf(importer)])];
}

/** A method without parameters gives the same module each time. A second instance that does harm fails the proof. */
function sameCall(map: ModuleMap, asker: NestModule, holder: NestModule): ListEdit | undefined {
  const isMadeAlike = ({ module, method, takesOptions }: ModuleForm): boolean => {
    const [own, other] = [siteOfLists(holder), siteOfLists(module)];
    return method !== undefined && !takesOptions && !!own && !!other && siteKey(own) === siteKey(other);
  };
  const form = map.catalogue.formsOf(holder).find(isMadeAlike);
  return form && addition(asker, "imports", moduleItem(form, asker));
}

/**
 * A class that needs nothing and keeps nothing does no harm as a second instance. To list it again is far less of a
 * change than an import that closes a ring of modules.
 */
function ownListing(map: ModuleMap, asker: NestModule, { module, entry }: Holder): ListEdit[] | undefined {
  const { value: owner } = entry;
  const component = module.providers.get(map.scan.keyOf(owner));
  if (!is(owner, "class") || component?.class !== owner || component.injections.length > 0) return undefined;
  const hasEffects = dutiesOfEachInstance(owner).length > 0 || new ObjectState(owner).membersThatMayWrite().length > 0;
  return hasEffects || foreignBaseOf(owner) ? undefined : allOf(addition(asker, "providers", tokenItem(entry)));
}

function suggestImport(asker: NestModule, holders: Holder[]): string {
  const { isExported, entry } = holders[0]!;
  const where = `the \`imports\` of \`${asker.node.name}\``;
  return isExported
    ? `Add ${namesOf(holders)} to ${where}`
    : `Export \`${nameOf(entry.value)}\` from one module that provides it, and add that module to ${where}`;
}

function outsideApplication(map: ModuleMap, asker: NestModule, token: Value): Diagnosis | undefined {
  // A symbol of the same name may be another symbol.
  if (is(token, "symbol") && map.modules.some((module) => listingIn(module, token))) return undefined;
  const all = map.catalogue.formsListing(token).flatMap((form) => {
    const listing = map.catalogue.mayBeRoot(form.module) ? undefined : listingIn(form.module, token);
    return listing ? { ...form, ...listing } : [];
  });
  const exporters = all.filter(({ isExported }) => isExported);
  // A module that keeps another folder's class to itself, as a script's module does, is not that class's home.
  const isHome = ({ module, entry }: Holder): boolean =>
    isInside(dirname(module.node.site.file), (is(token, "class") ? token : entry).site.file);
  const holders = exporters.length > 0 ? exporters : all.filter(isHome);
  const [holder] = holders;
  if (!holder) return undefined;
  const { module, method, entry, isExported } = holder;
  const importer = module.isGlobal ? map.root : asker;
  const words = { ...wordsFor(asker, holder), holder: method ? `${module.node.name}.${method}()` : module.node.name };
  const isEvident = isOneChoice(holders) && (method === undefined || holders.length === 1);
  const edits = [
    ...(isExported ? [] : [exportOf(holder)]),
    addition(importer, "imports", moduleItem(holder, importer)),
  ];
  return {
    cause: caveat(module.isGlobal ? "global-not-loaded" : "module-not-loaded", entry.site, words),
    repair: isEvident ? allOf(...edits) : undefined,
    suggestion: suggestImport(importer, holders),
  };
}
