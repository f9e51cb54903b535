import type { Statement } from "../../facts/syntax.js";
import { reportProgress } from "../../base/progress.js";
import type { Site } from "../../base/site.js";
import { LIMITS, type Run } from "../evaluate/state.js";
import type { Scope } from "../evaluate/scope.js";
import { execute, hoistFunctions } from "../evaluate/statements.js";
import { survivesCompilation } from "../files/erasure.js";
import { outside, unknown, type Value } from "../values/value.js";
import { importChain, recordFailure, stepBetween } from "./early-read.js";
import { loadedFileOf, type LoadedFile } from "./loaded-file.js";

interface Progress {
  file: LoadedFile;
  /** The indexes of the imports that are left to run, last first. */
  imports: number[];
  nextStatement: number;
}

/** Replays the loading of a file and of all that it imports: depth first, skipping a file that has begun. */
export function loadFile(run: Run, root: LoadedFile, loadedBy?: LoadedFile["loadedBy"]): void {
  if (root.state !== "unstarted") return;
  const stack = [begin(run, root, loadedBy)];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { file, imports } = top;
    const index = dueImport(top);
    const statement = file.source.facts.statements[top.nextStatement];
    if (index !== undefined) {
      const imported = isLoadedAlready(run, file, index) ? undefined : importedFile(run, file, index);
      if (imported?.state === "unstarted") {
        stack.push(begin(run, imported, { file, site: file.source.importSite(index) }));
        continue;
      }
      if (imported && run.lateLoads > 0) checkDeadlock(run, file, imported, file.source.importSite(index));
      if (file.source.passesNamesOn) file.importedAt[index] = ++run.clock;
      file.lastImport = Math.max(file.lastImport, index);
      imports.pop();
    } else if (statement) {
      runTopLevel(run, statement, file.scope);
      top.nextStatement++;
    } else {
      file.state = "done";
      run.loading.pop();
      stack.pop();
    }
  }
}

function begin(run: Run, file: LoadedFile, loadedBy: LoadedFile["loadedBy"]): Progress {
  file.state = "loading";
  file.loadedBy = loadedBy;
  run.loading.push(file);
  reportProgress({ activity: "loading", files: run.files.size });
  const { statements, imports } = file.source.facts;
  hoistFunctions(run, statements, file.scope);
  const indexes = imports.map((_, index) => index);
  const rank = (index: number): number => Number(isAddedByCompiler(file, index));
  if (file.build.importsConstructorTypes && !keepsImportsInPlace(file)) indexes.sort((a, b) => rank(a) - rank(b));
  return { file, imports: indexes.reverse(), nextStatement: 0 };
}

/** Only tsc's CommonJS output leaves each `require` where its import was written. Elsewhere all imports come first. */
function keepsImportsInPlace({ build }: LoadedFile): boolean {
  return build.compiler === "tsc" && build.modules === "commonjs";
}

/** The import that runs before the next statement, if one does. */
function dueImport({ file, imports, nextStatement }: Progress): number | undefined {
  const index = imports.at(-1);
  const below = index === undefined ? 0 : (file.source.facts.imports[index]?.below ?? 0);
  return below > nextStatement && keepsImportsInPlace(file) ? undefined : index;
}

/** An import that only a generated factory needs is erased where it stands, and written anew below the others. */
function isAddedByCompiler({ source, build }: LoadedFile, index: number): boolean {
  const statement = source.facts.imports[index];
  if (build.keepsImports || statement?.form !== "import") return false;
  return statement.names.every(({ use }) => use !== "value");
}

function runTopLevel(run: Run, statement: Statement, scope: Scope): void {
  const { owner, isLater, assumption } = run;
  run.owner = statement.kind === "declare" && typeof statement.target === "string" ? statement.target : undefined;
  run.isLater = false;
  execute(run, statement, scope);
  run.owner = owner;
  run.isLater = isLater;
  run.assumption = assumption;
}

/** Most imports are of such a file, and then it does not matter whether they are erased. */
function isLoadedAlready(run: Run, { source }: LoadedFile, index: number): boolean {
  const imported = source.facts.imports[index]?.typeOnly ? undefined : run.sources.importedBy(source, index);
  return !imported || run.files.get(imported)?.state === "done";
}

/** The file that an import statement loads, unless it is erased or is not the user's own. */
export function importedFile(run: Run, { source, build }: LoadedFile, index: number): LoadedFile | undefined {
  if (source.resolve(index).kind !== "source" || !survivesCompilation(source, index, build, run.sources.names))
    return undefined;
  return loadedFileOf(run, run.sources.importedBy(source, index)!);
}

/** An ES module that imports one which is waiting for it, at a top-level `await import()`, never starts. */
function checkDeadlock(run: Run, importer: LoadedFile, imported: LoadedFile, site: Site): void {
  if (importer.build.modules !== "esm") return;
  const waiting = run.loading.findLast((file) => file.isAwaitingImport);
  if (!waiting || run.loading.indexOf(imported) > run.loading.indexOf(waiting)) return;
  const classesIn = ({ source }: LoadedFile): string[] => source.facts.exports.map(({ local }) => local);
  const read = {
    name: classesIn(imported)[0] ?? "",
    owner: classesIn(importer)[0],
    site,
    declaredIn: imported.source.path,
    isMetadata: false,
    isThroughBarrel: false,
    leadIn: importChain(imported),
    cycle: [...importChain(importer, imported), stepBetween(importer, imported, site)],
    hasFailed: false,
    assumption: run.orderAssumption,
  };
  recordFailure(run, read, "deadlock");
}

/** What `require(specifier)` or `await import(specifier)` gives. */
export function loadLate(run: Run, kind: "import" | "require", specifier: string, scope: Scope, site: Site): Value {
  const resolution = scope.file.source.resolveSpecifier(specifier);
  if (scope.frame.isTrying && kind === "require" && resolution.kind !== "source")
    run.assumption = { text: `"${specifier}" can be loaded`, site };
  if (resolution.kind === "outside") return outside(resolution.package, "");
  const source = run.sources.fileOf(resolution);
  if (!source?.isReadable) return unknown(`it comes from "${specifier}", which could not be read`);
  const file = loadedFileOf(run, source);
  if (kind === "import" && file.state === "unstarted" && !scope.frame.isTopLevel && hasImportsToCome(run)) {
    return unknown(`"${specifier}" is imported while other files are still loading`);
  }
  if (run.lateLoads >= LIMITS.callDepth) {
    run.sources.project.workspace.notice(
      site,
      `not followed: it lies past the limit of ${LIMITS.callDepth} nested require() and import() calls`,
    );
    return unknown(`"${specifier}" is loaded too deep within other files`);
  }
  const { isGuarded } = run;
  // A rejected import() fails the code that awaits it just as a throw would.
  run.isGuarded &&= kind === "require";
  run.lateLoads++;
  loadFile(run, file, { file: scope.file, site });
  run.lateLoads--;
  run.isGuarded = isGuarded;
  return file.namespace;
}

/** `import()` starts only after the present loading is over; while files are still to come it cannot be replayed. */
function hasImportsToCome(run: Run): boolean {
  return run.loading.some(({ source, lastImport }) => source.facts.imports.length > lastImport + 2);
}
