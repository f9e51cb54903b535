import { memoize } from "../base/memoize.js";
import { isAt, type Site } from "../base/site.js";
import { statementsOf } from "../facts/function-body.js";
import type { Expression, TypeSyntax } from "../facts/syntax.js";
import { walk } from "../facts/walk.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { Sources } from "../interpreter/files/sources.js";
import { functionOf, lineageOf } from "../interpreter/values/classes.js";
import type { Injection } from "../wiring/model.js";

/** Tells whether a deferral also protects a name from being read before its file has loaded. */
export class DeferredNames {
  readonly #reach = new Map<SourceFile, Set<SourceFile>>();

  constructor(private readonly sources: Sources) {}

  /** Whether each name that the injection is written with is set when its file loads, in whatever order the files load. */
  canBeReadOnLoad(injection: Injection): boolean {
    const { site, deferral } = injection;
    const file = this.sources.file(site.file);
    const names = injection.via === "import" ? namesInEntry(file, site) : namesAtPoint(injection);
    const isMarker = !!deferral?.name.startsWith("@");
    return !!names?.every((name) => (isMarker && !file.imported.has(name)) || this.#isSetBefore(file, name, site));
  }

  #isSetBefore(file: SourceFile, name: string, { line }: Site): boolean {
    const imported = file.imported.get(name);
    if (!imported) return (file.lineOfDeclaration(name) ?? line) < line;
    const from = this.sources.importedBy(file, imported.index);
    return !from || !this.#reachedFrom(from).has(file);
  }

  #reachedFrom(start: SourceFile): Set<SourceFile> {
    return memoize(this.#reach, start, () => this.sources.reachedFrom([start]));
  }
}

/** The names in the list entry at a site, if that is a call such as `forwardRef(() => X)`. */
function namesInEntry({ facts, path }: SourceFile, site: Site): string[] | undefined {
  let names: string[] | undefined;
  for (const statement of facts.statements) {
    walk(statement, path, (node) => {
      if (node.kind === "call" && isAt(node.at, site)) names = namesInThunk(node, path);
      return node.kind !== "function";
    });
  }
  return names;
}

/** The names in a parameter's or field's deferred token, or in its type if the deferral is a decorator of its own. */
function namesAtPoint({ from, site, deferral }: Injection): string[] | undefined {
  const members = (from.class ? lineageOf(from.class) : [])
    .filter((owner) => owner.site.file === site.file)
    .flatMap((owner) => owner.syntax.members);
  const point = [...members.flatMap((member) => functionOf(member)?.parameters ?? []), ...members].find(({ at }) =>
    isAt(at, site),
  );
  // A factory method's parameter belongs to another class than the class that the method makes.
  if (deferral?.name.startsWith("@")) return namesInType(point?.type);
  const tokens = point?.decorators?.flatMap(({ expression }) => (expression.kind === "call" ? expression.args : []));
  return tokens?.map((token) => namesInThunk(token, site.file)).find((names) => names !== undefined);
}

function namesInType(type: TypeSyntax | undefined): string[] {
  if (type?.kind === "type-reference") return type.name.slice(0, 1);
  if (type?.kind === "array-type") return namesInType(type.element);
  return type?.kind === "nullable-type" ? namesInType(type.type) : [];
}

/** Undefined unless the function only names its token, since a computed token may depend on when the function runs. */
function namesInThunk(call: Expression, path: string): string[] | undefined {
  const thunk = call.kind === "call" ? call.args[0] : undefined;
  const [first] = thunk?.kind === "function" ? statementsOf(thunk, path) : [];
  let body = first?.kind === "return" ? first.value : undefined;
  while (body?.kind === "member" && typeof body.key === "string") body = body.object;
  return body?.kind === "name" ? [body.name] : body?.kind === "literal" ? [] : undefined;
}
