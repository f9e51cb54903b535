import type { ts as TypeScript } from "ts-morph";
import { memoize } from "../../base/memoize.js";
import { ts } from "../../facts/compiler.js";
import { dottedName } from "../../facts/convert-type.js";
import { nodesIn, type Document } from "../document.js";
import { classNamedBy, type EditPoint } from "../edit-point.js";

/** The uses that other code, tests too, makes of a class and of the classes that extend it. */
export interface ClassUsers {
  subclasses: TypeScript.ClassLikeDeclaration[];
  /** The documents that may name the class or a subclass. */
  documents: Document[];
  /** Whether `new` or `super` passes arguments to its constructor. */
  isCalledByHand: boolean;
  /** The assignments that may be to a member of this name. */
  assignmentsTo(member: string): TypeScript.Node[];
}

/** Undefined for a class that is not declared by name at the top of its file, since its users cannot be found. */
export function usersOf(editPoint: EditPoint, owner: TypeScript.ClassLikeDeclaration): ClassUsers | undefined {
  return memoize(editPoint.documents.classUsers, owner, () => findUsers(editPoint, owner));
}

function findUsers(editPoint: EditPoint, owner: TypeScript.ClassLikeDeclaration): ClassUsers | undefined {
  const family = new Map([[owner, { document: editPoint.document, takesItsArguments: true }]]);
  const documents = new Set<Document>();
  let isCalledByHand = false;
  for (const [each, { document: home, takesItsArguments }] of family) {
    const name = home.tree.statements.some((statement) => statement === each) ? each.name?.text : undefined;
    if (name === undefined && each === owner) return undefined;
    // The code that constructs an anonymous subclass cannot be found.
    if (name === undefined) isCalledByHand ||= takesItsArguments;
    for (const document of name === undefined ? [] : editPoint.documents.naming(home.file, name)) {
      documents.add(document);
      const isIt = (expression: TypeScript.Expression | undefined): boolean => {
        const named = expression && classNamedBy({ ...editPoint, document }, expression);
        return named
          ? named.file === home.file && named.name === name
          : !!expression && dottedName(expression)?.at(-1) === name;
      };
      for (const node of nodesIn(document.tree)) {
        if (ts.isNewExpression(node) && isIt(node.expression)) isCalledByHand ||= takesItsArguments;
        if (!ts.isClassLike(node) || !isIt(baseOf(node)) || family.has(node)) continue;
        const hasConstructor = node.members.some(ts.isConstructorDeclaration);
        isCalledByHand ||= takesItsArguments && hasConstructor;
        family.set(node, { document, takesItsArguments: takesItsArguments && !hasConstructor });
      }
    }
  }
  const classes = [...family.keys()];
  const assignmentsTo = (member: string): TypeScript.Node[] => [
    ...classes.flatMap((each) => assignmentsIn(each, member, true)),
    ...[...documents].flatMap(({ tree }) => assignmentsIn(tree, member, false)),
  ];
  return { subclasses: classes.slice(1), documents: [...documents], isCalledByHand, assignmentsTo };
}

export function baseOf({ heritageClauses }: TypeScript.ClassLikeDeclaration): TypeScript.Expression | undefined {
  return heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]?.expression;
}

function assignmentsIn(root: TypeScript.Node, member: string, isOnThis: boolean): TypeScript.Node[] {
  return nodesIn(root).filter((node) => {
    const access = isAssignment(node) ? accessOf(node.left) : undefined;
    return access?.name === member && access.isOnThis === isOnThis;
  });
}

export function isAssignment(node: TypeScript.Node): node is TypeScript.BinaryExpression {
  const operator = ts.isBinaryExpression(node) ? node.operatorToken.kind : ts.SyntaxKind.Unknown;
  return operator >= ts.SyntaxKind.FirstAssignment && operator <= ts.SyntaxKind.LastAssignment;
}

/** Reads `a.name` and `a["name"]`. */
export function accessOf(node: TypeScript.Node): { name: string; isOnThis: boolean } | undefined {
  if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return undefined;
  const key = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
  const isPlain = ts.isPropertyAccessExpression(node) || ts.isStringLiteralLike(key);
  const isOnThis = node.expression.kind === ts.SyntaxKind.ThisKeyword;
  return isPlain ? { name: (key as TypeScript.LiteralLikeNode).text, isOnThis } : undefined;
}
