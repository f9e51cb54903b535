import { memoize } from "../../../base/memoize.js";
import { readBody } from "../../../facts/function-body.js";
import type { Expression, FunctionSyntax, Statement } from "../../../facts/syntax.js";
import { walk, type SyntaxNode } from "../../../facts/walk.js";
import type { SourceFile } from "../../../interpreter/index.js";

/** The containers' own functions whose first argument is a token to look up or a class to construct. */
const LOOK_UPS =
  /^(?:(?:get|tryGet|resolve)(?:All|Many)?(?:Named|Tagged)?(?:Sync|Async)?|is(?:Current)?Bound|isRegistered|has|(?:multiI|lazyI|i)nject(?:All)?|to|toService|when(?:InjectedInto|(?:No)?ParentIs|(?:Any|No)AncestorIs))$/;

/** The containers' own functions that register their first argument, or take it out. */
const REGISTRATIONS = /^(?:(?:re|un)?bind(?:Sync|Async)?|register\w*|set|Service|(?:fluentP|p)rovide)$/;

/** Whether a function of this name registers a token in some container, or takes a token out. */
export function isRegistration(callee = ""): boolean {
  return REGISTRATIONS.test(callee);
}

interface OwnFunction {
  syntax: FunctionSyntax;
  file: SourceFile;
}

/** Judges a call by the bodies of the project's functions of that name, and only failing those by the name. */
export class OwnHelpers {
  readonly #byName = new Map<string, OwnFunction[]>();
  readonly #uses = new Map<FunctionSyntax, (string | undefined)[]>();
  /** For each name, the top-level statements that have a function of that name somewhere within. */
  #statements?: Map<string, Map<Statement, SourceFile>>;

  constructor(private readonly files: readonly SourceFile[]) {}

  declares(name: string): boolean {
    return this.#named(name).length > 0;
  }

  /** Whether a call does nothing with its first argument but look that up. A method may be any object's. */
  onlyAsks(name: string, isMethod: boolean): boolean {
    const isLookUp = (callee = ""): boolean => LOOK_UPS.test(callee);
    if (isMethod && !isLookUp(name)) return false;
    const own = this.#named(name);
    if (own.length === 0) return isLookUp(name);
    const callees = own.flatMap(({ syntax, file }) => memoize(this.#uses, syntax, () => usesOfFirst(syntax, file)));
    // A map's `set` is as common in a getter as it is harmless.
    return isMethod ? !callees.some((callee) => callee !== "set" && isRegistration(callee)) : callees.every(isLookUp);
  }

  #named(name: string): OwnFunction[] {
    const statements = (this.#statements ??= statementsByFunction(this.files)).get(name) ?? [];
    return memoize(this.#byName, name, () =>
      [...statements].flatMap(([each, file]) => functionsNamed(name, each, file)),
    );
  }
}

function statementsByFunction(files: readonly SourceFile[]): Map<string, Map<Statement, SourceFile>> {
  const byName = new Map<string, Map<Statement, SourceFile>>();
  for (const file of files)
    for (const statement of file.facts.statements)
      walk(statement, file.path, (node) => {
        const unparsed = functionsInUnparsedBody(node);
        for (const name of unparsed ?? functionsOf(node).map(([each]) => each))
          memoize(byName, name, () => new Map()).set(statement, file);
        return !unparsed;
      });
  return byName;
}

/** Parses only the bodies that have such a function. */
function functionsNamed(name: string, statement: Statement, file: SourceFile): OwnFunction[] {
  const found: OwnFunction[] = [];
  walk(statement, file.path, (node) => {
    for (const [each, syntax] of functionsOf(node)) if (each === name) found.push({ syntax, file });
    return functionsInUnparsedBody(node)?.includes(name) ?? true;
  });
  return found;
}

function functionsInUnparsedBody(node: SyntaxNode): string[] | undefined {
  if (node.kind !== "function" || node.body.kind !== "deferred") return undefined;
  return readBody(node.body, "names").functions ?? [];
}

/** The functions that a node gives a name to. */
function functionsOf(node: SyntaxNode): [string, FunctionSyntax][] {
  const named = (name: unknown, value: Expression | undefined): [string, FunctionSyntax][] =>
    typeof name === "string" && value?.kind === "function" ? [[name, value]] : [];
  if (node.kind === "declare") return named(node.target, node.value);
  if (node.kind === "class") return node.members.flatMap(({ name, value }) => named(name, value));
  return node.kind === "object" ? node.properties.flatMap(({ key, value }) => named(key, value)) : [];
}

/** For each use of a function's first parameter, the callee whose first argument it is, if it is one. */
function usesOfFirst(syntax: FunctionSyntax, file: SourceFile): (string | undefined)[] {
  const [parameter] = syntax.parameters;
  if (typeof parameter?.target !== "string") return [undefined];
  const callees = new Map<SyntaxNode | undefined, string | undefined>();
  const uses: (string | undefined)[] = [];
  walk(syntax, file.path, (node) => {
    if (node.kind === "call") callees.set(node.args[0], file.originalName(node.callee));
    const names = node.kind === "opaque" ? node.names.free : node.kind === "name" ? [node.name] : undefined;
    if (names?.includes(parameter.target as string)) uses.push(callees.get(node));
    return true;
  });
  return uses;
}
