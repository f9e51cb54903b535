import type { ts as TypeScript } from "ts-morph";
import { isDecorated, ts } from "./compiler.js";
import { convertType } from "./convert-type.js";
import type { Converter } from "./converter.js";
import type { ImportedName, ImportFact } from "./file-facts.js";
import type { NameScan } from "./scan-names.js";
import type { RecordedNames, TypeSyntax } from "./syntax.js";

/** Records how the file uses each imported name, which decides whether a compiler keeps the import. */
export function recordImportUses(imports: ImportFact[], { names, classes }: NameScan, text: Converter): void {
  const imported = byLocalName(imports);
  if (imported.size === 0) return;
  for (const owner of classes) recordMetadataUses(owner, imported, text);
  recordValueUses(names, imported);
  text.unparsedBodies?.forEach((inBody) => recordValueUses(inBody, imported));
}

type Imported = Map<string, ImportedName>;

function byLocalName(imports: ImportFact[]): Imported {
  const imported: Imported = new Map();
  for (const { form, names } of imports)
    if (form === "import") for (const name of names) imported.set(name.local, name);
  return imported;
}

function recordValueUses({ free }: RecordedNames, imported: Imported): void {
  free?.forEach((local) => {
    const name = imported.get(local);
    if (name) name.use = "value";
  });
}

type Annotated = Partial<TypeScript.SignatureDeclarationBase>;

/** Whether `emitDecoratorMetadata` turns the annotations of a member into values. */
function emitsMetadata(owner: TypeScript.Node, member: TypeScript.ClassElement): boolean {
  const holder = ts.isConstructorDeclaration(member) ? owner : member;
  return isDecorated(holder) || !!(member as Annotated).parameters?.some(isDecorated);
}

function recordMetadataUses(owner: TypeScript.ClassLikeDeclaration, imported: Imported, text: Converter): void {
  for (const member of owner.members) {
    if (!emitsMetadata(owner, member)) continue;
    const { type, parameters } = member as Annotated;
    const isConstructor = ts.isConstructorDeclaration(member);
    if (type) recordEmittedType(convertType(type, text), imported, isConstructor);
    parameters?.forEach(
      ({ type }) => void (type && recordEmittedType(convertType(type, text), imported, isConstructor)),
    );
  }
}

function recordEmittedType(written: TypeSyntax, imported: Imported, isInConstructor: boolean): void {
  const type = written.kind === "nullable-type" ? written.type : written;
  const name = type.kind === "type-reference" ? imported.get(type.name[0]!) : undefined;
  if (!name) return;
  if (name.use !== "metadata") name.use = type === written ? "metadata" : "nullable-metadata";
  if (isInConstructor) name.isConstructorType = true;
}
