import { readBody } from "./function-body.js";
import type { Expression, FunctionSyntax, Pattern, RecordedNames } from "./syntax.js";
import { walk, type SyntaxNode } from "./walk.js";

/** The names that some code refers to, with the functions and classes inside it. Comments, strings and types add none. */
interface NamesInCode {
  /** Variables, imports and globals that the code does not declare itself. */
  free: ReadonlySet<string>;
  /** The properties that it reads, writes, calls or destructures by name. */
  members: ReadonlySet<string>;
  /** The specifiers of its `require()` and `import()` calls. */
  imports: ReadonlySet<string>;
}

type Names = Record<keyof NamesInCode, Set<string>>;

const known = new WeakMap<SyntaxNode, NamesInCode>();

/** Tells what a function or other code in `fileName` can refer to, without parsing or evaluating it. */
export function namesIn(code: SyntaxNode, fileName: string): NamesInCode {
  const earlier = known.get(code);
  if (earlier) return earlier;
  const names: Names = { free: new Set(), members: new Set(), imports: new Set() };
  collect(code, fileName, names);
  known.set(code, names);
  return names;
}

function collect(code: SyntaxNode, fileName: string, names: Names): void {
  walk(code, fileName, (node) => {
    if (node.kind === "name") names.free.add(node.name);
    else if (node.kind === "member") addKey(node.key, names);
    else if (node.kind === "import" || node.kind === "require") names.imports.add(node.specifier);
    else if (node.kind === "opaque") addRecorded(node.names, names);
    else if (node.kind === "function") collectFunction(node, fileName, names);
    else if (node.kind === "declare" && typeof node.target === "object")
      for (const { key } of node.target.elements) addKey(key, names);
    else if (node.kind === "assign" && node.target.kind === "object")
      for (const { key } of node.target.properties) addKey(key, names);
    return node.kind !== "function";
  });
}

function collectFunction({ parameters, body }: FunctionSyntax, fileName: string, outer: Names): void {
  const inner: Names = { ...outer, free: new Set() };
  const declared = new Set<string>();
  const bind = ({ target, fallback }: { target: Pattern; fallback?: Expression }): void => {
    if (fallback) collect(fallback, fileName, inner);
    if (typeof target === "string") return void declared.add(target);
    for (const element of target.elements) {
      if (target.kind === "object-pattern" && !element.rest) addKey(element.key, inner);
      if (typeof element.key !== "string") collect(element.key, fileName, inner);
      bind(element);
    }
  };
  for (const parameter of parameters) {
    bind(parameter);
    for (const { expression } of parameter.decorators ?? []) collect(expression, fileName, outer);
  }
  if (body.kind === "deferred") addRecorded(readBody(body, "names"), inner);
  else collect(body, fileName, inner);
  for (const name of inner.free) if (!declared.has(name)) outer.free.add(name);
}

function addKey(key: string | Expression | undefined, { members }: Names): void {
  const name = typeof key === "object" && key.kind === "literal" ? key.value : key;
  if (typeof name === "string") members.add(name);
}

function addRecorded(recorded: RecordedNames, names: Names): void {
  for (const list of ["free", "members", "imports"] as const)
    for (const name of recorded[list] ?? []) names[list].add(name);
}
