import type { ts as TypeScript } from "ts-morph";
import { LIMITS } from "../base/limits.js";
import { decoratorsOf, isDecorated, isVar, lateImportOf, loadsFile, writtenStartOf, ts } from "./compiler.js";
import type { RecordedNames } from "./syntax.js";

/** The result of one walk over a syntax tree. */
export interface NameScan {
  names: RecordedNames;
  /** The names in each function body that is not inside another. */
  bodies: Map<TypeScript.Node, RecordedNames>;
  classes: TypeScript.ClassLikeDeclaration[];
  lateImports: { specifier: string; call: TypeScript.Node }[];
  computedImports: { start: string; call: TypeScript.Node }[];
}

type NamingNode =
  | TypeScript.VariableDeclarationList
  | TypeScript.ElementAccessExpression
  | TypeScript.ObjectBindingPattern
  | TypeScript.ClassLikeDeclaration
  | TypeScript.EnumDeclaration;

/** Finds the names that code uses as values, minding scopes. It throws a RangeError past the limit on nesting. */
export function scanNames(root: TypeScript.Node): NameScan {
  const { forEachChild, SyntaxKind: Kind } = ts;
  const scan: Omit<NameScan, "names"> = { bodies: new Map(), classes: [], lateImports: [], computedImports: [] };
  // Each list is a stack: what lies past its length at the start of a scope or body belongs to that scope or body.
  const free: string[] = [];
  const members: string[] = [];
  const imports: string[] = [];
  const functions: string[] = [];
  const blockScoped: string[] = [];
  const functionScoped: string[] = [];
  let [parent, depth, isInBody] = [root, 0, false];

  function namesSince(
    firstFree: number,
    firstMember: number,
    firstImport: number,
    firstFunction: number,
  ): RecordedNames {
    return {
      free: distinct(free, firstFree),
      members: distinct(members, firstMember),
      imports: distinct(imports, firstImport),
      functions: distinct(functions, firstFunction),
    };
  }

  /** Visits a node's children, and then drops the uses of what they declare. */
  function visitScope(node: TypeScript.Node, holdsVars: boolean, visitChild = visit): void {
    const firstFree = free.length;
    const firstDeclared = blockScoped.length;
    const firstVar = functionScoped.length;
    visitChildren(node, visitChild);
    while (holdsVars && functionScoped.length > firstVar) blockScoped.push(functionScoped.pop()!);
    if (blockScoped.length > firstDeclared) removeFrom(free, firstFree, new Set(blockScoped.splice(firstDeclared)));
  }

  function visitBody(body: TypeScript.Node): void {
    if (isInBody) return visitScope(body, true);
    const firstFree = free.length;
    const firstMember = members.length;
    const firstImport = imports.length;
    const firstFunction = functions.length;
    isInBody = true;
    visitScope(body, true);
    isInBody = false;
    scan.bodies.set(body, namesSince(firstFree, firstMember, firstImport, firstFunction));
  }

  function visitFunction(node: TypeScript.SignatureDeclaration): void {
    // A function that is a value goes by the name of the variable or the property that it is given to.
    const { name } = (
      ts.isArrowFunction(node) || ts.isFunctionExpression(node) ? parent : node
    ) as TypeScript.NamedDeclaration;
    if (name && ts.isIdentifier(name)) functions.push(name.text);
    // Decorators and a computed name are evaluated outside the function, where its parameters hide nothing.
    visitDecorators(node);
    node.parameters.forEach(visitDecorators);
    if (node.name?.kind === Kind.ComputedPropertyName) visit(node.name);
    if (node.name && ts.isFunctionDeclaration(node)) blockScoped.push(node.name.text);
    visitScope(node, false, (child) => {
      if (child === node.name) {
        if (ts.isFunctionExpression(node)) blockScoped.push(node.name.text);
      } else if (ts.isParameter(child)) {
        blockScoped.push(...boundNames(child.name));
        visitChildren(child, visitUnlessDecorator);
      } else visitUnlessDecorator(child);
    });
  }

  function visitDecorators(node: TypeScript.Node): void {
    if (isDecorated(node)) for (const decorator of decoratorsOf(node)) visitValue(decorator.expression);
  }

  function visitUnlessDecorator(node: TypeScript.Node): void {
    if (node.kind !== Kind.Decorator) visit(node);
  }

  /** `a + b + c` nests to the left, but is flat to its author, so it counts as one level. */
  function visitOperands(node: TypeScript.BinaryExpression): void {
    const operands = [];
    let left: TypeScript.Expression = node;
    for (; ts.isBinaryExpression(left); left = left.left) operands.push(left.right);
    if (node.operatorToken.kind === Kind.EqualsToken) members.push(...assignedKeys(node.left));
    visitValue(left);
    operands.reverse().forEach(visitValue);
  }

  function visitChildren(node: TypeScript.Node, visitChild = visit): void {
    const outer = parent;
    parent = node;
    forEachChild(node, visitChild);
    parent = outer;
  }

  function visitCall(call: TypeScript.CallExpression): void {
    const specifier = lateImportOf(call)?.specifier;
    if (specifier !== undefined) {
      scan.lateImports.push({ specifier, call });
      imports.push(specifier);
    } else if (loadsFile(call)) scan.computedImports.push({ start: writtenStartOf(call.arguments[0]!), call });
    visitValue(call.expression);
    for (const argument of call.arguments) visitValue(argument);
  }

  function visitCatch(clause: TypeScript.CatchClause): void {
    visitScope(clause, false, (child) => {
      if (ts.isVariableDeclaration(child)) blockScoped.push(...boundNames(child.name));
      visit(child);
    });
  }

  /** Notes what a node declares or looks up by name. */
  function note(node: NamingNode): void {
    switch (node.kind) {
      case Kind.VariableDeclarationList:
        for (const { name } of node.declarations)
          (isVar(node) ? functionScoped : blockScoped).push(...boundNames(name));
        break;
      case Kind.ElementAccessExpression:
        if (ts.isStringLiteralLike(node.argumentExpression)) members.push(node.argumentExpression.text);
        break;
      case Kind.ObjectBindingPattern:
        for (const each of node.elements)
          if (!each.dotDotDotToken) members.push(...keyOf(each.propertyName ?? each.name));
        break;
      default:
        if (node.kind !== Kind.EnumDeclaration) scan.classes.push(node);
        if (node.name && node.kind !== Kind.ClassExpression) blockScoped.push(node.name.text);
    }
  }

  /** As `visit`, where a name cannot be a label. */
  function visitValue(node: TypeScript.Node): void {
    if (node.kind === Kind.Identifier) free.push((node as TypeScript.Identifier).text);
    else visit(node);
  }

  /** This runs for every node, so it reads the kind once and does not try the compiler's type guards in turn. */
  function visit(node: TypeScript.Node): void {
    const { kind } = node;
    if (kind === Kind.Identifier)
      return void (isLabel(node, parent) || free.push((node as TypeScript.Identifier).text));
    // Whether a top-level alias uses the name that it starts from depends on how the alias itself is used.
    if (isErased(node, kind) || (kind === Kind.ImportEqualsDeclaration && parent.kind === Kind.SourceFile)) return;
    if (++depth > LIMITS.nesting.most) throw new RangeError("too deeply nested");
    switch (kind) {
      case Kind.PropertyAccessExpression:
        members.push((node as TypeScript.PropertyAccessExpression).name.text);
        visitValue((node as TypeScript.PropertyAccessExpression).expression);
        break;
      case Kind.CallExpression:
        visitCall(node as TypeScript.CallExpression);
        break;
      case Kind.BinaryExpression:
        visitOperands(node as TypeScript.BinaryExpression);
        break;
      case Kind.Block:
        if (ts.isFunctionLike(parent) || ts.isClassStaticBlockDeclaration(parent)) visitBody(node);
        else visitScope(node, false);
        break;
      case Kind.CatchClause:
        visitCatch(node as TypeScript.CatchClause);
        break;
      case Kind.CaseBlock:
      case Kind.ForStatement:
      case Kind.ForInStatement:
      case Kind.ForOfStatement:
      case Kind.ModuleBlock:
        visitScope(node, kind === Kind.ModuleBlock);
        break;
      case Kind.VariableDeclarationList:
      case Kind.ElementAccessExpression:
      case Kind.ObjectBindingPattern:
      case Kind.ClassDeclaration:
      case Kind.ClassExpression:
      case Kind.EnumDeclaration:
        note(node as NamingNode);
        visitChildren(node);
        break;
      default:
        if (ts.isFunctionLike(node)) visitFunction(node);
        else visitChildren(node);
    }
    depth--;
  }

  if (ts.isBlock(root)) visitScope(root, true);
  else visit(root);
  return { names: namesSince(0, 0, 0, 0), ...scan };
}

/** Drops the unwanted names from the end of a list, in place. */
function removeFrom(names: string[], start: number, unwanted: Set<string>): void {
  let kept = start;
  for (let index = start; index < names.length; index++)
    if (!unwanted.has(names[index]!)) names[kept++] = names[index]!;
  while (names.length > kept) names.pop();
}

/** Facts leave out an empty list. */
function distinct(names: string[], start: number): string[] | undefined {
  return names.length > start ? [...new Set(names.slice(start))] : undefined;
}

export function boundNames(name: TypeScript.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isOmittedExpression(element) ? [] : boundNames(element.name)));
}

function keyOf(name: TypeScript.Node): string[] {
  if (ts.isComputedPropertyName(name)) return ts.isStringLiteralLike(name.expression) ? [name.expression.text] : [];
  return ts.isIdentifier(name) || ts.isStringLiteralLike(name) ? [name.text] : [];
}

/** The keys that `({ a, b: { c } } = value)` reads. */
function assignedKeys(target: TypeScript.Node): string[] {
  if (ts.isArrayLiteralExpression(target)) return target.elements.flatMap(assignedKeys);
  if (!ts.isObjectLiteralExpression(target)) return [];
  return target.properties.flatMap((each) => [
    ...(each.name ? keyOf(each.name) : []),
    ...(ts.isPropertyAssignment(each) ? assignedKeys(each.initializer) : []),
  ]);
}

/** The name of a property, declaration or statement label refers to no variable. */
function isLabel(identifier: TypeScript.Node, parent: TypeScript.Node): boolean {
  const { name, propertyName, label } = parent as Partial<Record<"name" | "propertyName" | "label", TypeScript.Node>>;
  if (name === identifier) return !ts.isShorthandPropertyAssignment(parent);
  return propertyName === identifier || label === identifier;
}

/** Whether no name in the node is used as a value: it is a bare token, a type, an import or an export. */
function isErased(node: TypeScript.Node, kind: TypeScript.SyntaxKind): boolean {
  const Kind = ts.SyntaxKind;
  if (kind <= Kind.LastToken || (kind >= Kind.FirstTypeNode && kind <= Kind.LastTypeNode)) return true;
  if (kind === Kind.HeritageClause) return (node as TypeScript.HeritageClause).token === Kind.ImplementsKeyword;
  return (
    kind === Kind.ImportDeclaration ||
    kind === Kind.ExportDeclaration ||
    kind === Kind.InterfaceDeclaration ||
    kind === Kind.TypeAliasDeclaration
  );
}
