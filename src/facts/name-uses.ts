import type { ts as TypeScript } from "ts-morph";
import { decoratorsOf, ts, type ParsedText } from "./compiler.js";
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
  const pending: TypeScript.Node[] = [text.source];
  const depths = [0];
  let parent: TypeScript.Node = text.source;
  let depth = 0;
  const enqueue = (child: TypeScript.Node): void => {
    if (ts.isIdentifier(child)) {
      if (!isLabel(child, parent)) note(child.text, "value");
    } else if (!isErased(child)) {
      pending.push(child);
      // `a + b + c` nests to the left, but is flat to its author.
      depths.push(ts.isBinaryExpression(parent) && parent.left === child ? depth : depth + 1);
    }
  };
  for (let node = pending.pop(); node; node = pending.pop()) {
    depth = depths.pop() ?? 0;
    if (depth > DEEPEST_NESTING) throw new RangeError("too deeply nested");
    if (ts.isClassLike(node)) for (const type of typesInMetadata(node)) noteMetadata(type, text, note);
    if (ts.isConstructorDeclaration(node)) markConstructorTypes(node, text, imported);
    const lateImport = lateImportOf(node);
    if (lateImport) facts.lateImports.unshift({ specifier: lateImport.specifier, at: text.at(node) });
    parent = node;
    ts.forEachChild(node, enqueue);
  }
}

/** A property's or declaration's own name refers to nothing. */
function isLabel(identifier: TypeScript.Identifier, parent: TypeScript.Node): boolean {
  const { name, propertyName } = parent as { name?: TypeScript.Node; propertyName?: TypeScript.Node };
  return (name === identifier || propertyName === identifier) && !ts.isShorthandPropertyAssignment(parent);
}

function isErased(node: TypeScript.Node): boolean {
  switch (node.kind) {
    case ts.SyntaxKind.ImportDeclaration:
    case ts.SyntaxKind.ExportDeclaration:
    case ts.SyntaxKind.InterfaceDeclaration:
    case ts.SyntaxKind.TypeAliasDeclaration:
      return true;
    case ts.SyntaxKind.HeritageClause:
      return (node as TypeScript.HeritageClause).token === ts.SyntaxKind.ImplementsKeyword;
    default:
      return node.kind >= ts.SyntaxKind.FirstTypeNode && node.kind <= ts.SyntaxKind.LastTypeNode;
  }
}

/** The annotations that `emitDecoratorMetadata` turns into values. */
function typesInMetadata(node: TypeScript.ClassLikeDeclaration): TypeScript.TypeNode[] {
  const isDecorated = (each: TypeScript.Node): boolean => decoratorsOf(each).length > 0;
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
