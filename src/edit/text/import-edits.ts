import type { ts as TypeScript } from "ts-morph";
import { uniqueBy } from "../../base/collections.js";
import { ts } from "../../facts/compiler.js";
import type { Document } from "../document.js";
import { appendItems, commentsBetween, removeItems } from "./list-edits.js";
import { insertion, type TextEdit } from "./text-edits.js";

export interface NewImport {
  local: string;
  imported: string;
  specifier: string;
  typeOnly?: boolean;
  /**
   * Files load in the order of their imports. If this is set, the name gets its own statement just above this
   * statement.
   */
  above?: TypeScript.ImportDeclaration;
}

/** Adds and removes imported names, and leaves all else in the statements as it is. */
export function importEdits(document: Document, wanted: NewImport[], removed: Set<string>): TextEdit[] {
  const { imports, tree } = document;
  const added = uniqueBy(wanted, ({ local }) => local);
  const keptIn = (statement: TypeScript.ImportDeclaration): TypeScript.ImportSpecifier[] =>
    bracesOf(statement)?.elements.filter(({ name }) => !removed.has(name.text)) ?? [];
  const hostOf = ({ specifier, above, typeOnly }: NewImport): TypeScript.ImportDeclaration | undefined =>
    imports.find(
      (statement) =>
        specifierOf(statement) === specifier &&
        statement.pos <= (above?.pos ?? Infinity) &&
        statement.importClause?.phaseModifier === (typeOnly ? ts.SyntaxKind.TypeKeyword : undefined) &&
        keptIn(statement).length > 0,
    );
  const homeless = added.filter((each) => !hostOf(each));
  // Only the imports at the top count: one further down may come after the code that needs the name.
  const last = imports.findLast((statement, index) => tree.statements[index] === statement) ?? imports[0];
  const fallback = last && isEmptied(last, keptIn(last)) ? last : undefined;
  const statementsAbove = (statement: TypeScript.ImportDeclaration | undefined): NewImport[] =>
    homeless.filter(({ above = fallback }) => above === statement);
  const edits = imports.flatMap((statement) => {
    const joining = added.filter((each) => hostOf(each) === statement).map(elementFor);
    return statementEdits(document, statement, keptIn(statement), joining, statementsAbove(statement));
  });
  return [
    ...edits,
    ...statementsFor(document, statementsAbove(undefined)).map((text) => appended(document, last, text)),
  ];
}

export function specifierOf({ moduleSpecifier }: TypeScript.ImportDeclaration): string {
  return ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : "";
}

export function bracesOf({ importClause }: TypeScript.ImportDeclaration): TypeScript.NamedImports | undefined {
  const bindings = importClause?.namedBindings;
  return bindings && ts.isNamedImports(bindings) ? bindings : undefined;
}

/** The statement that imports a name in braces, with the name's place there. */
export function findImport(
  { source }: Document,
  local: string,
): { statement: TypeScript.ImportDeclaration; element: TypeScript.ImportSpecifier } | undefined {
  const found = source
    .getImportDeclarations()
    .flatMap((statement) => statement.getNamedImports())
    .find(({ compilerNode }) => compilerNode.name.text === local);
  return found && { statement: found.getImportDeclaration().compilerNode, element: found.compilerNode };
}

function elementFor({ local, imported }: NewImport): string {
  return local === imported ? local : `${imported} as ${local}`;
}

function statementsFor(document: Document, imports: NewImport[]): string[] {
  const sample = document.imports.map(bracesOf).find((braces) => braces?.elements.length);
  const space = sample && /^\{\S/.test(sample.getText()) ? "" : " ";
  const sourceOf = ({ specifier, typeOnly }: NewImport): string => `${!!typeOnly} ${specifier}`;
  return [...new Map(imports.map((each) => [sourceOf(each), each]))].map(([source, { specifier, typeOnly }]) => {
    const own = imports.filter((each) => sourceOf(each) === source);
    const isDefault = own.length === 1 && own[0]?.imported === "default";
    const clause = isDefault ? own[0]?.local : `{${space}${own.map(elementFor).join(", ")}${space}}`;
    return `import ${typeOnly ? "type " : ""}${clause} from ${document.quoted(specifier)}${document.semicolon}`;
  });
}

function appended(document: Document, last: TypeScript.ImportDeclaration | undefined, statement: string): TextEdit {
  const { newline, text } = document;
  if (last) return insertion(document.pastComments(last.end), newline + statement);
  // A comment right above the first statement belongs to the statement. A comment above a blank line heads the file.
  const leading = text.slice(0, document.tree.getStart());
  const heading = /^(?:[^]*\n[ \t]*\r?\n|#!.*\r?\n)/.exec(leading)?.[0] ?? "";
  return insertion(heading.length, statement + newline + newline);
}

function isEmptied(statement: TypeScript.ImportDeclaration, kept: TypeScript.ImportSpecifier[]): boolean {
  return !!bracesOf(statement)?.elements.length && kept.length === 0 && !statement.importClause?.name;
}

function statementEdits(
  document: Document,
  statement: TypeScript.ImportDeclaration,
  kept: TypeScript.ImportSpecifier[],
  joining: string[],
  added: NewImport[],
): TextEdit[] {
  const above = statementsFor(document, added);
  const braces = bracesOf(statement);
  const start = statement.getStart();
  const separator = document.breakBefore(statement) ?? document.newline;
  if (isEmptied(statement, kept)) {
    if (above.length === 1 && hasSameNames(statement, added)) return redirected(document, statement, added[0]!);
    above.unshift(
      ...commentsBetween(document, start, statement.end).map(({ pos, end }) => document.text.slice(pos, end)),
    );
    const lineEnd =
      above.length > 0 ? "" : (/^[ \t]*(?:\r\n|\r|\n)/.exec(document.text.slice(statement.end))?.[0] ?? "");
    // Code that follows on the same line must not end up in a comment.
    const tail = added.length === 0 && above.length > 0 && !document.endsLine(statement.end) ? separator : "";
    return [{ start, end: statement.end + lineEnd.length, text: above.join(separator) + tail }];
  }
  return [
    ...above.map((text) => insertion(start, text + separator)),
    ...(braces ? [...removeItems(document, braces.elements, kept), ...additions(document, braces, kept, joining)] : []),
  ];
}

function hasSameNames(statement: TypeScript.ImportDeclaration, imports: NewImport[]): boolean {
  const written = bracesOf(statement)?.elements.map((element) => element.getText()) ?? [];
  return written.length === imports.length && imports.every((each) => written.includes(elementFor(each)));
}

/** The statement keeps its braces as they are written, and gets another source or loses its `type`. */
function redirected(
  document: Document,
  statement: TypeScript.ImportDeclaration,
  { specifier, typeOnly }: NewImport,
): TextEdit[] {
  const { moduleSpecifier, importClause } = statement;
  const edits = [
    { start: importClause!.getStart(), end: bracesOf(statement)!.getStart(), text: typeOnly ? "type " : "" },
    { start: moduleSpecifier.getStart(), end: moduleSpecifier.end, text: document.quoted(specifier) },
  ];
  return edits.filter(({ start, end, text }) => document.text.slice(start, end) !== text);
}

/** Each name goes before the first that sorts after it, which keeps a sorted list sorted. */
function additions(
  document: Document,
  braces: TypeScript.NamedImports,
  kept: TypeScript.ImportSpecifier[],
  names: string[],
): TextEdit[] {
  const written = kept.map((element) => element.getText());
  const isSorted = (list: string[]): boolean => list.every((name, index) => name >= (list[index - 1] ?? ""));
  const isByCase = isSorted(written) && !isSorted(written.map((name) => name.toLowerCase()));
  const rank = (name: string): string => (isByCase ? name : name.toLowerCase());
  const edits: TextEdit[] = [];
  const atEnd: string[] = [];
  for (const name of names.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1))) {
    const next = kept[written.findIndex((each) => rank(each) > rank(name))];
    if (next) edits.push(insertion(next.getStart(), `${name},${document.breakBefore(next) ?? " "}`));
    else atEnd.push(name);
  }
  return [...edits, ...appendItems(document, braces.elements, kept, atEnd)];
}
