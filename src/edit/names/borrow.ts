import type { ts as TypeScript } from "ts-morph";
import { quote } from "../../base/phrases.js";
import { ts } from "../../facts/compiler.js";
import type { Target } from "../../interpreter/files/names.js";
import type { NameFromFile, SourceFile } from "../../interpreter/files/source-file.js";
import type { Change } from "../change.js";
import type { Document } from "../document.js";
import type { EditPoint } from "../edit-point.js";
import { variablesIn } from "../members/member.js";
import { findImport, specifierOf, type NewImport } from "../text/import-edits.js";
import { applyEdits, removal, type TextEdit } from "../text/text-edits.js";
import { specifierFor } from "./specifier.js";

/** How a file can say a name of another file. */
interface Borrowed {
  local: string;
  newImport?: NewImport;
  /** Set where the file imports the name only as a type. */
  asValue?: Change;
}

/** An expression as the edit point's file must write it, with the names that it takes from other files. */
export interface BorrowedExpression {
  text: string;
  names: Borrowed[];
}

/** Finds or imports a top-level name of `lender`. Undefined if it is not exported, or is taken at the edit point. */
export function borrow(editPoint: EditPoint, lender: SourceFile, name: string): Borrowed | undefined {
  const wanted = editPoint.sources.names.resolve(lender, [name]);
  return wanted && nameFor(editPoint, wanted, name, () => routeTo(editPoint, wanted));
}

/** Rewrites an expression of `lender` for the edit point's file, borrowing each name in it. */
export function borrowExpression(
  editPoint: EditPoint,
  lender: Document,
  expression: TypeScript.Node,
): BorrowedExpression | undefined {
  if (ts.isStringLiteral(expression)) return { text: editPoint.document.quoted(expression.text), names: [] };
  const names: Borrowed[] = [];
  const renamings: TextEdit[] = [];
  for (const variable of variablesIn(expression).sort((a, b) => a.pos - b.pos)) {
    if (variable.text === "Symbol" && lender.text.startsWith(".for(", variable.end)) continue;
    const borrowed = borrow(editPoint, lender.file, variable.text);
    if (!borrowed) return undefined;
    names.push(borrowed);
    renamings.push({ start: variable.getStart(), end: variable.end, text: borrowed.local });
  }
  return { text: applyEdits(lender.text.slice(0, expression.end), renamings).slice(expression.getStart()), names };
}

/** Finds or imports a package's export. */
export function borrowFromPackage(editPoint: EditPoint, specifier: string, name: string): Borrowed | undefined {
  return nameFor(editPoint, { kind: "external", package: specifier, name }, name, () => ({
    imported: name,
    specifier,
  }));
}

function nameFor(
  editPoint: EditPoint,
  wanted: Target,
  name: string,
  findRoute: () => Route | undefined,
): Borrowed | undefined {
  const { document, sources } = editPoint;
  const { file } = document;
  const local = [name, ...file.imported.keys()].find((each) =>
    isSameTarget(sources.names.resolve(file, [each]), wanted),
  );
  if (local !== undefined) {
    const asValue = importAsValue(editPoint, local);
    return file.imported.get(local)?.typeOnly && !asValue ? undefined : { local, asValue };
  }
  const route = document.binds(name) ? undefined : findRoute();
  return route && { local: name, newImport: { local: name, ...route } };
}

export function isSameTarget(a: Target | undefined, b: Target): boolean {
  if (a?.kind === "declaration" && b.kind === "declaration") return a.file === b.file && a.name === b.name;
  return a?.kind === "external" && b.kind === "external" && a.package === b.package && a.name === b.name;
}

type Route = Pick<NewImport, "imported" | "specifier">;

/** By the alias or package that the file's neighbours use, unless the file keeps to relative paths and one will do. */
function routeTo(editPoint: EditPoint, wanted: Target): Route | undefined {
  const { file } = editPoint.document;
  const ownImports = file.facts.imports.filter((_, index) => file.resolve(index).kind === "source");
  const usesAliases = ownImports.some(({ specifier }) => !specifier.startsWith("."));
  const [named, relative] = [routeOfNeighbours(editPoint, wanted), relativeRoute(editPoint, wanted)];
  const prefersName = named && usesAliases && !named.isThroughBarrel;
  return prefersName ? named.route : (relative ?? named?.route);
}

function relativeRoute({ document: { file }, sources, files }: EditPoint, wanted: Target): Route | undefined {
  if (wanted.kind !== "declaration") return undefined;
  const exported = [...wanted.file.exported.values()].find(({ local, typeOnly }) => local === wanted.name && !typeOnly);
  // Whether a path needs an extension shows in any relative import of the project.
  const like = [file, wanted.file, ...files]
    .flatMap(({ facts }) => facts.imports)
    .find(({ specifier }) => /^\..*(?<!\.json)$/.test(specifier));
  const specifier = exported && specifierFor(sources.project, file, wanted.file, like?.specifier ?? ".");
  return exported && specifier ? { imported: exported.exported, specifier } : undefined;
}

function routeOfNeighbours(
  { document: { file }, sources, files }: EditPoint,
  wanted: Target,
): { route: Route; isThroughBarrel: boolean } | undefined {
  const packageOf = ({ directory }: SourceFile): string | undefined =>
    sources.project.packages.above(directory)[0]?.directory;
  const isUsable = (neighbour: SourceFile, name: NameFromFile): boolean => {
    const specifier = neighbour.specifier(name.index);
    return (
      !specifier.startsWith(".") &&
      name.imported !== "*" &&
      isSameTarget(sources.names.imported(neighbour, name), wanted) &&
      packageOf(neighbour) === packageOf(file) &&
      sources.fileOf(file.resolveSpecifier(specifier)) === sources.importedBy(neighbour, name.index)
    );
  };
  const routes = files.flatMap((neighbour) =>
    [...neighbour.imported.values()]
      .filter((name) => isUsable(neighbour, name))
      .map((name) => ({
        route: { imported: name.imported, specifier: neighbour.specifier(name.index) },
        isThroughBarrel: wanted.kind === "declaration" && sources.importedBy(neighbour, name.index) !== wanted.file,
      })),
  );
  return routes.find(({ isThroughBarrel }) => !isThroughBarrel) ?? routes[0];
}

/** Turns the `import type` of a name into an import of its value. */
export function importAsValue({ document }: EditPoint, local: string): Change | undefined {
  const [found, name] = [findImport(document, local), document.file.imported.get(local)];
  if (!found || !name?.typeOnly) return undefined;
  const { statement, element } = found;
  const change = {
    document,
    offset: element.getStart(),
    end: element.end,
    description: `import ${quote(local)} as a value`,
  };
  if (element.isTypeOnly)
    return { ...change, edits: [removal(change.offset, (element.propertyName ?? element.name).getStart())] };
  const imports = [{ local, imported: name.imported, specifier: specifierOf(statement), above: statement }];
  return { ...change, edits: [], imports, movedImports: [local] };
}
