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
import type { MissingProvider } from "../../../wiring/model.js";
import { hasNestDecorator, isModuleClass } from "../api.js";
import { listOf, type NestModule } from "../modules/modules.js";
import { caveat } from "../phrases.js";
import { listingIn } from "./catalogue.js";
import { isComparable } from "./certainty.js";
import type { Diagnosis, ModuleMap } from "./diagnosis.js";
import { addition, allOf, moduleItem, removal, tokenItem } from "./list-edits.js";
import { unlistedFor } from "./unlisted-provider.js";
import type { UnreadWiring } from "./unread.js";

/** An entry of `imports` or `exports` that NestJS refuses. */
export interface BadEntry {
  token: Value;
  missing: MissingProvider;
}

export function badEntries(map: ModuleMap, unread: UnreadWiring, module: NestModule): BadEntry[] {
  return module.call || module.node.assumption ? [] : [...badImports(map, module), ...badExports(map, unread, module)];
}

function sureEntries({ scan }: ModuleMap, module: NestModule, list: string): Entry[] {
  // A list that is read too early is empty.
  if (module.metadata.some((object) => is(propertyEntry(object, list)?.value, "unloaded"))) return [];
  return listOf(module, list)
    .map((entry) => scan.forwarded(entry) ?? entry)
    .filter(({ assumption }) => !assumption);
}

function badEntry(
  module: NestModule,
  { value, site }: Entry,
  details: Diagnosis & Pick<MissingProvider, "problem" | "consequence">,
): BadEntry {
  return { token: value, missing: { asker: module.node, token: nameOf(value), site, when: "start", ...details } };
}

/** Version 8 only logs a warning. */
function badImports(map: ModuleMap, module: NestModule): BadEntry[] {
  return (map.scan.version < 9 ? [] : sureEntries(map, module, "imports")).flatMap((entry) => {
    const { value } = entry;
    if (!is(value, "class")) return [];
    const decorator = ["Injectable", "Controller", "Catch"].find((name) => hasNestDecorator(value, name));
    if (!decorator) return [];
    return badEntry(module, entry, {
      problem: "bad-import",
      consequence: "NestJS refuses to start.",
      cause: caveat("provider-in-imports", entry.site, { token: value.name, decorator }),
      ...inPlaceOfImport(map, module, value, entry, decorator === "Controller" ? "controllers" : "providers"),
    });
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

function badExports(map: ModuleMap, unread: UnreadWiring, module: NestModule): BadEntry[] {
  const { scan } = map;
  const imported = new Set([module, ...module.imports].map(({ type }) => identityOf(type)));
  const isRefused = (token: Value): boolean => {
    if (imported.has(identityOf(token)) || module.providers.has(scan.keyOf(token))) return false;
    // A package's method may give a module of another class than its own.
    const mayBeImported =
      is(token, "external") &&
      !scan.isModelledToken(token) &&
      module.imports.some(({ call, isComplete }) => call && (!isComplete || call.package === token.package));
    if (mayBeImported) return false;
    const isHeir = is(token, "class") && is(intendedValue(token.base), "external") && isModuleClass(token);
    return !isHeir && !unread.gapIn(module, "imports") && isComparable(map, token) && !unread.providerIn(module, token);
  };
  return sureEntries(map, module, "exports").flatMap(({ value, site }) => {
    const token = (propertyEntry(value, "provide") ?? propertyEntry(value, "module"))?.value ?? value;
    if (nameOf(token) === "ModuleRef" || !isRefused(token)) return [];
    const entry = { value: token, site };
    return badEntry(module, entry, {
      problem: "bad-export",
      consequence: `NestJS refuses to start: "Nest cannot export a provider/module that is not a part of the currently processed module (${module.node.name})".`,
      ...whyNotExportable(map, module, entry),
    });
  });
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
  const isListed = map.modules.some((each) => listingIn(each, token));
  const item = isListed ? undefined : unlistedFor(map, token)?.item;
  return {
    cause: caveat("exports-unprovided", site, words),
    repair: allOf(addition(module, "providers", item)),
    suggestion,
  };
}
