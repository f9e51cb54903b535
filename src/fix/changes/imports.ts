import type { ts as TypeScript } from "ts-morph";
import { ts } from "../../facts/compiler.js";
import { isOnlyForTypes } from "../../facts/file-facts.js";
import { quote } from "../../base/phrases.js";
import type { Change } from "../../edit/change.js";
import { bracesOf, findImport, specifierOf } from "../../edit/text/import-edits.js";
import { insertion, removal } from "../../edit/text/text-edits.js";
import type { EditPoint } from "../../edit/edit-point.js";
import { specifierFor } from "../../edit/names/specifier.js";

/** Imports a name from the file that declares it, where it now comes through a file that re-exports it. */
export function importPastBarrel({ document, sources }: EditPoint, local: string): Change | undefined {
  const { file } = document;
  const [found, name] = [findImport(document, local), file.imported.get(local)];
  const target = name && sources.names.imported(file, name);
  if (!found || name?.typeOnly || target?.kind !== "declaration" || target.route.length === 0) return undefined;
  const exported = [...target.file.exported.values()].find((each) => each.local === target.name);
  const specifier = specifierFor(sources.project, file, target.file, specifierOf(found.statement));
  if (!exported || specifier === undefined || target.file === file) return undefined;
  return {
    document,
    offset: found.element.getStart(),
    end: found.element.end,
    description: `import ${quote(local)} from "${specifier}", past the barrel`,
    edits: [],
    imports: [{ local, imported: exported.exported, specifier, above: found.statement }],
    movedImports: [local],
  };
}

/** Imports every value of the statement at the place past its barrel, so that it no longer loads the barrel. */
export function bypassBarrel(editPoint: EditPoint): Change[] {
  const { document, offset } = editPoint;
  const statement = document.enclosing(offset, ts.isImportDeclaration);
  const names = (statement && bracesOf(statement))?.elements.map(({ name }) => name.text) ?? [];
  return names
    .filter((name) => document.file.imported.get(name)?.use !== "none")
    .flatMap((name) => importPastBarrel(editPoint, name) ?? []);
}

/** Whether the statement at the place comes through a barrel, and the files that declare its names do not load this one. */
export function endsImportCycle(editPoint: EditPoint): boolean {
  const { document, sources } = editPoint;
  const { file } = document;
  const bypasses = bypassBarrel(editPoint).flatMap(({ imports = [] }) => imports);
  const loaded = new Set(bypasses.flatMap(({ specifier }) => sources.fileOf(file.resolveSpecifier(specifier)) ?? []));
  for (const each of loaded) {
    each.facts.imports.forEach((statement, index) => {
      const next = isOnlyForTypes(statement) ? undefined : sources.importedBy(each, index);
      if (next) loaded.add(next);
    });
  }
  return loaded.size > 0 && !loaded.has(file);
}

/** Marks the statement at the place as an import of types, if it has no other use and the build keeps it all the same. */
export function importAsType({ document, offset }: EditPoint): Change[] {
  const statement = document.enclosing(offset, ts.isImportDeclaration);
  const braces = statement && bracesOf(statement);
  const isUnused = ({ name }: TypeScript.ImportSpecifier): boolean =>
    document.file.imported.get(name.text)?.use === "none";
  if (!braces?.elements.length || statement?.importClause?.name || !braces.elements.every(isUnused)) return [];
  const marked = braces.elements.filter(({ isTypeOnly }) => isTypeOnly);
  const edits = [
    insertion(braces.getStart(), "type "),
    ...marked.map((each) => removal(each.getStart(), (each.propertyName ?? each.name).getStart())),
  ];
  const description = `write \`import type\` for "${specifierOf(statement!)}", so that it is not loaded`;
  return [{ document, offset: statement!.getStart(), end: statement!.end, description, edits }];
}
