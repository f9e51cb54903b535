import { memoize } from "../base/memoize.js";
import type { Site } from "../base/site.js";
import { statementsOf } from "../facts/function-body.js";
import { namesIn } from "../facts/function-names.js";
import type { ClassMemberSyntax, Expression } from "../facts/syntax.js";
import { walk, type SyntaxNode } from "../facts/walk.js";
import { constructorOf, foreignBaseOf, functionOf, lineageOf, siteInClass } from "../interpreter/values/classes.js";
import { is, type ClassValue } from "../interpreter/values/value.js";
import { accessesIn, isThis, type Access } from "./member-accesses.js";

/** The fields of an object's own state that a use of it touches. */
interface StateUse {
  reads: Set<string>;
  writes: Set<string>;
  /** The counters that it advances and reads. */
  counts: Set<string>;
  /** The fields that it adds an entry or a number to. */
  grows: Set<string>;
}

interface Member {
  syntax: ClassMemberSyntax;
  owner: ClassValue;
}

/** The classes and functions of JavaScript, RxJS, Node and signals whose result is there to be changed. */
const MAKES_STORE = /^(?:(?:Weak)?(?:Map|Set)|Array|(?:Behavior|Replay)?Subject|EventEmitter|signal)$/;
/** A class that extends one of these keeps its listeners in that base. */
const CHANNELS = /^(?:(?:Behavior|Replay)?Subject|EventEmitter2?)$/;
const SENDS = ["emit", "next"];

/**
 * The state that an instance keeps in its own fields, and how each member uses that state. An injected object is no
 * part of it, since two instances share what they are given. Only the methods that are asked about are parsed.
 */
export class ObjectState {
  /** The fields that may hold state, each with whether it starts as a collection, a subject or a signal. */
  readonly #fields = new Map<string, boolean>();
  /** The members by name. A getter and its setter share a name, as do a method and its overridden versions. */
  readonly #members = new Map<string, Member[]>();
  readonly #accesses = new Map<SyntaxNode, Access[]>();
  /** The name of its base class, if that is an emitter or a subject. Such a base counts as one field. */
  readonly #channel?: string;
  #filledUnasked?: Set<string>;

  /** `hooks` are the methods that the container calls on each instance. */
  constructor(
    private readonly owner: ClassValue,
    private readonly hooks: string[] = [],
  ) {
    const base = foreignBaseOf(owner);
    if (is(base, "external") && CHANNELS.test(base.name)) this.#channel = base.name;
    for (const each of lineageOf(owner))
      for (const syntax of each.syntax.members)
        if (!syntax.static) memoize(this.#members, syntax.name, () => []).push({ syntax, owner: each });
    for (const [name, [first]] of this.#members) {
      const { role, decorators, value } = first!.syntax;
      if (role !== "field" || decorators || value?.kind === "function") continue;
      const initial = value ?? this.#assignedByConstructor(name);
      const startsAsStore = !!initial && isStore(initial, first!.owner);
      if (!initial || initial.kind === "literal" || startsAsStore) this.#fields.set(name, startsAsStore);
    }
  }

  /** The public collections that start empty and that the class's own code never names, so that only the holders can fill them. */
  get openFields(): string[] {
    const isNamed = (field: string): boolean => this.#naming(field, true).length > 0;
    return [...this.#fields.keys()].filter((field) => {
      const { value, private: isPrivate } = this.#members.get(field)![0]!.syntax;
      return !isPrivate && !!value && this.#fields.get(field) && isEmpty(value) && !isNamed(field);
    });
  }

  has(member: string): boolean {
    return this.#members.has(member);
  }

  isPublic(member: string): boolean {
    return !this.#members.get(member)?.[0]!.syntax.private;
  }

  siteOf(field: string): Site {
    const { owner, syntax } = this.#members.get(field)![0]!;
    return siteInClass(owner, syntax);
  }

  /** The public fields, the methods that write a field, and the members that name such a method. */
  membersThatMayWrite(): string[] {
    const fields = [...this.#fields.keys()];
    const writers = new Set(this.#channel ? SENDS : []);
    for (const method of fields.flatMap((field) => this.#naming(field))) {
      const own = this.#accessesOfMember(method).filter(({ member }) => this.#fields.has(member));
      if (this.sharedUseBy(own).writes.size > 0) writers.add(method.syntax.name);
    }
    for (const name of writers) for (const { syntax } of this.#naming(name)) writers.add(syntax.name);
    return [...fields, ...writers].filter((name) => this.isPublic(name));
  }

  /** The effect of a holder's accesses, without its writes to the fields that each instance fills for itself. */
  sharedUseBy(accesses: Pick<Access, "kind" | "member">[]): StateUse {
    const use = this.#useBy(accesses);
    for (const field of use.writes) {
      if (!(this.#filledUnasked ??= this.#fieldsFilledUnasked()).has(field)) continue;
      use.writes.delete(field);
      use.counts.delete(field);
    }
    return use;
  }

  /** The effect of some accesses to the object, with that of every method which they lead to. */
  #useBy(accesses: Pick<Access, "kind" | "member">[]): StateUse {
    const use: StateUse = { reads: new Set(), writes: new Set(), counts: new Set(), grows: new Set() };
    const followed = new Set<string>();
    const pending = [...accesses];
    for (const access of pending) {
      const { member } = access;
      if (this.#fields.has(member)) this.#note(access, use);
      else if (this.#channel && access.kind === "call" && !this.has(member))
        (SENDS.includes(member) ? use.writes : use.reads).add(this.#channel);
      else if (followed.size < followed.add(member).size)
        for (const each of this.#members.get(member) ?? []) pending.push(...this.#accessesOfMember(each));
    }
    for (const field of use.counts) if (!use.reads.has(field)) use.counts.delete(field);
    return use;
  }

  /** The use that all its methods make together, but for the constructor. */
  useByMethods(): StateUse {
    const methods = [...this.#fields.keys()].flatMap((field) => this.#naming(field));
    return this.#useBy(methods.map(({ syntax }) => ({ kind: "call", member: syntax.name })));
  }

  /** The fields that each instance fills for itself: in a hook, in a decorated method, or by work that it starts. */
  #fieldsFilledUnasked(): Set<string> {
    const accesses = [...this.#members.values()]
      .flat()
      .flatMap(({ syntax, owner }): Pick<Access, "kind" | "member">[] => {
        const { role, name, value, decorators } = syntax;
        if (role === "method" && (decorators || this.hooks.includes(name))) return [{ kind: "call", member: name }];
        if (!value || (role !== "constructor" && (role !== "field" || value.kind === "function"))) return [];
        const { file } = owner.site;
        const callbacks: Expression[] = [];
        walk(value, file, (node) => node === value || node.kind !== "function" || !callbacks.push(node));
        const calls = this.#accessesOf(value, file).filter(({ member }) => !this.#fields.has(member));
        return [...calls, ...callbacks.flatMap((callback) => this.#accessesOf(callback, file))];
      });
    return this.#useBy(accesses).writes;
  }

  #note({ kind, member }: Pick<Access, "kind" | "member">, { reads, writes, counts, grows }: StateUse): void {
    // Whatever else a field holds may be shared, as an injected object is.
    const isChange = (kind === "change" || kind === "grow") && this.#fields.get(member);
    const isCount = kind === "count" || kind === "draw";
    const isAssigned = kind === "assign" || kind === "append";
    if (isChange || isCount || isAssigned) writes.add(member);
    if (!isChange && kind !== "count" && !isAssigned) reads.add(member);
    if (isCount) counts.add(member);
    if (isCount || kind === "append" || (isChange && kind === "grow")) grows.add(member);
  }

  /** The methods, accessors and computed fields that name a field, and with `inConstructors` the constructors too. */
  #naming(field: string, inConstructors = false): Member[] {
    return [...this.#members.values()]
      .flat()
      .filter(
        ({ syntax: { role, value }, owner }) =>
          (inConstructors || role !== "constructor") && !!value && namesIn(value, owner.site.file).members.has(field),
      );
  }

  #accessesOfMember({ syntax: { value, role }, owner }: Member): Access[] {
    return value && role !== "constructor" ? this.#accessesOf(value, owner.site.file) : [];
  }

  #accessesOf(code: SyntaxNode, file: string): Access[] {
    return memoize(this.#accesses, code, () => accessesIn(code, file, isThis));
  }

  #assignedByConstructor(field: string): Expression | undefined {
    for (const each of lineageOf(this.owner)) {
      const constructor = functionOf(constructorOf(each));
      for (const statement of constructor ? statementsOf(constructor, each.site.file) : []) {
        const done = statement.kind === "evaluate" ? statement.value : undefined;
        if (done?.kind === "assign" && done.target.kind === "member" && done.target.key === field)
          return isStore(done.value, each) ? done.value : undefined;
      }
    }
    return undefined;
  }
}

function isStore(node: Expression, { scope }: ClassValue): boolean {
  if (node.kind === "array" || node.kind === "object") return true;
  if ((node.kind !== "new" && node.kind !== "call") || node.callee.kind !== "name") return false;
  return MAKES_STORE.test(scope.file.source.originalName(node.callee) ?? "");
}

function isEmpty(store: Expression): boolean {
  return store.kind === "array" ? store.items.length === 0 : store.kind === "new" && store.args.length === 0;
}
