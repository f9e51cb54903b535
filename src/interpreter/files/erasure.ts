import type { NameUse } from "../../facts/file-facts.js";
import type { Build } from "../../toolchain/build.js";
import { isTypeOnly, type Names, type Target } from "./names.js";
import type { SourceFile } from "./source-file.js";
import type { Sources } from "./sources.js";

/**
 * The source file that an import statement loads at run time. Telling whether a statement is erased may follow names
 * through many files, so a caller can first rule the imported file out with `isWanted`. The named file is read either
 * way, which may leave a notice.
 */
export function fileLoadedBy(
  file: SourceFile,
  index: number,
  buildOf: (file: SourceFile) => Build,
  sources: Sources,
  isWanted?: (imported: SourceFile) => boolean,
): SourceFile | undefined {
  const imported = sources.importedBy(file, index);
  if (!imported || isWanted?.(imported) === false) return undefined;
  return survivesCompilation(file, index, buildOf(file), sources.names) ? imported : undefined;
}

/** Whether an import statement is still there after compiling, and so loads its file. */
export function survivesCompilation(file: SourceFile, index: number, build: Build, names: Names): boolean {
  const statement = file.facts.imports[index];
  if (!statement || statement.typeOnly) return false;
  if (build.keepsImports || statement.form === "side-effect" || statement.form === "export-all") return true;
  const isReExport = statement.form === "re-export";
  return statement.names.some(({ local, typeOnly, isConstructorType }) => {
    const name = (isReExport ? file.reExported : file.imported).get(local);
    if (!name || typeOnly) return false;
    if (isConstructorType && build.importsConstructorTypes) return existsAtRunTime(names.imported(file, name), true);
    const isExported =
      isReExport || (name.use !== "value" && file.facts.exports.some((each) => each.local === local && !each.typeOnly));
    return isNeeded(isExported ? "value" : name.use, build, () => names.imported(file, name));
  });
}

function isNeeded(use: NameUse, build: Build, target: () => Target): boolean {
  if (use === "none" || (use !== "value" && !build.emitsMetadata)) return false;
  if (use === "nullable-metadata" && !build.seesThroughNullable) return false;
  if (build.compilesFilesAlone) return true;
  return existsAtRunTime(target(), build.inlinesConstEnums || use !== "value");
}

export function existsAtRunTime(target: Target, inlinesConstEnums: boolean): boolean {
  if (target.kind !== "declaration") return true;
  if (target.file.facts.isCommonJs) return !isTypeOnly(target);
  const kind = target.file.values.get(target.name)?.kind;
  return kind !== undefined && !isTypeOnly(target) && !(kind === "const-enum" && inlinesConstEnums);
}
