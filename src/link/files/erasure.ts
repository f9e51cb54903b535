import type { Build } from "../../workspace/build.js";
import { isTypeOnly, type Names, type Target } from "./names.js";
import type { NameFromFile, SourceFile } from "./source-file.js";

/** Whether an import statement is still there after compiling, and so loads its file. */
export function survivesCompilation(file: SourceFile, index: number, build: Build, names: Names): boolean {
  const statement = file.facts.imports[index];
  if (!statement || statement.typeOnly) return false;
  if (build.keepsImports || statement.form === "side-effect" || statement.form === "export-all") return true;
  return statement.names.some((name) => {
    const isExported =
      statement.form === "re-export" || file.facts.exports.some((each) => each.local === name.local && !each.typeOnly);
    return !name.typeOnly && isNeeded(file, { ...name, use: isExported ? "value" : name.use, index }, build, names);
  });
}

function isNeeded(file: SourceFile, name: NameFromFile, build: Build, names: Names): boolean {
  if (name.use === "none" || (name.use !== "value" && !build.emitsMetadata)) return false;
  if (name.use === "nullable-metadata" && !seesThroughNullable(build)) return false;
  // SWC compiles each file alone, so it cannot tell an interface from a class.
  if (build.compiler === "swc") return true;
  return existsAtRunTime(names.imported(file, name), build.inlinesConstEnums || name.use !== "value");
}

/** Whether the metadata for `X | null` names X. */
export function seesThroughNullable(build: Build): boolean {
  return build.compiler === "tsc" && !build.strictNullChecks;
}

export function existsAtRunTime(target: Target, inlinesConstEnums: boolean): boolean {
  if (target.kind !== "declaration") return true;
  const kind = target.file.values.get(target.name)?.kind;
  return kind !== undefined && !isTypeOnly(target) && !(kind === "const-enum" && inlinesConstEnums);
}
