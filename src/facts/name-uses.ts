import type { ts as TypeScript } from "ts-morph";
import { isDecorated, ts, type ParsedText } from "./compiler.js";
import { lateImportOf } from "./convert-expression.js";
import { convertType } from "./convert-type.js";
import type { FileFacts, ImportedName, NameUse } from "./file-facts.js";

export const DEEPEST_NESTING = 400;

const STRENGTH: Record<NameUse, number> = { none: 0, "nullable-metadata": 1, metadata: 2, value: 3 };

/** One walk over the whole file, to learn how each imported name is used and where files are loaded late. It throws a RangeError past `DEEPEST_NESTING`. */
export function recordNameUses(facts: FileFacts, text: ParsedText): void {
  const imported = new Map<string, ImportedName>();
  for (const { form, names } of facts.imports) {
    if (form === "import") for (const name of names) imported.set(name.local, name);
  }
  const note = (local: string, use: NameUse): void => {
    const name = imported.get(local);
    if (name && STRENGTH[use] > STRENGTH[name.use]) name.use = use;
  };
  // This is the hottest loop of a cold run, so the compiler's tables are consulted outside it.
  const { forEachChild, SyntaxKind: kinds } = ts;
  const { Identifier, ClassDeclaration, ClassExpression, Constructor, CallExpression, BinaryExpression } = kinds;
  const isErased = erasureTest();
  const pending: TypeScript.Node[] = [text.source];
  const depths = [0];
  let parent: TypeScript.Node = text.source;
  let depth = 0;
  const enqueue = (child: TypeScript.Node): void => {
    if (child.kind === Identifier) {
      const { text: name } = child as TypeScript.Identifier;
      if (imported.has(name) && !isLabel(child, parent)) note(name, "value");
    } else if (!isErased(child)) {
      pending.push(child);
      // `a + b + c` nests to the left, but is flat to its author.
      depths.push(
        parent.kind === BinaryExpression && (parent as TypeScript.BinaryExpression).left === child ? depth : depth + 1,
      );
    }
  };
  for (let node = pending.pop(); node; node = pending.pop()) {
    const { kind } = node;
    depth = depths.pop() ?? 0;
    if (depth > DEEPEST_NESTING) throw new RangeError("too deeply nested");
    if (kind === ClassDeclaration || kind === ClassExpression) {
      for (const type of typesInMetadata(node as TypeScript.ClassLikeDeclaration)) noteMetadata(type, text, note);
    }
    if (kind === Constructor) markConstructorTypes(node as TypeScript.ConstructorDeclaration, text, imported);
    const lateImport = kind === CallExpression && lateImportOf(node as TypeScript.CallExpression);
    if (lateImport) facts.lateImports.unshift({ specifier: lateImport.specifier, at: text.at(node) });
    parent = node;
    forEachChild(node, enqueue);
  }
}

/** A property's or declaration's own name refers to nothing. */
function isLabel(identifier: TypeScript.Node, parent: TypeScript.Node): boolean {
  const { name, propertyName } = parent as { name?: TypeScript.Node; propertyName?: TypeScript.Node };
  return (name === identifier || propertyName === identifier) && !ts.isShorthandPropertyAssignment(parent);
}

/** Tells the nodes in which no name is used as a value: types, imports, exports and bare tokens. */
function erasureTest(): (node: TypeScript.Node) => boolean {
  const { ImportDeclaration, ExportDeclaration, InterfaceDeclaration, TypeAliasDeclaration, HeritageClause } =
    ts.SyntaxKind;
  const { ImplementsKeyword, LastToken, FirstTypeNode, LastTypeNode } = ts.SyntaxKind;
  return (node) => {
    const { kind } = node;
    if (kind <= LastToken || (kind >= FirstTypeNode && kind <= LastTypeNode)) return true;
    if (kind === HeritageClause) return (node as TypeScript.HeritageClause).token === ImplementsKeyword;
    return (
      kind === ImportDeclaration ||
      kind === ExportDeclaration ||
      kind === InterfaceDeclaration ||
      kind === TypeAliasDeclaration
    );
  };
}

/** The annotations that `emitDecoratorMetadata` turns into values. */
function typesInMetadata(node: TypeScript.ClassLikeDeclaration): TypeScript.TypeNode[] {
  return node.members.flatMap((member) => {
    const { parameters = [], type } = member as {
      parameters?: TypeScript.ParameterDeclaration[];
      type?: TypeScript.TypeNode;
    };
    const emits = isDecorated(ts.isConstructorDeclaration(member) ? node : member) || parameters.some(isDecorated);
    return emits ? [type, ...parameters.map((parameter) => parameter.type)].filter((each) => each !== undefined) : [];
  });
}

function markConstructorTypes(
  node: TypeScript.ConstructorDeclaration,
  text: ParsedText,
  imported: Map<string, ImportedName>,
): void {
  for (const parameter of node.parameters) {
    const written = parameter.type && convertType(parameter.type, text);
    const type = written?.kind === "nullable-type" ? written.type : written;
    const name = type?.kind === "type-reference" ? imported.get(type.name[0] ?? "") : undefined;
    // The class has been looked at by now, so a type that no decorator concerns is still unused.
    if (name && name.use !== "none") name.isConstructorType = true;
  }
}

function noteMetadata(node: TypeScript.TypeNode, text: ParsedText, note: (local: string, use: NameUse) => void): void {
  const written = convertType(node, text);
  const type = written.kind === "nullable-type" ? written.type : written;
  if (type.kind === "type-reference") note(type.name[0] ?? "", type === written ? "metadata" : "nullable-metadata");
}
