import type { Site } from "../../../base/site.js";
import { methodOf } from "../../../creation/member-accesses.js";
import { mayLeave, statementsOf } from "../../../facts/function-body.js";
import { namesIn } from "../../../facts/function-names.js";
import type {
  CallSyntax,
  Expression,
  FunctionSyntax,
  MemberSyntax,
  Pattern,
  Statement,
} from "../../../facts/syntax.js";
import type { SyntaxNode } from "../../../facts/walk.js";
import { is, lineageOf, type ClassValue } from "../../../interpreter/index.js";
import type { ContextlessCall } from "../../../wiring/wrong-objects.js";
import { apiName, CORE } from "../metadata.js";
import type { Callees, PlacedFunction, LexicalPlace } from "./callees.js";
import { needOf, RUNS_AT_ONCE, RUNS_LATER } from "./context-api.js";

/** Code that runs in its caller's context: a function, the construction of a class, or the top of a file. */
export interface Routine {
  /** Undefined for a callback. */
  name?: string;
  /** The class or top-level name that holds it. */
  owner: string;
  self?: ClassValue;
  calls: Call[];
  /** The functions that surely run, and whose failure rejects the routine's own promise. */
  awaits?: PlacedFunction[];
}

export interface Call {
  name: string;
  site: Site;
  /** The code that is called, unless it is a function of Angular's that needs a context. */
  target?: SyntaxNode;
  need?: Pick<ContextlessCall, "token" | "option">;
  argumentCount: number;
  /** Where the context ends before the call is made, if it does. It is asked only of a call that needs a context. */
  lostAt: () => ContextlessCall["place"] | undefined;
  /** The call is made whenever its routine runs, and its error leaves the routine. */
  isSure: boolean;
  /** A parameter or local variable decides whether it is made, so a caller may know to avoid it. */
  dependsOnCaller: boolean;
  /** The call is in the default of the parameter at this position. */
  defaultOf?: number;
}

/** How the code at one point is reached from the start of its routine. */
interface Way {
  /** The tests that it has passed. */
  tests: Expression[];
  isSure: boolean;
  /** The last `await` that may have come before. */
  awaited?: { site: Site; isSure: boolean };
  /** Set in a `try` that began with the same `awaited`, which is how code asks whether it has a context. */
  isProbing?: boolean;
  defaultOf?: number;
}

/** The state that all the call readers of one program share. */
export interface CallReading {
  callees: Callees;
  routines: Map<SyntaxNode, Routine>;
  interceptors: Set<FunctionSyntax>;
}

/** Lists the calls of one routine in the order in which they run. Each function within becomes a routine too. */
export class CallReader {
  #way: Way = { tests: [], isSure: true };
  readonly #awaited = new Set<CallSyntax>();
  readonly #assigned = new Set<string>();
  readonly #found: { call: Call; tests: Expression[] }[] = [];

  constructor(
    private readonly reading: CallReading,
    private readonly routine: Routine,
    private readonly around: LexicalPlace,
  ) {}

  /** Reads a function's parameters and body, or else some other code, and adds its calls to the routine. */
  read(code: SyntaxNode): void {
    if (code.kind === "function") this.#readFunction(code);
    else this.#visit(code);
    for (const { call, tests } of this.#found) {
      const names = tests.map((test) => namesIn(test, this.#file));
      const isTested = (name: string): boolean =>
        names.some(({ free, members }) => free.has(name) || members.has(name));
      // Code that sets what it tests runs once, and its first caller may have a context.
      if ([...this.#assigned].some(isTested) && !call.lostAt()) continue;
      call.dependsOnCaller = names.some(({ free }) => [...free].some((name) => this.around.locals.has(name)));
      this.routine.calls.push(call);
    }
  }

  get #file(): string {
    return this.around.scope.file.source.path;
  }

  #readFunction(syntax: FunctionSyntax): void {
    for (const [index, { target, fallback, type }] of syntax.parameters.entries()) {
      const sendsRequest = index === 1 && this.reading.interceptors.has(syntax);
      this.#declare(target, { value: fallback, type, sendsRequest });
      this.#way.defaultOf = index;
      this.#visit(fallback);
    }
    this.#way.defaultOf = undefined;
    this.#visitBlock(statementsOf(syntax, this.#file));
  }

  #declare(target: Pattern, local = {}): void {
    if (typeof target === "string") this.around.locals.set(target, local);
    else for (const element of target.elements) this.#declare(element.target);
  }

  #visitBlock(statements: Statement[]): void {
    for (const each of statements) if (each.kind === "declare") this.#declare(each.target, { value: each.value });
    for (const each of statements) this.#visit(each);
  }

  #visit(node: SyntaxNode | undefined, name?: string): void {
    if (!node) return;
    switch (node.kind) {
      case "class":
        return;
      case "function":
        return this.#readInner(node, name);
      case "call":
      case "new":
        return this.#visitCall(node);
      case "member":
        return this.#visitMember(node);
      case "return":
        return this.#visitAwaited(node.value);
      case "await":
        this.#visitAwaited(node.value);
        this.#way.awaited = { site: this.around.scope.site(node.at), isSure: this.#way.isSure };
        this.#way.isProbing = false;
        return;
      case "declare":
        return this.#visit(node.value, typeof node.target === "string" ? node.target : undefined);
      case "object":
        return node.properties.forEach(({ key, value }) =>
          this.#visit(value, typeof key === "string" ? key : undefined),
        );
      case "assign":
        if (node.target.kind === "name") this.#assigned.add(node.target.name);
        if (node.target.kind === "member" && typeof node.target.key === "string") this.#assigned.add(node.target.key);
        return this.#visit(node.value);
      case "binary":
        this.#visit(node.left);
        if (!/^(?:&&|\|\||\?\?)$/.test(node.operator)) return this.#visit(node.right);
        return this.#visitBranches(node.left, [[{ kind: "evaluate", value: node.right }]]);
      case "conditional":
        this.#visit(node.test);
        return this.#visitBranches(
          node.test,
          [node.whenTrue, node.whenFalse].map((value) => [{ kind: "evaluate", value }]),
        );
      case "if":
        this.#visit(node.test);
        return this.#visitBranches(node.test, [node.whenTrue, node.whenFalse]);
      case "switch":
        this.#visit(node.value);
        return this.#visitBranches(
          node.value,
          node.clauses.map(({ body }) => body),
        );
      case "for-each":
        this.#declare(node.target);
        this.#visit(node.over);
        return this.#visitBranches(undefined, [node.body]);
      case "loop":
        return this.#visitBranches(node.test, [node.body]);
      case "try":
        return this.#visitTry(node);
      case "block":
        return this.#visitBlock(node.body);
      default:
        return partsOf(node).forEach((part) => this.#visit(part));
    }
  }

  #visitMember(node: MemberSyntax): void {
    const { object, key, at } = node;
    this.#visit(object);
    if (typeof key !== "string") return this.#visit(key);
    const target = this.reading.callees.getterAt(node, this.around);
    if (target) this.#add({ name: key, site: this.around.scope.site(at), target, argumentCount: 0 });
  }

  /** A rejection passes through each `then` that has no handler for it. */
  #visitAwaited(promise: Expression | undefined): void {
    for (let next = promise; next?.kind === "call";) {
      const { callee, args } = next;
      const isThen = callee.kind === "member" && callee.key === "then";
      if (isThen && args.length > 1) break;
      this.#awaited.add(next);
      next = isThen ? callee.object : undefined;
    }
    this.#visit(promise);
  }

  /** A branch that ends the routine leaves its `await` behind, and makes the code after it depend on the test. */
  #visitBranches(test: Expression | undefined, branches: Statement[][]): void {
    const before = this.#way;
    const after = { ...before };
    const tests = test ? [...before.tests, test] : before.tests;
    for (const body of branches) {
      this.#way = { ...before, tests, isSure: false };
      this.#visitBlock(body);
      const doesLeave = /^(?:return|throw)$/.test(body.at(-1)?.kind ?? "");
      if (!doesLeave) after.awaited ??= this.#way.awaited;
      if (mayLeave(body)) Object.assign(after, { tests: doesLeave ? tests : this.#way.tests, isSure: false });
    }
    this.#way = after;
  }

  #visitTry({ body, handler, after }: Statement & { kind: "try" }): void {
    const { isProbing } = this.#way;
    if (handler) this.#way = { ...this.#way, isSure: false, isProbing: !this.#way.awaited };
    this.#visitBlock(body);
    this.#way.isProbing = isProbing && !this.#way.awaited;
    if (handler) this.#visitBranches(undefined, [handler.body]);
    this.#visitBlock(after);
  }

  #readInner(syntax: FunctionSyntax, name = syntax.name): void {
    const { reading, routine, around } = this;
    if (reading.routines.has(syntax)) return;
    const inner = { name, owner: routine.owner, self: routine.self, calls: [] };
    reading.routines.set(syntax, inner);
    const self = syntax.arrow ? around.self : undefined;
    new CallReader(reading, inner, { scope: around.scope, self, locals: new Map(around.locals) }).read(syntax);
  }

  #visitCall(node: CallSyntax): void {
    const { callees } = this.reading;
    const { callee, args } = node;
    this.#visit(callee);
    for (const argument of args) this.#visit(argument);
    const value = callees.valueOf(callee, this.around);
    const name = callee.kind === "name" ? callee.name : (methodOf(node) ?? "");
    const call = { name, site: this.around.scope.site(node.at), argumentCount: args.length };
    const api = apiName(value) ?? "";
    const need = needOf(api, node);
    const token = api === `${CORE}#inject` && args[0]?.kind === "name" ? args[0].name : undefined;
    if (need) this.#add({ ...call, need: { ...need, token } });
    if (node.kind === "new" && is(value, "class"))
      for (const { syntax } of lineageOf(value)) this.#add({ ...call, name: `new ${name}`, target: syntax });
    const called = node.kind === "call" && !api ? callees.functionAt(callee, this.around) : undefined;
    if (called) this.#add({ ...call, target: called.syntax });
    else this.#addCallbacks(node, call, api);
    const overrides = callees.overridesOf(callee, this.around);
    for (const target of overrides) this.#add({ ...call, target }, undefined, false);
    if (!this.#awaited.has(node) || !this.#way.isSure || node.optional || overrides.length > 0) return;
    const awaited = called ?? (name === "then" && args[0] ? callees.functionAt(args[0], this.around) : undefined);
    if (awaited) (this.routine.awaits ??= []).push(awaited);
  }

  /** A callback that is handed to any other function may get a context from that function, so it is left out. */
  #addCallbacks(node: CallSyntax, call: Pick<Call, "name" | "site">, api: string): void {
    const { name, site } = call;
    const { callee, args } = node;
    const isMethod = callee.kind === "member";
    const isGlobal = !isMethod && !this.around.locals.has(name) && !api.startsWith("@");
    const lost = { kind: "callback", name, site } as const;
    const runsLater = isMethod ? RUNS_LATER.methods.test(name) : isGlobal && RUNS_LATER.globals.test(name);
    if (runsLater || RUNS_LATER.api.test(api)) return this.#addEach(args, call, () => lost);
    if (RUNS_AT_ONCE.api.test(api) || (isMethod ? RUNS_AT_ONCE.methods.test(name) : name === "Promise"))
      return this.#addEach(args, call);
    if (callee.kind !== "member") return;
    const { callees } = this.reading;
    if (name === "subscribe") {
      const observers = args.flatMap((each) =>
        each.kind === "object" ? each.properties.map(({ value }) => value) : each,
      );
      this.#addEach(observers, call, () => (callees.emitsLate(callee.object, this.around) ? lost : undefined));
    }
    for (const [index, operator] of name === "pipe" ? args.entries() : []) {
      const made = operator.kind === "call" ? callees.valueOf(operator.callee, this.around) : undefined;
      if (operator.kind !== "call" || !is(made, "external") || made.package !== "rxjs") continue;
      const source = { ...node, args: args.slice(0, index) };
      const place = { ...lost, name: made.name, site: this.around.scope.site(operator.at) };
      this.#addEach(operator.args, place, () => (callees.emitsLate(source, this.around) ? place : undefined));
    }
  }

  #addEach(callbacks: Expression[], { site }: Pick<Call, "site">, lostAt?: Call["lostAt"]): void {
    for (const callback of callbacks) {
      const target = this.reading.callees.functionAt(callback, this.around)?.syntax;
      const name = callback.kind === "name" ? callback.name : "";
      if (target) this.#add({ name, site, target, argumentCount: Infinity }, lostAt, false);
    }
  }

  #add(call: Omit<Call, "lostAt" | "isSure" | "dependsOnCaller">, lostAt?: Call["lostAt"], isSure = true): void {
    const { awaited, tests, isProbing, defaultOf } = this.#way;
    if (isProbing && !lostAt) return;
    const afterAwait = awaited && ({ kind: "after-await", name: "await", site: awaited.site } as const);
    isSure &&= this.#way.isSure && awaited?.isSure !== false;
    const full = { ...call, defaultOf, isSure, dependsOnCaller: false, lostAt: () => lostAt?.() ?? afterAwait };
    this.#found.push({ call: full, tests });
  }
}

function partsOf(node: SyntaxNode): (Expression | undefined)[] {
  if (node.kind === "array") return node.items;
  if (node.kind === "template") return node.parts;
  if (node.kind === "unary") return [node.operand];
  return node.kind === "evaluate" || node.kind === "spread" ? [node.value] : [];
}
