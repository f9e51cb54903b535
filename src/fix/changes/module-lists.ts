import type { ts as TypeScript } from "ts-morph";
import type { Site } from "../../base/site.js";
import type { FeatureEntity, ListEdit } from "../../wiring/model.js";
import { ts } from "../../facts/compiler.js";
import { quote } from "../../base/phrases.js";
import type { Change } from "../../edit/change.js";
import type { Document } from "../../edit/document.js";
import type { ListChange } from "../../edit/text/list-edits.js";
import { offsetIn } from "../../edit/text/text-edits.js";
import { borrow, borrowExpression, borrowFromPackage, type BorrowedExpression } from "../../edit/names/borrow.js";
import type { EditPoint, Locate } from "../../edit/edit-point.js";
import { nameOf, variablesIn } from "../../edit/members/member.js";
import { Writer } from "../../edit/writer.js";

/** The changes that make a repair. None, unless every one of its edits can be written. */
export function repairLists(repair: ListEdit[], locate: Locate): Change[] {
  const changes = repair.map((edit) => {
    const editPoint = locate(edit.site);
    return editPoint ? (edit.action === "add" ? addEntry : removeEntry)(editPoint, edit) : [];
  });
  return changes.every(({ length }) => length > 0) ? changes.flat() : [];
}

function addEntry(editPoint: EditPoint, edit: ListEdit): Change[] {
  const { document, offset, container } = editPoint;
  const nodes = document.nodesAt(offset);
  // An object that lies further out, as around a constant that holds the options, is not the module's.
  const object = nodes.slice(0, 3).find(ts.isObjectLiteralExpression);
  const { listedAt } = edit;
  const entry = entryFor(editPoint, edit) ?? (listedAt && providerAsListed(editPoint, listedAt));
  if (!object || !entry) return [];
  const writer = new Writer(editPoint);
  const callee = `${entry.text}.${edit.call}`;
  const entities = edit.feature?.entities.map((each) => entityText(editPoint, each)) ?? [];
  if (!entities.every((each) => each !== undefined)) return [];
  const connection = edit.feature?.connection === undefined ? [] : [document.quoted(edit.feature.connection)];
  const texts = entities.map(({ text }) => text);
  const args = edit.feature ? [`[${texts.join(", ")}]`, ...connection] : [];
  const call = edit.call ? `${callee}(${args.join(", ")})` : entry.text;
  const text = edit.closesRing ? container.wrap?.({ text: call }, writer.use, (each) => document.quoted(each)) : call;
  const list = text && additionTo(object, edit.list, text);
  if (!text || !list || writer.lacksName) return [];
  const place = object.properties.find((property) => nameOf(property) === edit.list) ?? object;
  const joined = edit.feature && entitiesOfCall(place, callee, edit.feature.connection);
  const change = joined
    ? writer.change(joined, `add ${texts.map(quote).join(", ")} to ${quote(callee)} in ${quote(edit.module)}`, [])
    : writer.change(place, `add ${quote(text)} to ${listName(edit)}`, []);
  const names = [entry, ...entities].flatMap((each) => each.names);
  const imports = [...(change.imports ?? []), ...names.flatMap(({ newImport }) => newImport ?? [])];
  const lists = joined ? texts.map((add) => ({ list: joined.elements, add })) : [list];
  return [{ ...change, imports, lists, listEdit: edit }, ...names.flatMap(({ asValue }) => asValue ?? [])];
}

function entityText(editPoint: EditPoint, { schema, ...owner }: FeatureEntity): BorrowedExpression | undefined {
  const names = [owner, ...(schema ? [schema] : [])].map(({ name, site }) =>
    borrow(editPoint, editPoint.sources.file(site.file), name),
  );
  if (!names.every((each) => each !== undefined)) return undefined;
  const [entity = "", itsSchema] = names.map(({ local }) => local);
  return { text: itsSchema ? `{ name: ${entity}.name, schema: ${itsSchema} }` : entity, names };
}

/** The array in a call such as `TypeOrmModule.forFeature([…])` that a list has already, for the same connection. */
function entitiesOfCall(
  property: TypeScript.Node,
  callee: string,
  connection: string | undefined,
): TypeScript.ArrayLiteralExpression | undefined {
  const list = ts.isPropertyAssignment(property) ? property.initializer : undefined;
  const calls = list && ts.isArrayLiteralExpression(list) ? list.elements.filter(ts.isCallExpression) : [];
  const isSame = (name: TypeScript.Expression | undefined): boolean =>
    name ? ts.isStringLiteralLike(name) && name.text === connection : connection === undefined;
  return calls
    .filter(({ expression, arguments: args }) => expression.getText() === callee && isSame(args[1]))
    .flatMap(({ arguments: args }) => args.slice(0, 1))
    .find(ts.isArrayLiteralExpression);
}

function additionTo(
  { properties }: TypeScript.ObjectLiteralExpression,
  key: string,
  add: string,
): ListChange | undefined {
  const index = properties.findLastIndex(({ name }) => name && name.getText().replace(/["']/g, "") === key);
  // A spread may bring the list, or replace it.
  if (properties.slice(index + 1).some(ts.isSpreadAssignment)) return undefined;
  const property = properties[index];
  if (!property) return { list: properties, add, array: { key } };
  const value = ts.isPropertyAssignment(property)
    ? property.initializer
    : ts.isShorthandPropertyAssignment(property) && property.name;
  if (!value) return undefined;
  if (ts.isArrayLiteralExpression(value)) return { list: value.elements, add };
  // A list that is kept elsewhere may serve other modules too, so it stays as it is.
  return { list: properties, remove: property, add, array: { key, spread: value.getText() } };
}

function entryFor(editPoint: EditPoint, { name, source, package: from }: ListEdit): BorrowedExpression | undefined {
  if (from !== undefined) {
    const found = borrowFromPackage(editPoint, from, name);
    return found && { text: found.local, names: [found] };
  }
  const lender = source && editPoint.documents.open(source.site.file);
  if (!source || !lender) return undefined;
  if (source.kind === "class") {
    const borrowed = borrow(editPoint, lender.file, name);
    return borrowed && { text: borrowed.local, names: [borrowed] };
  }
  const expression = expressionAt(lender, source.site);
  return expression && borrowExpression(editPoint, lender, expression);
}

/** A provider that is listed by a name can be exported by that name. Any other expression would be evaluated twice. */
function providerAsListed(editPoint: EditPoint, site: Site): BorrowedExpression | undefined {
  const lender = editPoint.documents.open(site.file);
  const entry = lender && expressionAt(lender, site);
  return entry && ts.isIdentifier(entry) ? borrowExpression(editPoint, lender, entry) : undefined;
}

/** The expression at a site. A literal has no site of its own, so the site of its property stands for the literal. */
function expressionAt(document: Document, site: Site): TypeScript.Node | undefined {
  const start = offsetIn(document.text, site);
  const end = offsetIn(document.text, { line: site.endLine, column: site.endColumn });
  const nodes = document.nodesAt(start).filter((node) => node.getStart() === start);
  return nodes.find(ts.isPropertyAssignment)?.initializer ?? nodes.find((node) => node.end === end);
}

function removeEntry(editPoint: EditPoint, edit: ListEdit): Change[] {
  const entry = editPoint.document
    .nodesAt(editPoint.offset)
    .find(({ parent }) => parent && ts.isArrayLiteralExpression(parent));
  const array = entry?.parent;
  if (!entry || !array || !ts.isArrayLiteralExpression(array) || ts.isSpreadElement(entry)) return [];
  const change = new Writer(editPoint).change(entry, `remove ${quote(edit.name)} from ${listName(edit)}`, []);
  return [
    {
      ...change,
      lists: [{ list: array.elements, remove: entry }],
      releasedImports: variablesIn(entry).map(({ text }) => text),
      listEdit: edit,
    },
  ];
}

function listName({ list, module }: ListEdit): string {
  return `the ${quote(list)} of ${quote(module)}`;
}
