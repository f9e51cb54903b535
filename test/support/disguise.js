// Rewrites TypeScript in ways that leave its meaning alone. `choose(n)` gives a number below n.
import { ts } from "ts-morph";

/** They look like wiring, for a reader that searches the text. */
const COMMENTS = [
  "container.get(Orders)",
  "forwardRef(() => Orders)",
  "inject(Orders); this.orders.load()",
  "@Lazy() @Injectable() class Orders {",
  'require("./main"); import("./orders")',
  "bind(Orders).toSelf() } ' ` \"",
];

/** Names that a reader might take to mean something. */
const NAMES = [
  "x",
  "container",
  "injector",
  "inject",
  "app",
  "bind",
  "get",
  "moduleRef",
  "Lazy",
  "forwardRef",
  "$",
  "é",
];

export const parse = (path, text) => ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);

export function applyEdits(text, edits) {
  return edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((result, { start, end, text: inserted }) => result.slice(0, start) + inserted + result.slice(end), text);
}

export function tokensOf(node) {
  const children = node.getChildren().filter((child) => !ts.isJSDoc(child));
  return children.length === 0 ? (node.getWidth() > 0 ? [node] : []) : children.flatMap(tokensOf);
}

/** Replaces what stands between the tokens: with comments, with line breaks, or with as few lines as will do. */
export function reformat(path, text, choose) {
  const tokens = tokensOf(parse(path, text));
  const style = choose(3);
  const newLine = choose(2) ? "\n" : "\r\n";
  const edits = tokens.slice(1).map((token, index) => {
    const before = tokens[index];
    const gap = text.slice(before.end, token.getStart());
    // Elsewhere a line break may end a statement, and so is neither added nor taken away.
    const isFree = /^[;,{([]$/.test(before.getText());
    const comment = COMMENTS[choose(COMMENTS.length)];
    const choices = [
      isFree ? " " : gap,
      isFree ? `${newLine}\t` : `${gap} `,
      isFree && choose(2) ? ` // ${comment}${newLine}` : `${gap} /* ${comment} */ `,
    ];
    return { start: before.end, end: token.getStart(), text: gap.includes("di-cycles-") ? gap : choices[style] };
  });
  return applyEdits(text, edits);
}

/** Renames the variables, parameters and imports that no other file can see. `keeps` spares a declaration. */
export function renameLocals(path, text, choose, keeps = () => false) {
  const file = parse(path, text);
  const checker = checkerOf(file);
  const identifiers = tokensOf(file).filter(ts.isIdentifier);
  const taken = new Set(identifiers.map((each) => each.text));
  const newNames = new Map();
  const newNameOf = (symbol) => {
    if (!newNames.has(symbol)) {
      let name = NAMES[choose(NAMES.length)];
      if (taken.has(name)) name += `_${taken.size}`;
      taken.add(name);
      newNames.set(symbol, name);
    }
    return newNames.get(symbol);
  };
  const edits = identifiers.flatMap((identifier) => {
    const symbol = symbolOf(identifier, checker);
    const declarations = symbol?.declarations ?? [];
    if (declarations.length === 0 || !declarations.every((each) => isLocal(each) && !keeps(each))) return [];
    return { start: identifier.getStart(), end: identifier.end, text: spelling(identifier, newNameOf(symbol)) };
  });
  return applyEdits(text, edits);
}

/** Writes arrows as functions and functions as arrows, wherever both mean the same. */
export function swapFunctionForms(path, text) {
  const file = parse(path, text);
  const identifiers = tokensOf(file).filter(ts.isIdentifier);
  const { factory } = ts;
  const dependsOnForm = (node) =>
    node.asteriskToken || tokensOf(node).some((token) => /^(?:this|super|arguments)$/.test(token.getText()));
  // A declaration is hoisted and can be constructed, and another file may read it before this one has run.
  const canBeConstant = (node) =>
    node.body &&
    !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export) &&
    identifiers
      .filter((each) => each.text === node.name.text && each !== node.name)
      .every(({ pos, parent }) => pos > node.pos && ts.isCallExpression(parent));
  const swapped = (node, { modifiers, typeParameters, parameters, type, body }) => {
    if (ts.isArrowFunction(node)) {
      const block = ts.isBlock(body) ? body : factory.createBlock([factory.createReturnStatement(body)]);
      return factory.createFunctionExpression(modifiers, undefined, undefined, typeParameters, parameters, type, block);
    }
    const arrow = factory.createArrowFunction(modifiers, typeParameters, parameters, type, undefined, body);
    if (ts.isFunctionExpression(node)) return arrow;
    const declaration = factory.createVariableDeclaration(node.name.text, undefined, undefined, arrow);
    return factory.createVariableStatement(
      [],
      factory.createVariableDeclarationList([declaration], ts.NodeFlags.Const),
    );
  };
  const isSwappable = (node) =>
    ts.isArrowFunction(node) ||
    (ts.isFunctionExpression(node) && !node.name) ||
    (ts.isFunctionDeclaration(node) && canBeConstant(node));
  const transformer = (context) =>
    function visit(node) {
      const visited = ts.visitEachChild(node, visit, context);
      return isSwappable(node) && !dependsOnForm(node) ? swapped(node, visited) : visited;
    };
  return ts.createPrinter().printFile(ts.transform(file, [transformer]).transformed[0]);
}

function checkerOf(file) {
  const host = {
    getSourceFile: (name) => (name === file.fileName ? file : undefined),
    fileExists: (name) => name === file.fileName,
    readFile: () => undefined,
    getDefaultLibFileName: () => "lib.d.ts",
    getCurrentDirectory: () => "",
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
  };
  return ts.createProgram([file.fileName], { noLib: true, noResolve: true, types: [] }, host).getTypeChecker();
}

function symbolOf(identifier, checker) {
  const { parent } = identifier;
  if (ts.isShorthandPropertyAssignment(parent) && parent.name === identifier)
    return checker.getShorthandAssignmentValueSymbol(parent);
  if (ts.isExportSpecifier(parent)) {
    const isOwn = !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === identifier;
    return isOwn ? checker.getExportSpecifierLocalTargetSymbol(parent) : undefined;
  }
  const isMember = parent.propertyName === identifier || (parent.right === identifier && ts.isQualifiedName(parent));
  if (isMember || (ts.isPropertyAccessExpression(parent) && parent.name === identifier)) return undefined;
  if (ts.isBindingElement(parent) && parent.name === identifier) return parent.symbol;
  const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Namespace | ts.SymbolFlags.Alias;
  const isDeclared = parent.name === identifier && parent.symbol;
  return isDeclared ? parent.symbol : checker.resolveName(identifier.text, identifier, meaning, false);
}

function isLocal(declaration) {
  if (ts.isImportSpecifier(declaration) || ts.isImportClause(declaration) || ts.isNamespaceImport(declaration))
    return true;
  const isVariable = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
  if (!isVariable && !ts.isParameter(declaration)) return false;
  // A class takes the name of its variable, and a modifier makes a field, an export or a global.
  const isNamingClass = declaration.initializer && ts.isClassExpression(declaration.initializer);
  return !isNamingClass && ts.getCombinedModifierFlags(declaration) === 0 && declaration.name.getText() !== "this";
}

function spelling({ parent, text }, name) {
  if (ts.isImportSpecifier(parent) && !parent.propertyName) return `${text} as ${name}`;
  if (ts.isExportSpecifier(parent) && !parent.propertyName) return `${name} as ${text}`;
  const isShortPattern =
    ts.isBindingElement(parent) &&
    ts.isObjectBindingPattern(parent.parent) &&
    parent.name.getText() === text &&
    !parent.propertyName &&
    !parent.dotDotDotToken;
  return isShortPattern || ts.isShorthandPropertyAssignment(parent) ? `${text}: ${name}` : name;
}
