import { assume } from "../../base/assumptions.js";
import { isSameList } from "../../base/collections.js";
import { LIMITS } from "../../base/limits.js";
import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import { destructuredTargets } from "../../facts/destructuring.js";
import { statementsOf } from "../../facts/function-body.js";
import type {
  CallSyntax,
  ClassSyntax,
  Expression,
  FunctionSyntax,
  MemberSyntax,
  Pattern,
  PropertySyntax,
  Statement,
} from "../../facts/syntax.js";
import type { Target } from "../files/names.js";
import type { SourceFile } from "../files/source-file.js";
import type { Probe } from "../sharing/recording.js";
import { mapOptions, optionsOf } from "../values/choices.js";
import { constructorOf, functionOf, lineageOf } from "../values/classes.js";
import { LoadedFile } from "../values/loaded-file.js";
import { findProperty, inheritedProperty, isPropertyHolder, keyOf, type PropertyHolder } from "../values/properties.js";
import { newFrame, type Scope } from "../values/scope.js";
import {
  arrayOf,
  entriesAt,
  external,
  externalMember,
  is,
  isCompound,
  NOT_KNOWN,
  unknownWithin,
  type ClassValue,
  type EitherValue,
  type FunctionValue,
  type NativeFunction,
  type ObjectValue,
  type Value,
} from "../values/value.js";
import { isChangingMethod, isPlainObject, partsOf, type PossibleWrite } from "./open-places.js";
import {
  anyCompoundOf,
  anyPartOf,
  isCollection,
  leadAlike,
  leadsAnywhere,
  needsSearch,
  NOT_FOLLOWED,
  oneOf,
  onlyNamesValue,
} from "./search-values.js";
import type { InterpreterState } from "./state.js";

const SHALLOW_CALLS = 3;

/** Gives the write that stands for the code at a place, by default the place where the search began. */
type WriteAt = (site?: Site) => PossibleWrite;

interface Call {
  callee: FunctionValue;
  args: Value[];
  self: Value;
}

interface Visit {
  scope: Scope;
  self: Value;
  args: Value[];
  result: Value;
}

/**
 * Finds what code may write to, without running it. It takes every branch once, and follows names, members, arguments and
 * results to the values that they hold now. Only the variables and objects that the searched code itself makes are changed.
 */
export class WriteSearch {
  steps = 0;
  /** The variables, lists and objects that the searched code makes are made under this, which tells them from all others. */
  readonly #ifItRuns = assume("unfollowed-write");
  readonly #visits = new Map<FunctionSyntax, Visit[]>();
  readonly #active: FunctionSyntax[] = [];
  #files?: Map<SourceFile, Scope>;
  /** By key, the objects that the searched code stores on the global object, or on an object of a package. */
  #storedOutside?: Map<string, Value>;
  #storedObjects = 0;
  /** The calls that were met with no steps left. */
  readonly #skipped: Call[] = [];
  #stepsBefore: number;

  constructor(
    private readonly state: InterpreterState,
    private readonly writeAt: WriteAt,
    private mostSteps: number,
  ) {
    this.#stepsBefore = this.#allSteps;
  }

  /** The writes themselves are counted among the program's steps. */
  get #allSteps(): number {
    return this.steps + this.state.steps;
  }

  /** Deep calls get half of the steps, so that one large call does not hide the writes of the calls beside it. */
  #hasStepsLeft(): boolean {
    return this.#allSteps - this.#stepsBefore <= this.mostSteps / (this.#active.length < SHALLOW_CALLS ? 1 : 2);
  }

  /**
   * Gives each function that was skipped a brief search of its own, so that a large callback hides no write. A function
   * gets that once in an application, which keeps the cost in step with the size of the code.
   */
  skippedCalls(): void {
    this.mostSteps = LIMITS.briefWriteSearch.most;
    // The list grows as it is read.
    for (const { callee, args, self } of this.#skipped) {
      if (this.state.isKnownAs("skippedFunctions", callee.syntax)) continue;
      this.state.markAs("skippedFunctions", callee.syntax);
      this.#stepsBefore = this.#allSteps;
      this.#callFunction(callee, args, self);
    }
  }

  /** Searches statements that would run in `scope`, with `item` bound to the variable of their loop. */
  statements(statements: Statement[], scope: Scope, item?: { target: Pattern; value: Value }): void {
    const { self, home } = scope.frame;
    const inner = scope.child(newFrame(self, home));
    if (item) this.#bind(item.target, item.value, inner);
    this.#block(statements, inner);
  }

  /** Searches the top level of a file that has not loaded, and gives its variables. */
  file(source: SourceFile): Scope {
    const { state } = this;
    if (state.recording) state.sharedFiles?.noteRead(state, source, begunFileProbe(source));
    const known = begunFile(state, source)?.scope ?? this.#files?.get(source);
    if (known) return known;
    const { scope } = new LoadedFile(source, this.state.buildOf(source));
    (this.#files ??= new Map()).set(source, scope);
    if (this.#enter()) this.#run(source.facts.statements, scope);
    this.state.depth--;
    return scope;
  }

  /** Searches a call of a function. Each function is searched once for the same `this` and arguments. */
  call(callee: Value, args: Value[], self?: Value): Value {
    if (!isCompound(callee)) return NOT_FOLLOWED;
    switch (callee.kind) {
      case "function":
        if (this.#hasStepsLeft()) return this.#callFunction(callee, args, self);
        this.#skipped.push({ callee, args, self });
        return NOT_FOLLOWED;
      case "native":
        return this.#callNative(callee, args, self);
      case "either":
        return mapOptions(callee, (each) => this.call(each, args, self));
      default:
        return NOT_FOLLOWED;
    }
  }

  #callNative({ changes, wraps }: NativeFunction, args: Value[], self: Value): Value {
    if (changes) this.writeAt().byMethod(self, changes);
    if (!wraps) return NOT_FOLLOWED;
    const result = this.#enter() ? this.call(wraps.callee, args, wraps.self) : NOT_FOLLOWED;
    this.state.depth--;
    return result;
  }

  #callFunction(callee: FunctionValue, args: Value[], self: Value): Value {
    const { syntax, scope } = callee;
    const outermost = this.#active.indexOf(syntax);
    if (outermost !== this.#active.lastIndexOf(syntax)) return NOT_FOLLOWED;
    // One more level of a recursion stands for all below it.
    const given =
      outermost < 0 ? args : args.map((arg) => (is(arg, "function") ? arg : unknownWithin([arg], NOT_KNOWN)));
    const visits = memoize(this.#visits, syntax, () => []);
    for (const earlier of visits)
      if (earlier.scope === scope && leadAlike(earlier.self, self) && isSameList(earlier.args, given, leadAlike))
        return earlier.result;
    const visit: Visit = { scope, self, args: given, result: NOT_FOLLOWED };
    visits.push(visit);
    this.#active.push(syntax);
    visit.result = this.#body(callee, given, self);
    this.#active.pop();
    return visit.result;
  }

  /** Searches every function that a value is or holds, as code that may be called with `item` for each argument. */
  callbacksIn(handed: Value, item: Value = NOT_FOLLOWED, self?: Value): void {
    if (!needsSearch(handed)) return void this.steps++;
    const values = new Set<Value>().add(handed);
    // The set grows as it is read.
    for (const value of values) {
      this.steps++;
      if (is(value, "function") && onlyNamesValue(value.syntax)) continue;
      if (is(value, "function") || is(value, "native")) this.call(value, [item, item, item], self);
      else if (is(value, "array") || is(value, "either") || isPlainObject(value))
        for (const part of partsOf(value)) if (isCompound(part)) values.add(part);
      if (is(value, "object")) value.getters?.forEach((getter) => this.call(getter, [], value));
    }
  }

  #body({ syntax, scope: outer, home }: FunctionValue, args: Value[], self: Value): Value {
    const scope = outer.child(syntax.arrow ? newFrame(outer.frame.self, outer.frame.home) : newFrame(self, home));
    if (syntax.readsArguments) this.#bind("arguments", this.#list(args, scope.site(syntax.at)), scope);
    for (let index = 0; index < syntax.parameters.length; index++) {
      const { target, rest, fallback, isField, at } = syntax.parameters[index]!;
      const given = rest ? this.#list(args, scope.site(syntax.at)) : args[index];
      const value = given ?? (fallback ? this.#value(fallback, scope) : NOT_FOLLOWED);
      this.#bind(target, value, scope);
      if (isField && typeof target === "string") this.#setMember(self, target, value, scope.site(at));
    }
    this.#run(statementsOf(syntax, scope.file.source.path), scope);
    return oneOf(scope.frame.returns);
  }

  #block(statements: Statement[], scope: Scope): void {
    if (statements.length > 0) this.#run(statements, scope.child());
  }

  #run(statements: Statement[], scope: Scope): void {
    for (const each of statements) if (each.kind === "declare" && each.hoisted) this.#statement(each, scope);
    for (const each of statements) if (each.kind !== "declare" || !each.hoisted) this.#statement(each, scope);
  }

  #statement(node: Statement, scope: Scope): void {
    switch (node.kind) {
      case "declare":
        return this.#bind(node.target, node.value && this.#value(node.value, scope), scope);
      case "evaluate":
        return void this.#value(node.value, scope);
      case "return":
        return void scope.frame.returns.push(node.value && this.#value(node.value, scope));
      case "block":
      case "namespace":
        return this.#block(node.body, scope);
      case "if":
        this.#value(node.test, scope);
        this.#block(node.whenTrue, scope);
        return this.#block(node.whenFalse, scope);
      case "switch":
        this.#value(node.value, scope);
        for (const { body } of node.clauses) this.#block(body, scope);
        return;
      case "try":
        for (const part of [node.body, node.handler?.body ?? [], node.after]) this.#block(part, scope);
        return;
      case "loop":
        return this.#turns([node.test, node.step], node.body, scope);
      case "for-each": {
        const inner = scope.child();
        this.#bind(node.target, anyPartOf(this.#value(node.over, scope)), inner);
        return this.#turns([], node.body, inner);
      }
    }
  }

  /** A turn that stores an object in a variable is searched again, since the next turn may write to that object. */
  #turns(head: (Expression | undefined)[], body: Statement[], scope: Scope, isFirst = true): void {
    const before = this.#storedObjects;
    for (const node of head) if (node) this.#value(node, scope);
    this.#block(body, scope);
    if (isFirst && this.#storedObjects > before && this.#hasStepsLeft()) this.#turns(head, body, scope, false);
  }

  #bind(target: Pattern, value: Value, scope: Scope): void {
    if (typeof target === "string") return void scope.variables.set(target, { value, madeUnder: this.#ifItRuns });
    for (const { key, target: inner, rest, fallback } of target.elements) {
      const part = rest ? value : this.#member(value, typeof key === "string" ? key : undefined);
      this.#bind(inner, fallback ? oneOf([part, this.#value(fallback, scope)]) : part, scope);
    }
  }

  #list(items: Value[], site: Site): Value {
    return arrayOf(entriesAt(site, items), this.#ifItRuns);
  }

  #isOwn(value: Value): boolean {
    return (is(value, "object") || is(value, "array")) && value.madeUnder === this.#ifItRuns;
  }

  /** Counts a step and a level of nesting, and says whether the search may go on. */
  #enter(): boolean {
    this.steps++;
    return ++this.state.depth <= LIMITS.expressionDepth.most;
  }

  #value(node: Expression, scope: Scope): Value {
    const value = this.#enter() ? this.#valueByKind(node, scope) : NOT_FOLLOWED;
    this.state.depth--;
    return value;
  }

  #values(nodes: Expression[], scope: Scope): Value[] {
    const values: Value[] = [];
    for (const node of nodes) values.push(this.#value(node, scope));
    return values;
  }

  #valueByKind(node: Expression, scope: Scope): Value {
    switch (node.kind) {
      case "literal":
        return node.value;
      case "this":
      case "super":
        return scope.frame.self;
      case "name":
        return this.#name(node.name, scope);
      case "member":
        return this.#memberAt(node, this.#value(node.object, scope), scope);
      case "call":
      case "new":
        return this.#invocation(node, scope);
      case "array":
        return this.#list(this.#values(node.items, scope), scope.site(node.at));
      case "object":
        return this.#object(node.properties, scope);
      case "spread":
        return anyPartOf(this.#value(node.value, scope));
      case "await":
        return this.#value(node.value, scope);
      case "conditional":
        this.#value(node.test, scope);
        return oneOf([this.#value(node.whenTrue, scope), this.#value(node.whenFalse, scope)]);
      case "binary":
        return anyCompoundOf([this.#value(node.left, scope), this.#value(node.right, scope)]);
      case "unary": {
        const operand = this.#value(node.operand, scope);
        if (node.operator === "yield") scope.frame.returns.push(operand);
        return NOT_FOLLOWED;
      }
      case "template":
        return (this.#values(node.parts, scope), NOT_FOLLOWED);
      case "assign":
        return this.#assign(node.target, this.#value(node.value, scope), scope, scope.site(node.at), node.deletes);
      case "function":
        return { kind: "function", syntax: node, scope };
      case "class":
        return this.#class(node, scope);
      case "import":
      case "require":
        return this.#load(node.specifier, scope);
      case "opaque":
        return NOT_FOLLOWED;
    }
  }

  #name(name: string, scope: Scope): Value {
    const variable = scope.find(name);
    if (variable) return variable.value;
    const { source } = scope.file;
    const imported = source.imported.get(name);
    if (imported) return this.#exported(this.state.sources.names.imported(source, imported));
    if (source.values.has(name)) return NOT_FOLLOWED;
    return this.#orStoredOutside(name, this.state.externalWrites.read(undefined, name) ?? external("", name));
  }

  #orStoredOutside(key: string | undefined, value: Value): Value {
    const stored = key === undefined ? undefined : this.#storedOutside?.get(key);
    return stored ? oneOf([value, stored]) : value;
  }

  #exported(target: Target): Value {
    if (target.kind === "external") return external(target.package, target.name);
    if (target.kind === "unknown") return NOT_FOLLOWED;
    const { state } = this;
    if (state.recording)
      state.sharedFiles?.noteRead(
        state,
        `${target.file.path}#${"name" in target ? target.name : "*"}`,
        declarationProbe(target),
      );
    return declaredIn(state.files.get(target.file) ?? this.#files?.get(target.file)?.file, target);
  }

  #load(specifier: string, { file }: Scope): Value {
    const source = this.state.sources.fileOf(file.source.resolveSpecifier(specifier));
    return source ? this.file(source).file.namespace : NOT_FOLLOWED;
  }

  #key(key: string | Expression, scope: Scope): string | undefined {
    if (typeof key === "string") return key;
    const value = this.#value(key, scope);
    // A variable that holds a number now, such as a counter, may hold another by then.
    return key.kind === "literal" || is(value, "symbol") ? keyOf(value) : undefined;
  }

  #memberAt(node: MemberSyntax, holder: Value, scope: Scope): Value {
    const key = this.#key(node.key, scope);
    if (node.object.kind !== "super") return this.#member(holder, key);
    const base = scope.frame.home?.base;
    return (is(base, "class") && inheritedProperty(base, key ?? "", is(holder, "class"))?.value) || NOT_FOLLOWED;
  }

  #member(holder: Value, key: string | undefined): Value {
    if (holder === NOT_FOLLOWED || !isCompound(holder)) return NOT_FOLLOWED;
    if (holder.kind === "either") return this.#memberOfChoice(holder, key);
    if (holder.kind === "external") {
      const stored = this.state.externalWrites.read(holder, key ?? "");
      return this.#orStoredOutside(key, stored ?? externalMember(holder, key ?? "[]"));
    }
    if (key === undefined) return anyPartOf(holder);
    switch (holder.kind) {
      case "array":
      case "unknown":
        return anyPartOf(holder);
      case "namespace":
        return this.#exported(this.state.sources.names.exported(holder.file.source, key));
      case "function":
        return holder.properties?.get(key)?.value ?? NOT_FOLLOWED;
      case "object":
        return this.#property(holder, key) ?? (is(holder.rest, "unknown") ? holder.rest : NOT_FOLLOWED);
      case "class":
        return this.#property(holder, key) ?? NOT_FOLLOWED;
      default:
        return NOT_FOLLOWED;
    }
  }

  #memberOfChoice(holder: EitherValue, key: string | undefined): Value {
    return mapOptions(holder, (each) => this.#member(each, key));
  }

  #property(holder: PropertyHolder, key: string): Value {
    const property = findProperty(holder, key);
    return property?.getter ? this.call(property.getter, [], holder) : property?.value;
  }

  #object(properties: PropertySyntax[], scope: Scope): Value {
    const object: ObjectValue = { kind: "object", properties: new Map(), madeUnder: this.#ifItRuns };
    for (const { key, value: node, at } of properties) {
      const value = this.#value(node, scope);
      if (typeof key === "string") object.properties.set(key, { value, site: scope.site(at) });
      else if (is(value, "object")) value.properties.forEach((entry, name) => object.properties.set(name, entry));
    }
    return object;
  }

  #class({ decorators, members }: ClassSyntax, scope: Scope): Value {
    for (const { expression } of [...decorators, ...members.flatMap((member) => member.decorators ?? [])])
      this.call(this.#value(expression, scope), [NOT_FOLLOWED]);
    for (const { static: isStatic, role, value } of members) {
      if (value && isStatic && role === "field") this.#value(value, scope);
      // The instances of a class that is declared within a function are not traced, so any of its methods may run.
      else if (value && (role === "static-block" || this.#active.length > 0)) this.call(this.#value(value, scope), []);
    }
    return NOT_FOLLOWED;
  }

  #assign(target: Expression, value: Value, scope: Scope, site: Site, deletes = false): Value {
    if (target.kind === "name") {
      const variable = scope.find(target.name);
      const objects = optionsOf(value).filter((each) => is(each, "object") || is(each, "array"));
      this.#storedObjects += objects.length;
      if (variable?.madeUnder === this.#ifItRuns) variable.value = oneOf([variable.value, value]);
      else if (variable)
        this.writeAt(site).toVariable(
          variable,
          objects.filter((each) => !this.#isOwn(each)),
        );
    } else if (target.kind === "member") {
      this.#setMember(this.#value(target.object, scope), this.#key(target.key, scope), value, site, deletes);
    } else for (const part of destructuredTargets(target)) this.#assign(part, anyPartOf(value), scope, site);
    return value;
  }

  #setMember(holder: Value, key: string | undefined, value: Value, site: Site, deletes = false): void {
    for (const each of optionsOf(holder)) {
      const setter = key !== undefined && isPropertyHolder(each) ? findProperty(each, key)?.setter : undefined;
      if (setter) this.call(setter, [value], each);
      else if (is(each, "external") && key !== undefined && leadsAnywhere(value))
        (this.#storedOutside ??= new Map()).set(key, this.#orStoredOutside(key, value));
      else if (!this.#isOwn(each)) this.writeAt(site).toMember(each, key, deletes);
      else if (is(each, "object") && key !== undefined) each.properties.set(key, { value, site });
      else if (is(each, "object")) each.rest = unknownWithin([each.rest, value], NOT_KNOWN);
      else if (is(each, "array")) each.entries.push({ value, site });
    }
  }

  #invocation({ kind, callee: written, args: nodes, at }: CallSyntax, scope: Scope): Value {
    const member = written.kind === "member" ? written : undefined;
    const self = member && this.#value(member.object, scope);
    const key = typeof member?.key === "string" ? member.key : undefined;
    const callee = member ? this.#memberAt(member, self, scope) : this.#value(written, scope);
    const args = this.#values(nodes, scope);
    const site = scope.site(at);
    if (kind === "new" && is(callee, "class")) return this.#construct(callee, args);
    if (member && (key === "call" || key === "apply" || key === "bind") && !is(self, "object"))
      return this.#indirectCall(member.object, self, key, args, site);
    const result = this.call(callee, args, self);
    const isRead = is(callee, "either") ? callee.options.every(isFunction) : isFunction(callee);
    return isRead ? result : oneOf([result, this.#unread(callee, self, key, args, site)]);
  }

  /** `method.call(self, …)` and its like. The method may be one of a list, as in `[].push.apply(list, items)`. */
  #indirectCall(written: Expression, callee: Value, how: string, [self, ...args]: Value[], site: Site): Value {
    if (written.kind === "member" && typeof written.key === "string") this.writeAt(site).byMethod(self, written.key);
    const items = anyPartOf(args[0]);
    const result = this.call(callee, how === "apply" ? [items, items, items] : args, self);
    return how === "bind" ? callee : result;
  }

  #construct(owner: ClassValue, args: Value[]): Value {
    const instance: ObjectValue = {
      kind: "object",
      properties: new Map(),
      instanceOf: owner,
      madeUnder: this.#ifItRuns,
    };
    for (const home of lineageOf(owner)) {
      const syntax = functionOf(constructorOf(home));
      const scope = home.scope.child(newFrame(instance, home));
      for (const { role, name, value, static: isStatic } of this.#hasStepsLeft() ? home.syntax.members : [])
        if (role === "field" && value && !isStatic)
          this.#setMember(instance, name, this.#value(value, scope), home.site);
      if (syntax) this.call({ kind: "function", syntax, scope: home.scope, home }, args, instance);
    }
    return instance;
  }

  /** A call of a built-in, or of code that cannot be read. */
  #unread(callee: Value, self: Value, method: string | undefined, args: Value[], site: Site): Value {
    const [first] = args;
    if (is(callee, "external") && callee.package !== "" && this.state.api.isContainerApi?.(callee)) return NOT_FOLLOWED;
    if (is(callee, "external") && callee.package === "" && WRITES_TO_FIRST.test(callee.name)) {
      if (!this.#isOwn(first)) this.writeAt(site).toMember(first, undefined);
      return first;
    }
    if (isChangingMethod(method)) {
      if (is(self, "array") && this.#isOwn(self)) self.entries.push(...entriesAt(site, args));
      else this.writeAt(site).byMethod(self, method, method === "set" ? NOT_FOLLOWED : undefined);
    }
    const collections = isCollection(self) ? [self] : [];
    for (const arg of args) if (isCollection(arg)) collections.push(arg);
    const given = collections.length > 0 ? anyPartOf(oneOf(collections)) : NOT_FOLLOWED;
    for (const arg of args) this.callbacksIn(arg, given);
    // A global may give back its argument, as `Object.freeze` and `new Proxy` do.
    return is(callee, "external") && callee.package === "" && isCompound(first) ? oneOf([given, first]) : given;
  }
}

type OwnTarget = Extract<Target, { file: SourceFile }>;

/** The value of a file's declaration, whether or not the imports on the way to it have run. */
function declaredIn(file: LoadedFile | undefined, target: OwnTarget): Value {
  return (target.kind === "namespace" ? file?.namespace : file?.variable(target.name)?.value) ?? NOT_FOLLOWED;
}

function begunFile({ files }: InterpreterState, source: SourceFile): LoadedFile | undefined {
  const file = files.get(source);
  return file?.state === "unstarted" ? undefined : file;
}

function begunFileProbe(source: SourceFile): Probe {
  return (state) => begunFile(state, source)?.namespace;
}

function declarationProbe(target: OwnTarget): Probe {
  return ({ files }) => declaredIn(files.get(target.file), target);
}

const WRITES_TO_FIRST =
  /^(?:Object\.(?:assign|defineProperty|defineProperties)|Reflect\.(?:set|defineProperty|deleteProperty))$/;

function isFunction(value: Value): boolean {
  return is(value, "function");
}
