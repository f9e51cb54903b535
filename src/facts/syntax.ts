/** The small tree that stands in for TypeScript's own. It is plain JSON, so it can be cached. */

import type { LimitName } from "../base/limits.js";
import type { Position } from "../base/site.js";

export type Expression =
  | { kind: "literal"; value: string | number | boolean | null }
  | { kind: "this" | "super" }
  | { kind: "name"; name: string; at: Position }
  | MemberSyntax
  | CallSyntax
  | { kind: "array"; items: Expression[]; at: Position }
  | { kind: "object"; properties: PropertySyntax[]; at: Position }
  | { kind: "spread" | "await"; value: Expression; at: Position }
  | { kind: "template"; parts: Expression[]; at: Position }
  | { kind: "conditional"; test: Expression; whenTrue: Expression; whenFalse: Expression; at: Position }
  | { kind: "binary"; operator: string; left: Expression; right: Expression; at: Position }
  | { kind: "unary"; operator: string; operand: Expression; at: Position }
  /** `delete a.b` assigns `undefined`, and `deletes`. */
  | { kind: "assign"; target: Expression; value: Expression; deletes?: true; at: Position }
  | { kind: "import" | "require"; specifier: string; at: Position }
  | FunctionSyntax
  | ClassSyntax
  | OpaqueSyntax;

/** The names that code refers to, as `namesIn` describes them, and those of the functions in it. An empty list is left out. */
export type RecordedNames = Partial<Record<"free" | "members" | "imports" | "functions", string[]>>;

/** Code whose value is unknown: a form that is not evaluated, or one that is over a `limit`. */
export interface OpaqueSyntax {
  kind: "opaque";
  names: RecordedNames;
  limit?: LimitName;
  at: Position;
}

export interface MemberSyntax {
  kind: "member";
  object: Expression;
  key: string | Expression;
  /** Part of a `?.` chain. */
  optional?: true;
  at: Position;
}

export interface CallSyntax {
  kind: "call" | "new";
  callee: Expression;
  args: Expression[];
  optional?: true;
  at: Position;
}

/** A property of an object literal. A property with no key is a spread. */
export interface PropertySyntax {
  key?: string | Expression;
  value: Expression;
  accessor?: "getter" | "setter";
  at: Position;
}

export type Pattern = string | { kind: "object-pattern" | "array-pattern"; elements: PatternElement[]; at: Position };

interface PatternElement {
  key: string | Expression;
  target: Pattern;
  fallback?: Expression;
  rest?: true;
}

export interface ParameterSyntax {
  target: Pattern;
  fallback?: Expression;
  rest?: true;
  /** Written with `?`. */
  optional?: true;
  /** Declared with an access modifier, so it also becomes a field. */
  isField?: true | "private";
  type?: TypeSyntax;
  decorators?: DecoratorSyntax[];
  at: Position;
}

export interface BodyParts {
  text: string;
  names: RecordedNames;
}

/** Most block bodies are never evaluated, so they stay text until `statementsOf` is asked for one. */
export interface DeferredBody {
  kind: "deferred";
  /** For `readBody` alone. The cache puts a function here, which decodes a part and notes that it was read. */
  parts: BodyParts | ((part: keyof BodyParts) => unknown);
  at: Position;
}

export interface FunctionSyntax {
  kind: "function";
  name?: string;
  parameters: ParameterSyntax[];
  body: Expression | DeferredBody;
  arrow?: true;
  async?: true;
  generator?: true;
  /** It may name `arguments`. */
  readsArguments?: true;
  at: Position;
}

export interface DecoratorSyntax {
  expression: Expression;
  at: Position;
}

export interface ClassMemberSyntax {
  role: "constructor" | "field" | "method" | "getter" | "setter" | "static-block";
  name: string;
  static?: true;
  /** Hidden from other classes: `private`, `protected` or `#name`. */
  private?: true;
  /** A field's initialiser, or the member's function. */
  value?: Expression;
  /** A field's type, or a method's return type. */
  type?: TypeSyntax;
  decorators?: DecoratorSyntax[];
  at: Position;
}

export interface ClassSyntax {
  kind: "class";
  name?: string;
  abstract?: true;
  typeParameters?: string[];
  base?: Expression;
  /** The types after `extends` and `implements`. */
  supertypes: TypeSyntax[];
  members: ClassMemberSyntax[];
  decorators: DecoratorSyntax[];
  at: Position;
}

export type TypeSyntax =
  | TypeReference
  | { kind: "array-type"; element: TypeSyntax }
  | { kind: "nullable-type"; type: TypeSyntax }
  | { kind: "import-type"; specifier: string; name: string[]; typeArguments: TypeSyntax[] }
  /** `text` is kept for a keyword or a string literal within a type argument, where it tells types apart. */
  | { kind: "other-type"; text?: string; union?: TypeSyntax[] };

export interface TypeReference {
  kind: "type-reference";
  /** `a.b.C` is `["a", "b", "C"]`. */
  name: string[];
  typeArguments: TypeSyntax[];
  at: Position;
}

export type Statement =
  | { kind: "declare"; target: Pattern; value?: Expression; hoisted?: true; functionScoped?: true; at: Position }
  | EnumSyntax
  | { kind: "namespace"; name: string; body: Statement[]; at: Position }
  | { kind: "evaluate"; value: Expression }
  | { kind: "return"; value?: Expression }
  | { kind: "throw" | "break" | "continue" }
  | { kind: "block"; body: Statement[] }
  | { kind: "if"; test: Expression; whenTrue: Statement[]; whenFalse: Statement[]; at: Position }
  | { kind: "for-each"; target: Pattern; over: Expression; keys?: true; body: Statement[]; at: Position }
  | { kind: "loop"; test?: Expression; testsAfter?: true; step?: Expression; body: Statement[]; at: Position }
  | { kind: "switch"; value: Expression; clauses: SwitchClause[]; at: Position }
  | { kind: "try"; body: Statement[]; handler?: CatchClause; after: Statement[]; at: Position };

export interface CatchClause {
  target?: Pattern;
  body: Statement[];
  /** The `catch` block throws or exits, so the code does not recover from the error. */
  givesUp?: true;
}

export interface EnumSyntax {
  kind: "enum";
  name: string;
  members: { name: string; value?: Expression }[];
  at: Position;
}

interface SwitchClause {
  test?: Expression;
  body: Statement[];
}
