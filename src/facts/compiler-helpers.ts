import type { ts as TypeScript } from "ts-morph";
import { ts } from "./compiler.js";
import type { FileFacts } from "./file-facts.js";

/** The helpers that tsc, SWC and esbuild write into compiled code, by the name that each is evaluated under. */
const HELPERS: Record<string, string[]> = {
  __decorate: ["_ts_decorate", "__decorateClass"],
  __param: ["_ts_param", "__decorateParam"],
  __metadata: ["_ts_metadata"],
  __exportStar: ["_export_star"],
  __reExport: [],
  __importStar: ["_interop_require_wildcard", "_interopRequireWildcard", "_interopNamespace", "__toESM"],
  __importDefault: ["_interop_require_default", "_interopRequireDefault", "_interopDefault"],
  __awaiter: [],
  __async: [],
  __rest: ["__objRest", "_object_without_properties"],
  __assign: ["__spreadValues", "__spreadProps", "_object_spread", "_object_spread_props"],
  __name: ["__toCommonJS"],
};

const MEANINGS = new Map(
  Object.entries(HELPERS).flatMap(([meaning, others]) => [meaning, ...others].map((name) => [name, meaning] as const)),
);

/**
 * Replaces each inlined helper by an import from `tslib`, as `importHelpers` would have. The helpers test for features
 * of the engine, so their own code would evaluate to guesses.
 */
export function importCompilerHelpers(facts: FileFacts): void {
  facts.statements = facts.statements.map((statement) => {
    if (statement.kind !== "declare" || typeof statement.target !== "string") return statement;
    const local = statement.target;
    // A bundler numbers the copies that it merges.
    const imported = MEANINGS.get(local.replace(/\$?\d+$/, ""));
    if (!imported) return statement;
    const names = [{ local, imported, use: "value" as const }];
    facts.imports.push({ specifier: "tslib", form: "import", names, at: statement.at });
    facts.declarations = facts.declarations.filter(({ name }) => name !== local);
    return { kind: "block", body: [] };
  });
}

/** Angular's compiler repeats each class's decorators in a call that only its test bed uses. */
export function isDebugMetadata(node: TypeScript.Statement): boolean {
  const callee = ts.isExpressionStatement(node) && ts.isCallExpression(node.expression) && node.expression.expression;
  return !!callee && ts.isPropertyAccessExpression(callee) && callee.name.text.startsWith("ɵɵngDeclareClassMetadata");
}
