import type { ts as TypeScript } from "ts-morph";
import { isDecorated, ts } from "./compiler.js";
import { convertType } from "./convert-type.js";
import type { Converter } from "./converter.js";
import type { ImportedName, ImportFact } from "./file-facts.js";
import type { Scan } from "./scan-names.js";

/** Records how the file uses each imported name, which decides whether a compiler keeps the import. */
export function recordImportUses(imports: ImportFact[], { names, classes }: Scan, text: Converter): void {
  const imported = new Map<string, ImportedName>();
  for (const { form, names } of imports)
    if (form === "import") for (const name of names) imported.set(name.local, name);
  if (imported.size === 0) return;
  for (const owner of classes)
    for (const member of owner.members) if (emitsMetadata(owner, member)) recordMetadataUses(member, imported, text);
  for (const { free = [] } of [names, ...(text.unparsedBodies?.values() ?? [])]) {
    for (const local of free) {
      const name = imported.get(local);
      if (name) name.use = "value";
    }
  }
}

type Annotated = Partial<TypeScript.SignatureDeclarationBase>;

/** Whether `emitDecoratorMetadata` turns the annotations of a member into values. */
function emitsMetadata(owner: TypeScript.Node, member: TypeScript.ClassElement): boolean {
  const holder = ts.isConstructorDeclaration(member) ? owner : member;
  return isDecorated(holder) || !!(member as Annotated).parameters?.some(isDecorated);
}

function recordMetadataUses(
  member: TypeScript.ClassElement,
  imported: Map<string, ImportedName>,
  text: Converter,
): void {
  for (const annotated of [member as Annotated, ...((member as Annotated).parameters ?? [])]) {
    const written = annotated.type && convertType(annotated.type, text);
    const type = written?.kind === "nullable-type" ? written.type : written;
    const name = type?.kind === "type-reference" ? imported.get(type.name[0]!) : undefined;
    if (!name) continue;
    if (name.use !== "metadata") name.use = type === written ? "metadata" : "nullable-metadata";
    if (ts.isConstructorDeclaration(member)) name.isConstructorType = true;
  }
}
