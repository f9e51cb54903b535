import { assume } from "../../../base/assumptions.js";
import type { Site } from "../../../base/site.js";
import { refersTo } from "../../../creation/uncalled.js";
import { namesIn } from "../../../facts/function-names.js";
import type { CallSyntax, Expression, FunctionSyntax } from "../../../facts/syntax.js";
import { walk, type SyntaxNode } from "../../../facts/walk.js";
import {
  entriesAt,
  is,
  isUnreadable,
  ShadowScope,
  unknown,
  type LoadedFile,
  type NativeCall,
  type Scope,
  type Value,
} from "../../../interpreter/index.js";
import type { Builder } from "./builder.js";
import { onDemand } from "./phrases.js";
import type { TokenTarget } from "./points.js";

/** The call's arguments are evaluated at the top level of the file, so a local variable is not known. */
interface WrittenCall extends NativeCall {
  method: string;
}

interface Wanted {
  /** The methods to find on the container. */
  methods: readonly string[];
  isContainer: (value: Value) => boolean;
  /** The methods to find also on an object that is not known, such as a parameter, which may be a container. */
  onAnyObject?: readonly string[];
}

const LOCAL = unknown("it is a local variable");

/** Finds calls of a container's methods wherever they stand in the loaded files, even in code that was never run. */
export class WrittenCalls {
  readonly #searched = new Set<LoadedFile>();
  readonly #found: { scope: Scope; method: string; node: CallSyntax; within?: FunctionSyntax }[] = [];

  constructor(
    private readonly builder: Builder,
    private readonly wanted: Wanted,
  ) {}

  /** The calls whose first argument is known. `isWanted` is given that argument before the others are evaluated. */
  of(methods: readonly string[], isWanted: (first: Value) => boolean = () => true): WrittenCall[] {
    return this.builder.replay.withoutRecording(() => this.#evaluate(methods, isWanted));
  }

  /** Hands those calls to `register`, under the assumption that they run. */
  assumeRun(
    methods: readonly string[],
    isWanted: (first: Value) => boolean,
    register: (call: WrittenCall) => void,
  ): void {
    for (const call of this.of(methods, isWanted))
      this.builder.program.assuming(assume("unreached-registration", call.site), () => register(call));
  }

  /** The targets that the written calls of `methods` ask for, under the assumption that the calls run. */
  targetsOf(methods: readonly string[], find: (call: WrittenCall) => TokenTarget[] | undefined): TokenTarget[] {
    return this.of(methods).flatMap((call) => {
      const assumption = onDemand("unreached-request", call.site);
      return (find(call) ?? []).map(({ component }) => ({ component, assumption }));
    });
  }

  /** The calls of a method that stand in a function which nothing was seen to call. */
  placesOf(method: string): Site[] {
    return this.#found.flatMap((each) =>
      each.method === method && each.within && !this.builder.program.hasCalled(each.within)
        ? each.scope.site(each.node.at)
        : [],
    );
  }

  #evaluate(methods: readonly string[], isWanted: (first: Value) => boolean): WrittenCall[] {
    const { program } = this.builder;
    for (const file of program.files) if (file.state === "done") this.#search(file);
    return this.#found.flatMap(({ scope, method, node }) => {
      const [head, ...rest] = methods.includes(method) ? node.args : [];
      const first = head ? program.evaluate(head, scope) : LOCAL;
      if (isUnreadable(first) || !isWanted(first)) return [];
      const [args, site] = [[first, ...rest.map((each) => program.evaluate(each, scope))], scope.site(node.at)];
      return { method, entries: entriesAt(site, args), args, self: undefined, site };
    });
  }

  #search(file: LoadedFile): void {
    if (this.#searched.has(file)) return;
    this.#searched.add(file);
    for (const statement of file.source.facts.statements) this.#searchIn(statement, file.scope);
  }

  #searchIn(root: SyntaxNode, scope: Scope): void {
    walk(root, scope.file.source.path, (node) => {
      if (node.kind === "call") this.#consider(node, scope, root.kind === "function" ? root : undefined);
      if (node.kind !== "function" || node === root) return true;
      if (this.#mayHoldCall(node, scope)) this.#searchIn(node, withoutLocals(node, scope));
      return false;
    });
  }

  /** A body that cannot hold such a call is not parsed. */
  #mayHoldCall(syntax: FunctionSyntax, scope: Scope): boolean {
    const { methods, onAnyObject = [], isContainer } = this.wanted;
    const { members } = namesIn(syntax, scope.file.source.path);
    const names = (method: string): boolean => members.has(method);
    const callee = { kind: "function", syntax, scope } as const;
    return onAnyObject.some(names) || (methods.some(names) && refersTo(this.builder.program, callee, isContainer));
  }

  #consider(node: CallSyntax, scope: Scope, within?: FunctionSyntax): void {
    if (node.callee.kind !== "member" || typeof node.callee.key !== "string") return;
    const { key: method, object } = node.callee;
    const { methods, onAnyObject = [], isContainer } = this.wanted;
    if (!methods.includes(method) && !onAnyObject.includes(method)) return;
    const receiver = this.#receiver(object, scope);
    const isWanted = isContainer(receiver) || (onAnyObject.includes(method) && !is(receiver, "external"));
    if (isWanted) this.#found.push({ scope, method, node, within });
  }

  /** Only names and their members are evaluated, since a call may have effects. */
  #receiver(node: Expression, scope: Scope): Value {
    let root = node;
    while (root.kind === "member") root = root.object;
    return root.kind === "name" ? this.builder.program.evaluate(node, scope) : LOCAL;
  }
}

/** The scope within a function, where a name that the function declares is not known. */
function withoutLocals(syntax: FunctionSyntax, scope: Scope): Scope {
  const { free } = namesIn(syntax, scope.file.source.path);
  return new ShadowScope(scope, (name) => (free.has(name) ? undefined : LOCAL));
}
