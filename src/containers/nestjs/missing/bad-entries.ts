import {
  identityOf,
  intendedValue,
  is,
  nameOf,
  propertyEntry,
  type ClassValue,
  type Entry,
  type Value,
} from "../../../interpreter/index.js";
import { likely } from "../../../wiring/doubt.js";
import type { ListEdit } from "../../../wiring/model.js";
import type { Account, Diagnosis, Miss } from "../../kit/index.js";
import { hasNestDecorator, isModuleClass } from "../api.js";
import { listOf, type NestModule } from "../modules/modules.js";
import { caveat } from "../phrases.js";
import { declaredBy } from "../providers/declared.js";
import { listingIn } from "./catalogue.js";
import { featureImport, featureOf } from "./features.js";
import { addition, allOf, moduleItem, removal, tokenItem } from "./list-edits.js";
import type { ModuleMap } from "./module-map.js";
import { doubtsAboutIdentity, isReadToken } from "./token-doubts.js";

/** The entries of `imports` and `exports` that NestJS refuses. */
export function badEntries(map: ModuleMap, module: NestModule): Miss[] {
  return module.call ? [] : [...badImports(map, module), ...badExports(map, module)];
}

function entriesOf({ scan }: ModuleMap, module: NestModule, list: string): Entry[] {
  // A list that is read too early is empty.
  if (module.metadata.some((object) => is(propertyEntry(object, list)?.value, "unloaded"))) return [];
  return listOf(module, list).map((entry) => scan.forwarded(entry) ?? entry);
}

/** Version 8 only logs a warning. */
function badImports(map: ModuleMap, module: NestModule): Miss[] {
  return (map.scan.version < 9 ? [] : entriesOf(map, module, "imports")).flatMap((entry): Miss[] => {
    const { value: token, site, assumption } = entry;
    if (!is(token, "class")) return [];
    const decorator = ["Injectable", "Controller", "Catch"].find((name) => hasNestDecorator(token, name));
    if (!decorator) return [];
    const diagnose = (): Diagnosis => ({
      cause: caveat("provider-in-imports", site, { token: token.name, decorator }),
      ...inPlaceOfImport(map, module, token, entry, decorator === "Controller" ? "controllers" : "providers"),
    });
    const account: Account = { when: "start", consequence: "NestJS refuses to start.", diagnose };
    const doubts = [assumption, module.node.assumption];
    return [{ problem: "bad-import", asker: module.node, token, site, doubts, account }];
  });
}

/** A class that a module lists already is imported through that module. Any other moves to the right list. */
function inPlaceOfImport(
  map: ModuleMap,
  module: NestModule,
  owner: ClassValue,
  entry: Entry,
  list: string,
): Omit<Diagnosis, "cause"> {
  const suggestion = `Import the module that provides \`${owner.name}\`, or move \`${owner.name}\` to \`${list}\``;
  if (isModuleClass(owner))
    return { suggestion: `Keep \`@Module\` on \`${owner.name}\`, and move the other decorator to a class of its own` };
  const remove = removal(module, "imports", owner.name, entry.site);
  const isListedHere = listOf(module, list).some(({ value }) => value === owner);
  if (isListedHere || map.exporterFor(module, owner.identity)) return { repair: [remove] };
  const holders = map.catalogue.formsListing(owner);
  if (holders.length === 0) return { suggestion, repair: allOf(remove, addition(module, list, tokenItem(entry))) };
  const [holder, another] = holders.filter((form) => listingIn(form.module, owner)?.isExported);
  return {
    suggestion,
    repair: holder && !another ? allOf(remove, addition(module, "imports", moduleItem(holder, module))) : undefined,
  };
}

function badExports(map: ModuleMap, module: NestModule): Miss[] {
  const { node } = module;
  return entriesOf(map, module, "exports").flatMap(({ value, site, assumption }): Miss[] => {
    const token = (propertyEntry(value, "provide") ?? propertyEntry(value, "module"))?.value ?? value;
    if (!isReadToken(token) || isExportable(map, module, token)) return [];
    const unread = [...map.doubts.unreadIn(module, "imports"), ...map.doubts.inProviders(module)];
    // Whatever was not read in a module is the likely source of that module's own export.
    const doubts = [...unread, ...doubtsAboutIdentity(map, token)].filter(({ reach }) => reach?.(token) !== "none");
    if (is(token, "external") && unread.some(({ data }) => data.package === token.package)) return [];
    const account: Account = {
      when: "start",
      consequence: `NestJS refuses to start: "Nest cannot export a provider/module that is not a part of the currently processed module (${node.name})".`,
      diagnose: () => whyNotExportable(map, module, { value: token, site }),
    };
    const all = [...doubts.map(likely), assumption, node.assumption];
    return [{ problem: "bad-export", asker: node, token, site, doubts: all, account }];
  });
}

function isExportable({ scan }: ModuleMap, module: NestModule, token: Value): boolean {
  const isImported = [module, ...module.imports].some(({ type }) => identityOf(type) === identityOf(token));
  if (isImported || module.providers.has(scan.keyOf(token)) || nameOf(token) === "ModuleRef") return true;
  // A package's method may give a module of another class than its own, and of the class that inherits the method.
  if (is(token, "class"))
    return is(intendedValue(scan.program.installed.linked(token).base), "external") && isModuleClass(token);
  return (
    is(token, "external") &&
    !scan.isModelledToken(token) &&
    module.imports.some(({ call, isComplete }) => call && (!isComplete || call.package === token.package))
  );
}

function whyNotExportable(map: ModuleMap, module: NestModule, { value: token, site }: Entry): Diagnosis {
  const words = { token: nameOf(token), module: module.node.name };
  const remove = removal(module, "exports", words.token, site);
  const suggestion = `Provide or import \`${words.token}\` in \`${words.module}\`, or remove it from the \`exports\``;
  const key = map.scan.keyOf(token);
  const exporter = map.exporterFor(module, key) ?? module.imports.find(({ call, exports }) => call && exports.has(key));
  if (exporter) {
    const canPassOn = module.imports.includes(exporter) && !exporter.call;
    const passOn = addition(module, "exports", tokenItem({ value: exporter.type, site }));
    const isPassedOn = exporter.isGlobal || module.exports.has(identityOf(exporter.type));
    return {
      cause: caveat("exports-imported-provider", site, { ...words, holder: exporter.node.name }),
      repair: isPassedOn ? [remove] : canPassOn ? allOf(remove, passOn) : undefined,
      suggestion: `Export \`${nameOf(exporter.type)}\` in place of \`${words.token}\``,
    };
  }
  if (is(token, "class") && isModuleClass(token)) {
    const [form, dynamic] = map.catalogue.forms.filter(
      ({ module: { type } }) => is(type, "class") && type.syntax === token.syntax,
    );
    const repair = form && !dynamic ? allOf(addition(module, "imports", moduleItem(form, module))) : undefined;
    return { cause: caveat("exports-unimported-module", site, words), repair, suggestion };
  }
  const written = is(token, "external") ? token : map.scan.program.installed.writtenAs(token);
  if (is(written, "external") && map.scan.packages.module(written.package, written.name)) {
    const repair = allOf(featureOfOwnClasses(map, module, written.package)) ?? [remove];
    return { cause: caveat("exports-unimported-module", site, words), repair, suggestion };
  }
  const isListed = map.modules.some((each) => listingIn(each, token));
  const item = isListed ? undefined : map.unlistedFor(token)?.item;
  return {
    cause: caveat("exports-unprovided", site, words),
    repair: allOf(addition(module, "providers", item)),
    suggestion,
  };
}

/** A module that exports `TypeOrmModule` or the like is meant to import it for the entities of its own providers. */
function featureOfOwnClasses({ scan }: ModuleMap, module: NestModule, from: string): ListEdit | undefined {
  const points = [...module.providers.values()].flatMap((each) =>
    each.class ? declaredBy(scan, each.class).points : [],
  );
  return featureImport(
    scan,
    module,
    points.filter((point) => featureOf(scan, point)?.package === from),
  );
}
