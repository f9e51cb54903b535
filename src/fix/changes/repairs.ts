import type { ts as TypeScript } from "ts-morph";
import { quote } from "../../base/phrases.js";
import type { Change } from "../../edit/change.js";
import { apiNameOf, type EditPoint, type Locate } from "../../edit/edit-point.js";
import { borrow, importAsValue } from "../../edit/names/borrow.js";
import { insertion } from "../../edit/text/text-edits.js";
import { Writer } from "../../edit/writer.js";
import { decoratorsOf, ts } from "../../facts/compiler.js";
import type { Repair } from "../../wiring/wrong-objects.js";
import { repairLists } from "./module-lists.js";

type RepairOf<Action> = Extract<Repair, { action: Action }>;

/** The changes that make some repairs. None, unless every one of them can be written. */
export function changesForRepairs(repairs: Repair[], locate: Locate): Change[] {
  const changes = repairs.map((repair) => {
    const editPoint = locate(repair.site);
    if (!editPoint) return [];
    if (repair.action === "decorate") return decorate(editPoint, repair);
    if (repair.action === "import-value") return [importAsValue(editPoint, repair.name) ?? []].flat();
    if (repair.action === "provide-in-root") return provideInRoot(editPoint, repair);
    if (repair.action === "alias") return toAlias(editPoint, repair);
    return repair.action === "list-arguments" ? listArguments(editPoint, repair) : repairLists([repair], locate);
  });
  return changes.every(({ length }) => length > 0) ? changes.flat().map((each) => ({ ...each, partOf: repairs })) : [];
}

function decorate(editPoint: EditPoint, { name, decorator }: RepairOf<"decorate">): Change[] {
  const { document, offset } = editPoint;
  const owner = document.enclosing(offset, ts.isClassLike);
  if (!owner || !ts.isClassDeclaration(owner)) return [];
  const writer = new Writer(editPoint);
  const text = `@${writer.use(decorator)}()`;
  const indent = /[ \t]*$/.exec(document.text.slice(owner.pos, owner.getStart()))![0];
  const edit = insertion(owner.getStart(), text + document.newline + indent);
  return writer.lacksName
    ? []
    : [writer.change(owner.name ?? owner, `mark ${quote(name)} with ${quote(text)}`, [edit])];
}

function provideInRoot(editPoint: EditPoint, { name }: RepairOf<"provide-in-root">): Change[] {
  const { document, offset } = editPoint;
  const owner = document.enclosing(offset, ts.isClassLike);
  const calls = owner ? decoratorsOf(owner).map(({ expression }) => expression) : [];
  const call = calls.filter(ts.isCallExpression).find((each) => apiNameOf(editPoint, each) === "Injectable");
  if (!call) return [];
  const [options] = call.arguments;
  const add = `providedIn: ${document.quoted("root")}`;
  const change = new Writer(editPoint).change(call, `give ${quote(name)} the option ${quote(add)}`, []);
  if (!options) return [{ ...change, edits: [insertion(call.arguments.pos, `{ ${add} }`)] }];
  const isEmpty = ts.isObjectLiteralExpression(options) && options.properties.length === 0;
  return isEmpty ? [{ ...change, lists: [{ list: options.properties, add }] }] : [];
}

function toAlias(editPoint: EditPoint, { name, key }: RepairOf<"alias">): Change[] {
  const { document, offset } = editPoint;
  const property = document.enclosing(offset, ts.isPropertyAssignment);
  if (!property || property.name.getText() !== "useClass") return [];
  const edit = { start: property.name.getStart(), end: property.name.end, text: key };
  return [new Writer(editPoint).change(property, `make ${quote(name)} an alias, with ${quote(key)}`, [edit])];
}

/** Only a list that is written out in the provider is edited, and only with types that the same file names. */
function listArguments(editPoint: EditPoint, { key, entries }: RepairOf<"list-arguments">): Change[] {
  const { document, offset } = editPoint;
  const provider = document.nodesAt(offset).slice(0, 2).find(ts.isObjectLiteralExpression);
  if (!provider || provider.properties.some(ts.isSpreadAssignment)) return [];
  const property = provider.properties.find(({ name }) => name && name.getText() === key);
  const list = property && ts.isPropertyAssignment(property) ? property.initializer : property;
  if (list && (!ts.isArrayLiteralExpression(list) || list.elements.some(ts.isSpreadElement))) return [];
  const old: readonly TypeScript.Expression[] = list?.elements ?? [];
  const types = entries.filter((entry) => typeof entry !== "number");
  if (entries.length - types.length !== old.length) return [];
  const borrowed = types.map(({ name, site }) => borrow(editPoint, editPoint.sources.file(site.file), name));
  if (!borrowed.every((each) => each !== undefined)) return [];
  const texts = entries.map((entry) =>
    typeof entry === "number" ? old[entry]!.getText() : borrowed[types.indexOf(entry)]!.local,
  );
  const edits = old.map((item, index) => ({ start: item.getStart(), end: item.end, text: texts[index]! }));
  const lists = texts
    .slice(old.length)
    .map((add) => (list ? { list: list.elements, add } : { list: provider.properties, add, array: { key } }));
  const change = new Writer(editPoint).change(
    property ?? provider,
    `make ${quote(key)} ${quote(`[${texts.join(", ")}]`)}`,
    edits,
  );
  const imports = borrowed.flatMap(({ newImport }) => newImport ?? []);
  return [{ ...change, lists, imports }, ...borrowed.flatMap(({ asValue }) => asValue ?? [])];
}
