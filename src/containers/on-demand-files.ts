import { basename } from "node:path";
import type { CallSyntax, Expression } from "../facts/syntax.js";
import { walk } from "../facts/walk.js";
import { evaluateList } from "../link/evaluate/expressions.js";
import type { LoadedFile } from "../link/load/loaded-file.js";
import type { Program } from "../link/program.js";
import { is, type Assumption, type Entry } from "../link/values/value.js";
import type { Site } from "../workspace/site.js";

/** What the text of the files says of a global container, beyond what loading them did. */

const ENTRY_NAME = /^(?:main|index|app|server|bootstrap|start|cli|worker)\./;

/** A file that nothing imports may still be loaded by a framework. Such a file exports something, and has any name. */
export function beganAtEntryPoint({ run }: Program): boolean {
  const [first] = run.files.keys();
  return !!first && (ENTRY_NAME.test(basename(first.path)) || first.facts.exports.length === 0);
}

export interface WrittenCall {
  method: string;
  /** Evaluated at the top level of the file, so a local variable is not known. */
  args: Entry[];
  site: Site;
}

export function assumingItRuns(site: Site): Assumption {
  return { text: "this registration runs, though start-up was not seen to reach it", site };
}

/** Finds the calls of these methods on anything named like a container, wherever they stand in the loaded files. */
export class WrittenCalls {
  readonly #searched = new Set<LoadedFile>();
  readonly #found: { file: LoadedFile; method: string; node: CallSyntax }[] = [];

  readonly #mayBeWritten: RegExp;

  /** `unmistakable` methods count on any object, such as a wrapper of the user's own. */
  constructor(
    private readonly program: Program,
    private readonly methods: readonly string[],
    private readonly unmistakable: readonly string[] = [],
  ) {
    const patterns = [...methods.map((name) => `container[!?]?\\s*\\.${name}\\b`), ...unmistakable];
    this.#mayBeWritten = new RegExp(patterns.join("|"), "i");
  }

  /** The calls whose first argument is known. `isWanted` is given that argument before the others are evaluated. */
  of(methods: readonly string[], isWanted: (first: Entry) => boolean = () => true): WrittenCall[] {
    const { run } = this.program;
    for (const file of run.files.values()) if (file.state === "done") this.#search(file);
    return this.#found.flatMap(({ file: { scope }, method, node }) => {
      const [first] = methods.includes(method) ? evaluateList(run, node.args.slice(0, 1), scope, node) : [];
      const isLocal = is(first?.value, "outside") && first.value.package === "";
      if (!first || isLocal || is(first.value, "unknown") || !isWanted(first)) return [];
      const args = [first, ...evaluateList(run, node.args.slice(1), scope, node)];
      return { method, args, site: scope.site(node.at) };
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
