import { memoize } from "../../../base/memoize.js";
import type { Expression, FunctionSyntax } from "../../../facts/syntax.js";
import { walk, type SyntaxNode } from "../../../facts/walk.js";
import type { SourceFile } from "../../../interpreter/index.js";

/** The containers' own functions whose first argument is a token to look up or a class to construct. */
const LOOK_UPS =
  /^(?:(?:get|tryGet|resolve)(?:All|Many)?(?:Named|Tagged)?(?:Sync|Async)?|is(?:Current)?Bound|isRegistered|has|(?:multiI|lazyI|i)nject(?:All)?|to|toService|when(?:InjectedInto|(?:No)?ParentIs|(?:Any|No)AncestorIs))$/;

/** The containers' own functions that register their first argument, or take it out. */
const REGISTRATIONS = /^(?:(?:re|un)?bind(?:Sync|Async)?|register\w*|set|Service|(?:fluentP|p)rovide)$/;

/** Whether a function of this name registers a token in some container, or takes a token out. */
export function isRegistration({ callee = "" }: { callee?: string }): boolean {
  return REGISTRATIONS.test(callee);
}

/** Judges a call by the bodies of the project's functions of that name, and only failing those by the name. */
export class OwnHelpers {
  readonly #byName = new Map<string, { syntax: FunctionSyntax; file: SourceFile }[]>();
  readonly #uses = new Map<FunctionSyntax, (string | undefined)[]>();

  /** Notes the functions that a node gives a name to. */
  note(node: SyntaxNode, file: SourceFile): void {
    const add = (name: unknown, syntax: Expression | undefined): void => {
      if (typeof name === "string" && syntax?.kind === "function")
        memoize(this.#byName, name, () => []).push({ syntax, file });
    };
    if (node.kind === "declare") add(node.target, node.value);
    else if (node.kind === "class") for (const { name, value } of node.members) add(name, value);
    else if (node.kind === "object") for (const { key, value } of node.properties) add(key, value);
  }

  declares(name: string): boolean {
    return this.#byName.has(name);
  }

  /** Whether a call does nothing with its first argument but look that up. A method may be any object's. */
  onlyAsks(name: string, isMethod: boolean): boolean {
    const isLookUp = (callee = ""): boolean => LOOK_UPS.test(callee);
    if (isMethod && !isLookUp(name)) return false;
    const own = this.#byName.get(name);
    if (!own) return isLookUp(name);
    const callees = own.flatMap(({ syntax, file }) => memoize(this.#uses, syntax, () => usesOfFirst(syntax, file)));
    // A map's `set` is as common in a getter as it is harmless.
    return isMethod
      ? !callees.some((callee) => callee !== "set" && isRegistration({ callee }))
      : callees.every(isLookUp);
  }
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
