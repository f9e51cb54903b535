import { LIMITS } from "../../../base/limits.js";
import { memoize } from "../../../base/memoize.js";
import { methodOf } from "../../../creation/member-accesses.js";
import { statementsOf } from "../../../facts/function-body.js";
import type { Expression, FunctionSyntax, MemberSyntax, TypeSyntax } from "../../../facts/syntax.js";
import {
  findMember,
  foreignBaseOf,
  functionOf,
  intendedValue,
  is,
  lineageOf,
  parametersOf,
  propertyEntry,
  type ClassValue,
  type Program,
  type Scope,
  type Value,
} from "../../../interpreter/index.js";
import { apiName, COMMON, CORE } from "../metadata.js";

/** A variable or parameter of the function that is being read, or of one around it. */
interface Local {
  value?: Expression;
  type?: TypeSyntax;
  /** The name is the parameter by which an interceptor sends its request on. */
  sendsRequest?: boolean;
}

/** Where an expression stands. */
export interface LexicalPlace {
  scope: Scope;
  /** The class that `this` is an instance of. */
  self?: ClassValue;
  locals: Map<string, Local>;
}

/** A function, with where it stands. */
export type PlacedFunction = LexicalPlace & { syntax: FunctionSyntax };

const LATE_SOURCES = /^(?:rxjs#(?:timer|interval|fromEvent|Subject)|@angular\/core#(?:toObservable|EventEmitter))$/;
const DELAYS = /^rxjs#(?:delay|debounceTime|auditTime|sampleTime|observeOn)$/;
const SENDERS = [`${COMMON}#HttpClient`, `${COMMON}#HttpHandler`];

/** Tells what a call leads to, from declarations and types alone. It runs no code. */
export class Callees {
  readonly #heirs = new Map<ClassValue, ClassValue[]>();

  constructor(private readonly program: Program) {}

  /** The value of a name from outside the function, or of a member of such a namespace or object. */
  valueOf(node: Expression, around: LexicalPlace): Value {
    if (node.kind === "name")
      return around.locals.has(node.name) ? undefined : intendedValue(this.program.peek(node.name, around.scope));
    if (node.kind !== "member" || typeof node.key !== "string") return undefined;
    const holder = this.valueOf(node.object, around);
    const isNamespace = is(holder, "namespace") || (is(holder, "external") && holder.name === "");
    return isNamespace
      ? intendedValue(this.program.member(holder, node.key, around.scope.site(node.at)))
      : propertyEntry(holder, node.key)?.value;
  }

  /** The methods of subclasses that a call of `this.name()` may run in place of its own class's. */
  overridesOf(callee: Expression, { self }: LexicalPlace): FunctionSyntax[] {
    if (callee.kind !== "member" || callee.object.kind !== "this" || !self) return [];
    const heirs = memoize(this.#heirs, self, () =>
      this.program.classes.filter((each) => each.base && each !== self && lineageOf(each).includes(self)),
    );
    return heirs.flatMap(
      ({ syntax }) => functionOf(syntax.members.find((each) => each.name === callee.key && !each.static)) ?? [],
    );
  }

  /** The getter of its own class that an expression runs. */
  getterAt({ object, key }: MemberSyntax, { self }: LexicalPlace): FunctionSyntax | undefined {
    if (object.kind !== "this" || !self) return undefined;
    return functionOf(findMember(self, ({ name, role }) => name === key && role === "getter")?.member);
  }

  /** The user's function that an expression gives. */
  functionAt(node: Expression, around: LexicalPlace): PlacedFunction | undefined {
    const written = node.kind === "name" ? (around.locals.get(node.name)?.value ?? node) : node;
    if (written.kind === "function") return { ...around, syntax: written };
    const bound = written.kind === "call" && methodOf(written) === "bind" ? written.callee : undefined;
    if (bound?.kind === "member" && bound.object.kind === "member") return this.functionAt(bound.object, around);
    const value = this.valueOf(written, around);
    if (is(value, "function")) return { syntax: value.syntax, scope: value.scope, locals: new Map() };
    if (written.kind !== "member" || typeof written.key !== "string") return undefined;
    const { key, object } = written;
    const named = this.valueOf(object, around);
    const owner = is(named, "class") ? named : this.#classOf(object, around, 0);
    const found = is(owner, "class")
      ? findMember(owner, (member) => member.name === key && !!member.static === (owner === named))
      : undefined;
    const syntax = functionOf(found?.member);
    if (found && syntax) return { syntax, scope: found.owner.scope, self: found.owner, locals: new Map() };
    return methodOfStore(is(owner, "class") ? foreignBaseOf(owner) : owner, key);
  }

  /** Whether an observable surely has no value for a subscriber before `subscribe` has returned. */
  emitsLate(node: Expression | undefined, around: LexicalPlace, depth = 0): boolean {
    if (!node || depth > LIMITS.nesting.most) return false;
    const isLate = (inner: Expression | undefined, where = around): boolean => this.emitsLate(inner, where, depth + 1);
    if (node.kind === "name") return isLate(around.locals.get(node.name)?.value);
    if (node.kind === "member") {
      const field = this.#fieldAt(node, around, depth);
      return field ? isLate(field.value, field.around) : false;
    }
    if (node.kind !== "call" && node.kind !== "new") return false;
    const { callee, args } = node;
    if (callee.kind === "name" && around.locals.get(callee.name)?.sendsRequest) return true;
    if (LATE_SOURCES.test(apiName(this.valueOf(callee, around)) ?? "")) return true;
    if (apiName(this.valueOf(callee, around)) === "rxjs#from") return this.#isPromise(args[0], around);
    if (callee.kind === "member" && /^(?:pipe|asObservable)$/.test(methodOf(node) ?? "")) {
      const operators = args.map((each) => (each.kind === "call" && apiName(this.valueOf(each.callee, around))) || "");
      if (operators.some((name) => /^(?:|rxjs#(?:startWith|shareReplay|merge\w*With))$/.test(name))) return false;
      return operators.some((name) => DELAYS.test(name)) || isLate(callee.object);
    }
    if (callee.kind === "member" && SENDERS.includes(apiName(this.#classOf(callee.object, around, depth)) ?? ""))
      return true;
    const called = this.functionAt(callee, around);
    if (!called) return false;
    const statements = statementsOf(called.syntax, called.scope.file.source.path);
    const [only, another] = statements.filter(({ kind }) => kind !== "declare" && kind !== "evaluate");
    return only?.kind === "return" && !another && isLate(only.value, called);
  }

  #isPromise(node: Expression | undefined, around: LexicalPlace): boolean {
    if (node?.kind !== "call" && node?.kind !== "new") return node?.kind === "import";
    const { callee } = node;
    const root = callee.kind === "member" ? callee.object : callee;
    const called = this.functionAt(callee, around)?.syntax;
    if (called) return !!called.async;
    return methodOf(node) === "then" || (root.kind === "name" && /^(?:Promise|fetch)$/.test(root.name));
  }

  /** The class or token of the object that an expression gives. */
  #classOf(node: Expression, around: LexicalPlace, depth: number): Value {
    if (depth > LIMITS.nesting.most) return undefined;
    if (node.kind === "this") return around.self;
    if (node.kind === "super") return intendedValue(around.self?.base);
    if (node.kind === "new") return this.valueOf(node.callee, around);
    if (node.kind === "call") {
      const isInject = apiName(this.valueOf(node.callee, around)) === `${CORE}#inject`;
      return isInject && node.args[0] ? this.valueOf(node.args[0], around) : undefined;
    }
    const declared =
      node.kind === "name" ? { ...around.locals.get(node.name), around } : this.#fieldAt(node, around, depth);
    if (!declared) return undefined;
    const { value, type } = declared;
    const named = type?.kind === "type-reference" ? this.program.peek(type.name[0]!, declared.around.scope) : undefined;
    return (value && this.#classOf(value, declared.around, depth + 1)) ?? intendedValue(named);
  }

  #fieldAt(node: Expression, around: LexicalPlace, depth: number): (Local & { around: LexicalPlace }) | undefined {
    const holder = node.kind === "member" ? this.#classOf(node.object, around, depth + 1) : undefined;
    if (node.kind !== "member" || !is(holder, "class")) return undefined;
    for (const self of lineageOf(holder)) {
      const field =
        self.syntax.members.find(({ name, role }) => name === node.key && role === "field") ??
        parametersOf(self)?.find(({ isField, target }) => isField && target === node.key);
      const value = field && "value" in field ? field.value : undefined;
      if (field) return { value, type: field.type, around: { scope: self.scope, self, locals: new Map() } };
    }
    return undefined;
  }
}

/** A method that one of a signal store's `withMethods` gives. */
function methodOfStore(store: Value, name: string): PlacedFunction | undefined {
  const features = new Set([store]);
  let method: PlacedFunction | undefined;
  for (const feature of features) {
    if (!is(feature, "external") || feature.package !== "@ngrx/signals") continue;
    const args = (feature.args ?? []).map(({ value }) => intendedValue(value));
    if (/^signalStore(?:Feature)?\(\)$/.test(feature.name)) for (const arg of args) features.add(arg);
    if (feature.name !== "withMethods()" || !is(args[0], "function")) continue;
    const { syntax, scope } = args[0];
    const last = statementsOf(syntax, scope.file.source.path).at(-1);
    const properties = last?.kind === "return" && last.value?.kind === "object" ? last.value.properties : [];
    const written = properties.find(({ key }) => key === name)?.value;
    if (written?.kind === "function") method = { syntax: written, scope, locals: new Map() };
  }
  return method;
}
