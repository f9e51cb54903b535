import type { CallSyntax, Expression } from "../../facts/syntax.js";
import { walk } from "../../facts/walk.js";
import { evaluateList } from "../../interpreter/evaluate/expressions.js";
import type { LoadedFile } from "../../interpreter/load/loaded-file.js";
import { is, type NativeCall, type Value } from "../../interpreter/values/value.js";
import type { Builder } from "./builder.js";
import { assume } from "../../base/assumptions.js";

/** Its arguments are evaluated at the top level of the file, so a local variable is not known. */
interface WrittenCall extends NativeCall {
  method: string;
}

/** Finds the calls of these methods on anything named like a container, wherever they stand in the loaded files. */
export class WrittenCalls {
  readonly #searched = new Set<LoadedFile>();
  readonly #found: { file: LoadedFile; method: string; node: CallSyntax }[] = [];
  readonly #mayBeWritten: RegExp;

  /** `unmistakable` methods count on any object, such as a wrapper of the user's own. */
  constructor(
    private readonly builder: Builder,
    private readonly methods: readonly string[],
    private readonly unmistakable: readonly string[] = [],
  ) {
    const patterns = [...methods.map((name) => `container[!?]?\\s*\\.${name}\\b`), ...unmistakable];
    this.#mayBeWritten = new RegExp(patterns.join("|"), "i");
  }

  /** The calls whose first argument is known. `isWanted` is given that argument before the others are evaluated. */
  of(methods: readonly string[], isWanted: (first: Value) => boolean = () => true): WrittenCall[] {
    return this.builder.muted(() => this.#evaluate(methods, isWanted));
  }

  /** Hands those calls to `register`, under the assumption that they run. */
  assumeRun(
    methods: readonly string[],
    isWanted: (first: Value) => boolean,
    register: (call: WrittenCall) => void,
  ): void {
    for (const call of this.of(methods, isWanted))
      this.builder.program.state.assuming(assume("unreached-registration", call.site), () => register(call));
  }

  #evaluate(methods: readonly string[], isWanted: (first: Value) => boolean): WrittenCall[] {
    const { state } = this.builder.program;
    for (const file of state.files.values()) if (file.state === "done") this.#search(file);
    return this.#found.flatMap(({ file: { scope }, method, node }) => {
      const [first] = methods.includes(method) ? evaluateList(state, node.args.slice(0, 1), scope, node) : [];
      const isLocal = is(first?.value, "external") && first.value.package === "";
      if (!first || isLocal || is(first.value, "unknown") || !isWanted(first.value)) return [];
      const entries = [first, ...evaluateList(state, node.args.slice(1), scope, node)];
      return { method, entries, args: entries.map(({ value }) => value), self: undefined, site: scope.site(node.at) };
    });
  }

  #search(file: LoadedFile): void {
    const { facts, path } = file.source;
    if (this.#searched.has(file)) return;
    this.#searched.add(file);

    for (const statement of facts.statements) {
      walk(statement, path, (node) => {
        // A body that cannot hold such a call is not parsed.
        if (node.kind === "function" && node.body.kind === "deferred") return this.#mayBeWritten.test(node.body.text);
        if (node.kind !== "call" || node.callee.kind !== "member") return true;
        const { key, object } = node.callee;
        if (typeof key !== "string") return true;
        if (this.unmistakable.includes(key) || (this.methods.includes(key) && isNamedLikeContainer(object)))
          this.#found.push({ file, method: key, node });
        return true;
      });
    }
  }
}

function isNamedLikeContainer(node: Expression): boolean {
  const name = node.kind === "name" ? node.name : node.kind === "member" ? node.key : "";
  return typeof name === "string" && /container$/i.test(name);
}
