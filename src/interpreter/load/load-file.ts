import { assume } from "../../base/assumptions.js";
import { reportProgress } from "../../base/progress.js";
import type { Site } from "../../base/site.js";
import type { Statement } from "../../facts/syntax.js";
import type { InterpreterState } from "../evaluate/state.js";
import { execute, hoistFunctions } from "../evaluate/statements.js";
import { fileLoadedBy, survivesCompilation } from "../files/erasure.js";
import type { SourceFile } from "../files/source-file.js";
import { OwnEffects } from "../sharing/own-effects.js";
import type { LoadedFile } from "../values/loaded-file.js";
import type { Scope } from "../values/scope.js";
import { external, pastLimit, unknown, type Value } from "../values/value.js";
import { importChain, recordFailure, stepBetween } from "./early-read.js";
import { requiredValue } from "./required-value.js";

interface Importer {
  file: LoadedFile;
  site: Site;
}

interface Progress {
  file: LoadedFile;
  /** The indexes of the imports that are left to run, last first. */
  imports: number[];
  nextStatement: number;
}

/** Replays the loading of a file and of all that it imports: depth first, skipping a file that has begun. */
export function loadFile(state: InterpreterState, root: LoadedFile, loadedBy?: Importer): void {
  if (root.state !== "unstarted") return;
  const stack = [begin(state, root, loadedBy)];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { file, imports } = top;
    const index = dueImport(top);
    const statement = file.source.facts.statements[top.nextStatement];
    if (index !== undefined) {
      const imported = isLoadedAlready(state, file, index) ? undefined : importedFile(state, file, index);
      if (imported?.state === "unstarted") {
        stack.push(begin(state, imported, { file, site: file.source.importSite(index) }));
        continue;
      }
      if (imported && state.lateLoads > 0) checkDeadlock(state, file, imported, file.source.importSite(index));
      if (file.source.passesNamesOn) file.importedAt[index] = ++state.clock;
      imports.pop();
    } else if (statement && state.sharedFiles && top.nextStatement === 0 && imports.length === 0) {
      const { statements } = file.source.facts;
      state.sharedFiles.runStatements(state, file, () =>
        statements.forEach((each) => runTopLevel(state, each, file.scope)),
      );
      top.nextStatement = statements.length;
    } else if (statement) {
      runTopLevel(state, statement, file.scope);
      top.nextStatement++;
    } else {
      file.state = "done";
      state.loading.pop();
      stack.pop();
    }
  }
}

function begin(state: InterpreterState, file: LoadedFile, importer: Importer | undefined): Progress {
  file.wasReadEarly ||= file.scope.variables.size > 0;
  file.state = "loading";
  file.loadedBy = importer && { step: stepBetween(importer.file, file, importer.site), before: importer.file.loadedBy };
  state.loading.push(file);
  reportProgress({ activity: "loading", files: state.files.size });
  const { statements, imports } = file.source.facts;
  hoistFunctions(state, statements, file.scope);
  const indexes = imports.map((_, index) => index);
  if (file.build.importsConstructorTypes && !keepsImportsInPlace(file)) {
    const ranks = indexes.map((index) => Number(isAddedByCompiler(file, index)));
    indexes.sort((a, b) => ranks[a]! - ranks[b]!);
  }
  return { file, imports: indexes.reverse(), nextStatement: 0 };
}

/** Whether each `require` stands where its import was written. */
function keepsImportsInPlace({ build }: LoadedFile): boolean {
  return !build.hoistsImports && build.modules === "commonjs";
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

function runTopLevel(state: InterpreterState, statement: Statement, scope: Scope): void {
  const { owner, isAfterAwait, assumption, watched } = state;
  if (watched?.file === scope.file.source) watched.effects ??= new OwnEffects(state);
  state.owner = statement.kind === "declare" && typeof statement.target === "string" ? statement.target : undefined;
  state.isAfterAwait = false;
  state.withFreshBudget(() => execute(state, statement, scope));
  state.owner = owner;
  state.isAfterAwait = isAfterAwait;
  state.assumption = assumption;
}

/** Most imports are of such a file, and then it does not matter whether they are erased. */
function isLoadedAlready(state: InterpreterState, { source }: LoadedFile, index: number): boolean {
  const imported = source.facts.imports[index]?.typeOnly ? undefined : state.sources.importedBy(source, index);
  return !imported || state.files.get(imported)?.state === "done";
}

/** The file that an import statement loads, unless it is erased or is not the user's own. */
function importedFile(
  state: InterpreterState,
  { source, build, loadsFile }: LoadedFile,
  index: number,
): LoadedFile | undefined {
  loadsFile[index] ??=
    source.resolve(index).kind === "source" && survivesCompilation(source, index, build, state.sources.names);
  if (!loadsFile[index]) return undefined;
  const imported = state.sources.importedBy(source, index)!;
  return state.api.mocks?.has(imported) ? undefined : state.fileOf(imported);
}

/** An ES module that imports one which is waiting for it, at a top-level `await import()`, never starts. */
function checkDeadlock(state: InterpreterState, importer: LoadedFile, imported: LoadedFile, site: Site): void {
  if (importer.build.modules !== "esm") return;
  const waiting = state.loading.findLast((file) => file.isAwaitingImport);
  if (!waiting || state.loading.indexOf(imported) > state.loading.indexOf(waiting)) return;
  const classesIn = ({ source }: LoadedFile): string[] => source.facts.exports.map(({ local }) => local);
  const read = {
    name: classesIn(imported)[0] ?? "",
    owner: classesIn(importer)[0],
    site,
    declaredIn: imported.source.path,
    isMetadata: false,
    isThroughBarrel: false,
    leadIn: importChain(imported)(),
    cycle: importChain(importer, imported, [stepBetween(importer, imported, site)])(),
    hasFailed: false,
    assumption: state.orderAssumption,
  };
  recordFailure(state, read, "deadlock");
}

/** What `require(specifier)` or `await import(specifier)` gives. */
export function loadLate(
  state: InterpreterState,
  kind: "import" | "require",
  specifier: string,
  scope: Scope,
  site: Site,
): Value {
  const resolution = scope.file.source.resolveSpecifier(specifier);
  if (scope.frame.isTrying && kind === "require" && resolution.kind !== "source")
    state.assumption = assume("optional-package", site, { specifier });
  if (resolution.kind !== "source") state.mayThrow();
  if (resolution.kind === "external") return external(resolution.package, "", resolution.origin);
  state.stopRecording();
  const source = state.sources.fileOf(resolution);
  if (!source?.isReadable) return unknown(`it comes from "${specifier}", which could not be read`);
  const file = state.fileOf(source);
  if (state.api.mocks?.has(source)) return file.namespace;
  if (kind === "import" && file.state === "unstarted" && !scope.frame.isTopLevel && hasImportsToCome(state)) {
    return unknown(`"${specifier}" is imported while other files are still loading`);
  }
  if (state.limits.isOver("lateLoadDepth", state.lateLoads, site)) return pastLimit("lateLoadDepth");
  const { isErrorCaught } = state;
  // A rejected import() fails the code that awaits it just as a throw would.
  state.isErrorCaught &&= kind === "require";
  state.lateLoads++;
  // A call that loads a file is no idle computation.
  for (const call of state.calls) call.isNeeded = true;
  state.withoutJournals(() => loadFile(state, file, { file: scope.file, site }));
  state.lateLoads--;
  state.isErrorCaught = isErrorCaught;
  return requiredValue(state, file, kind);
}

/** `import()` starts only after the present loading is over; while files are still to come it cannot be replayed. */
function hasImportsToCome(state: InterpreterState): boolean {
  const isUnstarted = (file: SourceFile): boolean => (state.files.get(file)?.state ?? "unstarted") === "unstarted";
  const isToCome = ({ source, build }: LoadedFile, index: number): boolean =>
    fileLoadedBy(source, index, () => build, state.sources, isUnstarted) !== undefined;
  return state.loading.some((file) => file.source.facts.imports.some((_, index) => isToCome(file, index)));
}
