import { FILE_START as at } from "../base/site.js";
import { COMMON_JS_MODULE, commonJsLocal, type FileFacts } from "./file-facts.js";
import type { Expression, RecordedNames, Statement } from "./syntax.js";

/** Whether a JavaScript file gives its exports through `module.exports`. A bundler lets such a file use `import` too. */
export function isCommonJs(fileName: string, { imports, exports }: FileFacts, { free = [] }: RecordedNames): boolean {
  if (fileName.endsWith(".mjs") || exports.length > 0) return false;
  if (imports.length === 0) return true;
  return imports.every(({ form }) => form !== "export-all") && (free.includes("module") || free.includes("exports"));
}

/** Gives the file the variables that Node gives it, so that evaluating its statements fills `module.exports`. */
export function wrapAsCommonJs(facts: FileFacts): void {
  if (forwardAll(facts)) return;
  facts.isCommonJs = true;
  for (const exported of new Set(facts.statements.flatMap(namesAssignedBy))) {
    facts.exports.push({ exported, local: commonJsLocal(exported) });
  }
  const variables = moduleVariables();
  facts.statements.unshift(...variables);
  for (const statement of facts.imports) if (statement.below) statement.below += variables.length;
}

/** A file that is only `module.exports = require("x")` becomes a barrel, whose names can be followed without evaluation. */
function forwardAll(facts: FileFacts): boolean {
  const [only, ...others] = facts.statements.filter(
    (each) => each.kind !== "evaluate" || each.value.kind !== "literal",
  );
  if (others.length > 0 || only?.kind !== "evaluate" || only.value.kind !== "assign") return false;
  const { target, value } = only.value;
  if (target.kind !== "member" || !isExports(target) || value.kind !== "require") return false;
  const from = { specifier: value.specifier, at: value.at };
  facts.imports.push(
    { ...from, form: "export-all", names: [] },
    { ...from, form: "re-export", names: [{ local: "default", use: "value" }] },
  );
  facts.statements = [];
  return true;
}

const name = (text: string): Expression => ({ kind: "name", name: text, at });

function moduleVariables(): Statement[] {
  const declare = (target: string, value: Expression): Statement => ({ kind: "declare", target, value, at });
  // The other members, such as `module.hot` and `require.resolve`, stay those of the global of that name.
  const extend = (global: string, key: string, value: Expression): Expression => {
    return {
      kind: "object",
      properties: [
        { value: name(global), at },
        { key, value, at },
      ],
      at,
    };
  };
  return [
    declare("exports", { kind: "object", properties: [], at }),
    declare(COMMON_JS_MODULE, extend("module", "exports", name("exports"))),
    declare("module", name(COMMON_JS_MODULE)),
    // An entry point is analysed as the file that was started.
    declare("require", extend("require", "main", name("module"))),
  ];
}

/** The exports that a statement plainly assigns. As in Node, these are the names that `export *` is known to pass on. */
function namesAssignedBy(statement: Statement): string[] {
  const names: string[] = [];
  let value = statement.kind === "evaluate" || statement.kind === "declare" ? statement.value : undefined;
  for (; value?.kind === "assign"; value = value.value) {
    const { target, value: assigned } = value;
    const isWhole = isExports(target) && assigned.kind === "object";
    const isOne = target.kind === "member" && isExports(target.object);
    const keys = isWhole ? assigned.properties.map(({ key }) => key) : isOne ? [target.key] : [];
    names.push(...keys.filter((key) => typeof key === "string"));
  }
  return names;
}

function isExports(node: Expression): boolean {
  if (node.kind === "name") return node.name === "exports";
  return (
    node.kind === "member" && node.key === "exports" && node.object.kind === "name" && node.object.name === "module"
  );
}
