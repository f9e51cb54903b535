import type { Statement } from "../../facts/syntax.js";
import { reportProgress } from "../../workspace/progress.js";
import type { Site } from "../../workspace/site.js";
import { LIMITS, type Run } from "../evaluate/run.js";
import type { Scope } from "../evaluate/scope.js";
import { execute, hoistFunctions } from "../evaluate/statements.js";
import { survivesCompilation } from "../files/erasure.js";
import { outside, unknown, type Value } from "../values/value.js";
import { importChain, recordFailure, stepBetween } from "./early-read.js";
import { loadedFileOf, type LoadedFile } from "./loaded-file.js";

interface Progress {
  file: LoadedFile;
  statements: Statement[];
  /** The index of the statement to run next. */
  next: number;
}

/** Replays the loading of a file and of all that it imports: depth first, skipping a file that has begun. */
export function loadFile(run: Run, root: LoadedFile, loadedBy?: LoadedFile["loadedBy"]): void {
  if (root.state !== "unstarted") return;
  const stack = [begin(run, root, loadedBy)];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { file } = top;
    const statement = top.statements[top.next];
    if (!statement) {
      file.state = "done";
      run.loading.pop();
      stack.pop();
      continue;
    }
    if (statement.kind === "load") {
      const imported = isLoadedAlready(run, file, statement.index)
        ? undefined
        : importedFile(run, file, statement.index);
      if (imported?.state === "unstarted") {
        stack.push(begin(run, imported, { file, site: file.source.importSite(statement.index) }));
        continue;
      }
      if (imported) checkDeadlock(run, file, imported, file.source.importSite(statement.index));
      file.importedAt[statement.index] = ++run.clock;
    } else runTopLevel(run, statement, file.scope);
    top.next++;
  }
}

function begin(run: Run, file: LoadedFile, loadedBy: LoadedFile["loadedBy"]): Progress {
  file.state = "loading";
  file.loadedBy = loadedBy;
  run.loading.push(file);
  reportProgress({ activity: "loading", files: run.files.size });
  const { statements } = file.source.facts;
  hoistFunctions(run, statements, file.scope);
  // Only tsc's CommonJS output leaves each `require` where its import was written.
  const keepsPlace = file.build.compiler === "tsc" && file.build.modules === "commonjs";
  const rank = (statement: Statement): number =>
    statement.kind === "load" ? Number(isAddedByCompiler(file, statement.index)) : 2;
  const isInOrder =
    keepsPlace || statements.every((each, index) => index === 0 || rank(statements[index - 1]!) <= rank(each));
  return { file, statements: isInOrder ? statements : statements.toSorted((a, b) => rank(a) - rank(b)), next: 0 };
}

/** An import that only a generated factory needs is erased where it stands, and written anew below the others. */
function isAddedByCompiler({ source, build }: LoadedFile, index: number): boolean {
  const statement = source.facts.imports[index];
  if (!build.importsConstructorTypes || build.keepsImports || statement?.form !== "import") return false;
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
  const imported = source.facts.imports[index]?.typeOnly ? undefined : run.sources.fileOf(source.resolve(index));
  return !imported || run.files.get(imported)?.state === "done";
}

/** The file that an import statement loads, unless it is erased or is not the user's own. */
export function importedFile(run: Run, { source, build }: LoadedFile, index: number): LoadedFile | undefined {
  if (source.resolve(index).kind !== "source" || !survivesCompilation(source, index, build, run.sources.names))
    return undefined;
  return loadedFileOf(run, run.sources.fileOf(source.resolve(index))!);
}

/** An ES module that imports one which is waiting for it, at a top-level `await import()`, never starts. */
function checkDeadlock(run: Run, importer: LoadedFile, imported: LoadedFile, site: Site): void {
  if (importer.build.modules !== "esm") return;
  const waiting = run.lateLoads > 0 && run.loading.findLast((file) => file.isAwaitingImport);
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
  return run.loading.some(({ source, importedAt }) => source.facts.imports.length > importedAt.length + 1);
}
