import type { ts as TypeScript } from "ts-morph";
import { flag, hasModifier, isAlias, isVar, ts, type AliasDeclaration } from "./compiler.js";
import { convertClass } from "./convert-class.js";
import { convertFunction, convertPattern } from "./convert-function.js";
import type { Converter } from "./converter.js";
import { DEFAULT_EXPORT } from "./file-facts.js";
import { givesUp } from "./gives-up.js";
import type { CatchClause, Expression, Statement } from "./syntax.js";

/** Holds the item of a loop that assigns to an existing variable, as `for (last of list)` does. */
const ITEM = "*item*";

/** Gives what the statement does when it runs: nothing, for a type. */
export function convertStatement(node: TypeScript.Statement, text: Converter): Statement[] {
  if (hasModifier(node, ts.SyntaxKind.DeclareKeyword)) return [];
  const statement = convertDeclaration(node, text) ?? convertLoop(node, text) ?? convertControl(node, text);
  return Array.isArray(statement) ? statement : statement ? [statement] : [];
}

export function convertStatements(nodes: readonly TypeScript.Statement[], text: Converter): Statement[] {
  const statements: Statement[] = [];
  for (const node of nodes) statements.push(...convertStatement(node, text));
  return statements;
}

function convertBranch(node: TypeScript.Statement | undefined, text: Converter): Statement[] {
  if (!node) return [];
  return convertStatements(ts.isBlock(node) ? node.statements : [node], text);
}

function convertOptional(node: TypeScript.Expression | undefined, text: Converter): Expression | undefined {
  return node && text.expression(node);
}

function convertDeclaration(node: TypeScript.Statement, text: Converter): Statement | Statement[] | undefined {
  if (ts.isVariableStatement(node)) return convertVariables(node.declarationList, text);
  if (ts.isFunctionDeclaration(node) && node.body) {
    const value = convertFunction(node, text);
    return { kind: "declare", target: value.name ?? DEFAULT_EXPORT, value, hoisted: true, at: value.at };
  }
  if (ts.isClassDeclaration(node)) {
    const value = convertClass(node, text);
    return { kind: "declare", target: value.name ?? DEFAULT_EXPORT, value, at: value.at };
  }
  if (ts.isExportAssignment(node)) {
    return {
      kind: "declare",
      target: DEFAULT_EXPORT,
      value: text.expression(node.expression),
      at: text.at(node),
    };
  }
  if (isAlias(node)) return convertAlias(node, text);
  if (ts.isEnumDeclaration(node)) {
    const members = node.members.map(({ name, initializer }) => ({
      name: ts.isComputedPropertyName(name) ? "" : name.text,
      value: convertOptional(initializer, text),
    }));
    return { kind: "enum", name: node.name.text, members, at: text.at(node, node.name.end) };
  }
  if (ts.isModuleDeclaration(node) && node.body) {
    const inner = ts.isModuleBlock(node.body) ? node.body.statements : [node.body as TypeScript.Statement];
    return {
      kind: "namespace",
      name: node.name.text,
      body: convertStatements(inner, text),
      at: text.at(node, node.name.end),
    };
  }
  return undefined;
}

/** `import X = ns.X` compiles to `var X = ns.X`. */
function convertAlias({ name, moduleReference }: AliasDeclaration, text: Converter): Statement {
  const read = (node: TypeScript.EntityName): Expression =>
    ts.isIdentifier(node)
      ? text.expression(node)
      : { kind: "member", object: read(node.left), key: node.right.text, at: text.at(node) };
  return { kind: "declare", target: name.text, value: read(moduleReference), at: text.at(name) };
}

function convertVariables(list: TypeScript.VariableDeclarationList, text: Converter): Statement[] {
  return list.declarations.map((declaration) => ({
    kind: "declare",
    target: convertPattern(declaration.name, text),
    value: convertOptional(declaration.initializer, text),
    functionScoped: flag(isVar(list)),
    at: text.at(declaration.name),
  }));
}

function convertLoop(node: TypeScript.Statement, text: Converter): Statement | undefined {
  if (!ts.isIterationStatement(node, false)) return undefined;
  const [body, at] = [convertBranch(node.statement, text), text.at(node, node.statement.pos)];
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) {
    const { initializer } = node;
    const declaration = ts.isVariableDeclarationList(initializer) ? initializer.declarations[0] : undefined;
    const target = declaration ? convertPattern(declaration.name, text) : ITEM;
    if (!ts.isVariableDeclarationList(initializer)) {
      const value: Expression = { kind: "name", name: ITEM, at };
      body.unshift({ kind: "evaluate", value: { kind: "assign", target: text.expression(initializer), value, at } });
    }
    if (ts.isForOfStatement(node) && node.awaitModifier)
      body.unshift({ kind: "evaluate", value: { kind: "await", value: { kind: "literal", value: null }, at } });
    const over = text.expression(node.expression);
    return { kind: "for-each", target, over, keys: flag(ts.isForInStatement(node)), body, at };
  }
  if (ts.isForStatement(node)) {
    const [test, step] = [convertOptional(node.condition, text), convertOptional(node.incrementor, text)];
    return {
      kind: "block",
      body: [...convertLoopStart(node.initializer, text), { kind: "loop", test, step, body, at }],
    };
  }
  const { expression } = node as TypeScript.WhileStatement | TypeScript.DoStatement;
  return { kind: "loop", test: text.expression(expression), testsAfter: flag(ts.isDoStatement(node)), body, at };
}

function convertLoopStart(node: TypeScript.ForInitializer | undefined, text: Converter): Statement[] {
  if (!node) return [];
  if (ts.isVariableDeclarationList(node)) return convertVariables(node, text);
  return [{ kind: "evaluate", value: text.expression(node) }];
}

function convertControl(node: TypeScript.Statement, text: Converter): Statement | undefined {
  if (ts.isExpressionStatement(node)) return { kind: "evaluate", value: text.expression(node.expression) };
  if (ts.isReturnStatement(node)) return { kind: "return", value: convertOptional(node.expression, text) };
  if (ts.isThrowStatement(node)) return { kind: "throw" };
  if (ts.isBreakStatement(node)) return { kind: "break" };
  if (ts.isContinueStatement(node)) return { kind: "continue" };
  if (ts.isBlock(node)) return { kind: "block", body: convertBranch(node, text) };
  if (ts.isLabeledStatement(node)) {
    // Jumps to a label are not followed, so the statement becomes a loop that may or may not run.
    const at = text.at(node.label);
    return { kind: "loop", test: { kind: "opaque", names: {}, at }, body: convertBranch(node.statement, text), at };
  }
  if (ts.isIfStatement(node)) {
    const [whenTrue, whenFalse] = [convertBranch(node.thenStatement, text), convertBranch(node.elseStatement, text)];
    const at = text.at(node, node.thenStatement.pos);
    return { kind: "if", test: text.expression(node.expression), whenTrue, whenFalse, at };
  }
  if (ts.isSwitchStatement(node)) {
    const clauses = node.caseBlock.clauses.map((clause) => ({
      test: ts.isCaseClause(clause) ? text.expression(clause.expression) : undefined,
      body: convertStatements(clause.statements, text),
    }));
    const at = text.at(node, node.caseBlock.pos);
    return { kind: "switch", value: text.expression(node.expression), clauses, at };
  }
  if (ts.isTryStatement(node)) {
    const [body, after] = [convertBranch(node.tryBlock, text), convertBranch(node.finallyBlock, text)];
    const handler = node.catchClause && convertCatch(node.catchClause, text);
    return { kind: "try", body, handler, after, at: text.at(node, node.tryBlock.pos) };
  }
  return undefined;
}

function convertCatch({ variableDeclaration, block }: TypeScript.CatchClause, text: Converter): CatchClause {
  const body = convertBranch(block, text);
  const target = variableDeclaration && convertPattern(variableDeclaration.name, text);
  return { target, body, givesUp: flag(givesUp(body)) };
}
