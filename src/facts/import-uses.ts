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
  const importNamedBy = (node: TypeScript.TypeNode | undefined): { name?: ImportedName; isNullable?: boolean } => {
    const written = node && convertType(node, text);
    const type = written?.kind === "nullable-type" ? written.type : written;
    return type?.kind === "type-reference" ? { name: imported.get(type.name[0]!), isNullable: type !== written } : {};
  };
  for (const owner of classes) {
    for (const member of owner.members) {
      for (const type of typesInMetadata(owner, member)) {
        const { name, isNullable } = importNamedBy(type);
        if (name && name.use !== "metadata") name.use = isNullable ? "nullable-metadata" : "metadata";
        if (name && ts.isConstructorDeclaration(member)) name.isConstructorType = true;
      }
    }
  }
  const unparsed = [...(text.unparsedBodies?.values() ?? [])];
  for (const local of [names, ...unparsed].flatMap(({ free = [] }) => free)) {
    const name = imported.get(local);
    if (name) name.use = "value";
  }
}

/** The annotations of a member that `emitDecoratorMetadata` turns into values. */
function typesInMetadata(owner: TypeScript.Node, member: TypeScript.ClassElement): (TypeScript.TypeNode | undefined)[] {
  const { parameters = [], type } = member as Partial<TypeScript.SignatureDeclarationBase>;
  const emits = isDecorated(ts.isConstructorDeclaration(member) ? owner : member) || parameters.some(isDecorated);
  return emits ? [type, ...parameters.map((parameter) => parameter.type)] : [];
}
