import { namesIn } from "../../facts/function-names.js";
import type { ClassSyntax, Expression, Statement } from "../../facts/syntax.js";
import { walk } from "../../facts/walk.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import type { VariantLoader } from "../variants/variant.js";

/**
 * Whether loading a file may reach a start-up call, judged by names alone. It spares loading a whole application
 * for a file that only exports a function which would start it. `above` holds the files that lead to a starter.
 */
export function mayStartOnLoad(loader: VariantLoader, entry: SourceFile, above: Set<SourceFile>): boolean {
  const loaded = new Set([entry]);
  for (const file of loaded) for (const each of loader.sources.importsOf(file)) if (above.has(each)) loaded.add(each);
  const reached = new Map<Expression, SourceFile>();
  for (const file of loaded)
    for (const code of file.facts.statements.flatMap((each) => runOnLoad(each, file))) reached.set(code, file);
  return mayReachStarter(loader, reached, above);
}

/** The same for the file's own statements alone, less its classes. */
export function startsInOwnCode(loader: VariantLoader, file: SourceFile, above: Set<SourceFile>): boolean {
  const code = file.facts.statements.flatMap((each) => (declaredClass(each) ? [] : runOnLoad(each, file)));
  return mayReachStarter(loader, new Map(code.map((each) => [each, file])), above);
}

function mayReachStarter(
  { container, sources }: VariantLoader,
  reached: Map<Expression, SourceFile>,
  above: Set<SourceFile>,
): boolean {
  // The map grows as it is read.
  for (const [code, file] of reached) {
    const { free, imports } = namesIn(code, file.path);
    if (imports.size > 0) return true;
    for (const name of free) {
      const target = sources.names.resolve(file, [name]);
      if (target?.kind === "external" && container.starters.some((each) => each.startsWith(`${target.package}#`)))
        return true;
      if (!target || !("file" in target) || !above.has(target.file)) continue;
      const value = target.kind === "declaration" && declaredAs(target.file, target.name);
      if (!value) return true;
      reached.set(value, target.file);
    }
  }
  return false;
}

/** The calls and assignments that a top-level statement makes. */
function runOnLoad(statement: Statement, file: SourceFile): Expression[] {
  const declared = declaredClass(statement);
  if (declared) return runWithClass(declared);
  const parts: Expression[] = [];
  walk(statement, file.path, (node) => {
    const isCode = /^(?:call|new|assign|import|require|opaque)$/.test(node.kind);
    if (isCode) parts.push(node as Expression);
    return !isCode && node.kind !== "function";
  });
  return parts;
}

function declaredClass(statement: Statement): ClassSyntax | undefined {
  return statement.kind === "declare" && statement.value?.kind === "class" ? statement.value : undefined;
}

/** A decorator may itself be what starts a container. Its arguments are only handed over. */
function runWithClass({ decorators, members }: ClassSyntax): Expression[] {
  return [
    ...decorators.map(({ expression }) => (expression.kind === "call" ? expression.callee : expression)),
    ...members.flatMap(({ role, value, static: isStatic }) => (isStatic && role !== "method" && value) || []),
  ];
}

function declaredAs({ facts }: SourceFile, name: string): Expression | undefined {
  const declaration = facts.statements.find((each) => each.kind === "declare" && each.target === name);
  return declaration?.kind === "declare" ? declaration.value : undefined;
}
