import { assume } from "../../base/assumptions.js";
import { memoize } from "../../base/memoize.js";
import type { Position, Site } from "../../base/site.js";
import { commonJsExportOf } from "../../facts/file-facts.js";
import type { InterpreterState } from "../evaluate/state.js";
import type { Hop, Target } from "../files/names.js";
import type { NameFromFile, SourceFile } from "../files/source-file.js";
import { UNSET, type Probe } from "../sharing/recording.js";
import type { EarlyRead, ImportStep } from "../values/early-read.js";
import type { LoadedFile } from "../values/loaded-file.js";
import type { Scope, Variable } from "../values/scope.js";
import { external, unknown, type Value } from "../values/value.js";
import { commonJsExport } from "./common-js.js";
import { chainOnDemand, importChain, NOT_LOADED_YET, recordFailure, stepBetween } from "./early-read.js";

/** Who reads a name, and where. */
interface NameRead {
  reader: LoadedFile;
  site: Site;
  isMetadata?: boolean;
}

/** A read of what `from` exports as `name`. */
interface ExportRead extends NameRead {
  from: SourceFile;
  name: string;
  /** The name as the reader writes it, and its import statement. */
  local: string;
  importSite: Site;
}

type OwnTarget = Extract<Target, { route: Hop[] }>;

function readImport(state: InterpreterState, imported: NameFromFile, nameRead: NameRead): Value {
  const { reader, site, isMetadata } = nameRead;
  const { source } = reader;
  if (imported.typeOnly) return unknown(`\`${imported.local}\` is imported only as a type`);
  const target = state.sources.names.imported(source, imported);
  const mocked = mockedExport(state, target, imported.imported);
  if (mocked) return mocked.value;
  noteRead(state, reader, target);
  const variable = initializedVariable(state, target);
  if (variable) {
    // A scope that is shared must not keep a variable of this program's.
    if (!state.sharedFiles) reader.scope.variables.set(imported.local, variable);
    else if (state.recording) recordRead(state, target);
    return variable.value;
  }
  const from = state.sources.importedBy(source, imported.index) ?? source;
  const importSite = source.importSite(imported.index);
  return readTarget(state, target, {
    reader,
    site,
    isMetadata,
    from,
    name: imported.imported,
    local: imported.local,
    importSite,
  });
}

/** The first mocked file that a name passes through, if there is one. */
function mockedFileOf({ api: { mocks } }: InterpreterState, target: Target): SourceFile | undefined {
  if (!mocks || target.kind !== "declaration") return undefined;
  return target.route.find(({ file }) => mocks.has(file))?.file ?? (mocks.has(target.file) ? target.file : undefined);
}

function mockedExport(state: InterpreterState, target: Target, name: string): { value: Value } | undefined {
  const file = mockedFileOf(state, target);
  if (!file || target.kind !== "declaration") return undefined;
  state.stopRecording();
  // A barrel on the way may have renamed it.
  const own =
    file === target.file && target.route.length > 0 && file.facts.exports.find(({ local }) => local === target.name);
  return { value: state.api.mocks?.exportOf(file, own ? own.exported : name) };
}

function noteRead(state: InterpreterState, reader: LoadedFile, target: Target): void {
  if (target.kind === "declaration" && reader.state === "loading" && !state.isAfterAwait) {
    reader.readOnLoad.add(target.file);
    state.recording?.noteReadOnLoad(target.file);
  }
}

/** Gives the way to ask any program for the value of an import, if that is whole. */
export function importProbe(target: Target): Probe {
  return (state) => {
    if (target.kind === "namespace")
      return (!findGap(state, target.route) && state.files.get(target.file)?.namespace) || UNSET;
    const variable = mockedFileOf(state, target) ? undefined : initializedVariable(state, target);
    return variable ? variable.value : UNSET;
  };
}

function recordRead(state: InterpreterState, target: Target): void {
  if (!state.recording?.hasAsked(target)) state.sharedFiles?.noteRead(state, target, importProbe(target));
}

/** The variable behind a name that a file imports, if that is whole. Unlike a read, asking has no effect. */
function initializedImport(state: InterpreterState, name: string, { source }: LoadedFile): Variable | undefined {
  const imported = source.imported.get(name);
  if (!imported || imported.typeOnly) return undefined;
  const target = state.sources.names.imported(source, imported);
  if (state.recording) recordRead(state, target);
  return initializedVariable(state, target);
}

/** The variable behind an import that is whole, and so stays whole. Nearly every read ends here. */
function initializedVariable(state: InterpreterState, target: Target): Variable | undefined {
  if (target.kind === "external") {
    return memoize(state.externalImports, target, () =>
      state.api.constants?.[`${target.package}#${target.name}`]
        ? undefined
        : { value: external(target.package, target.name, target.origin) },
    );
  }
  if (target.kind !== "declaration" || findGap(state, target.route)) return undefined;
  return state.files.get(target.file)?.variable(target.name);
}

/** `namespace.name`, where the namespace is that of `from`. */
export function readExport(state: InterpreterState, from: SourceFile, name: string, nameRead: NameRead): Value {
  const { reader, site, isMetadata } = nameRead;
  const { source } = reader;
  const index = source.facts.imports.findIndex((_, each) => state.sources.importedBy(source, each) === from);
  const importSite = index < 0 ? site : source.importSite(index);
  const target = state.sources.names.exported(from, name);
  const mocked = mockedExport(state, target, name);
  if (mocked) return mocked.value;
  noteRead(state, reader, target);
  return readTarget(state, target, { reader, site, isMetadata, from, name, local: name, importSite });
}

function readTarget(state: InterpreterState, target: Target, nameRead: ExportRead): Value {
  if (target.kind === "external") {
    return (
      state.api.constants?.[`${target.package}#${target.name}`]?.(nameRead.site) ??
      external(target.package, target.name, target.origin)
    );
  }
  if (target.kind === "unknown") {
    return memoize(state.unknownImports, `${target.reason}#${nameRead.name}`, () => ({ ...target }));
  }
  // A name that is not simply there depends on the order of loading.
  if (state.recording && importProbe(target)(state) === UNSET) state.stopRecording();
  if (state.recording) recordRead(state, target);
  const gap = findGap(state, target.route);
  if (gap && !hasOtherRoute(state, nameRead, gap.hop)) return unloaded(state, target, nameRead, gap);
  const found = valueOf(state, target);
  return found ? found.value : unloaded(state, target, nameRead);
}

/** The value of a declaration, if it has run. */
function valueOf(state: InterpreterState, target: OwnTarget): { value: Value } | undefined {
  const file = state.fileOf(target.file);
  return target.kind === "namespace" ? { value: file.namespace } : declaredValue(state, file, target.name);
}

export function declaredValue(state: InterpreterState, file: LoadedFile, name: string): { value: Value } | undefined {
  const variable = file.variable(name);
  if (variable) return variable;
  const exported = commonJsExportOf(name);
  if (exported !== undefined) return commonJsExport(state, file, exported);
  const kind = file.source.values.get(name)?.kind;
  if (kind === undefined) return { value: unknown(`\`${name}\` is only a type`) };
  if (kind === "ambient") return { value: external("", name) };
  // These need no loading: a function is hoisted, and tsc copies a const enum's members to where they are used.
  if (kind !== "function" && !(kind === "const-enum" && file.build.inlinesConstEnums)) return undefined;
  const declaration = file.source.facts.statements.find(
    (each) => (each.kind === "enum" && each.name === name) || (each.kind === "declare" && each.target === name),
  );
  if (declaration)
    state.execute(declaration.kind === "declare" ? { ...declaration, hoisted: undefined } : declaration, file.scope);
  return file.variable(name);
}

/** A re-export that has not passed the name on. `copiedBy` is the `export *` that came too soon and missed it for good. */
interface Gap {
  hop: Hop;
  copiedBy?: Hop;
}

/** CommonJS `export *` copies the names that its source has at that moment, and no later ones. */
function findGap(state: InterpreterState, route: Hop[]): Gap | undefined {
  if (route.length === 0) return undefined;
  let copy: { hop: Hop; at: number } | undefined;
  for (const hop of route) {
    const file = state.fileOf(hop.file);
    if (file.build.modules === "esm" || file.state === "unstarted") continue;
    const at = file.importedAt[hop.index];
    if (hop.isExportAll && copy && (at ?? Infinity) > copy.at) return { hop, copiedBy: copy.hop };
    if (at === undefined) return { hop };
    copy = hop.isExportAll ? { hop, at } : undefined;
  }
  return undefined;
}

function hasOtherRoute(state: InterpreterState, { from, name }: ExportRead, blocked: Hop): boolean {
  for (const barred = [blocked]; ;) {
    const target = state.sources.names.search(from, name, barred);
    if (!("route" in target)) return false;
    const gap = findGap(state, target.route);
    if (!gap) return true;
    barred.push(gap.hop);
  }
}

function unloaded(state: InterpreterState, target: OwnTarget, nameRead: ExportRead, gap?: Gap): Value {
  const isInlined = target.kind === "declaration" && target.file.values.get(target.name)?.kind === "const-enum";
  if (isInlined && nameRead.reader.build.inlinesConstEnums) return valueOf(state, target)?.value;
  const cycle = cycleOf(state, target, nameRead, gap);
  if (!cycle || (state.isAfterAwait && !gap?.copiedBy) || isDeadlocked(state)) return NOT_LOADED_YET;
  const isOwn = target.kind === "declaration" && target.file === nameRead.reader.source;
  const read: EarlyRead = {
    ...readOf(state, nameRead.local, nameRead),
    declaredIn: target.file.path,
    declaredAtLine: isOwn ? target.file.lineOfDeclaration(target.name) : undefined,
    isThroughBarrel: target.route.length > 0,
    unfinished: { file: cycle.start.source.path, importSite: nameRead.importSite },
    assumption: state.orderAssumption ?? state.assumption,
  };
  chainOnDemand(read, "leadIn", importChain(cycle.start));
  chainOnDemand(read, "cycle", cycle.steps);
  const holder = state.fileOf(gap?.hop.file ?? target.file);
  const throws = gap
    ? !gap.hop.isExportAll && holder.build.hasDeadZone
    : target.kind === "declaration" && hasDeadZone(holder, target.name);
  if (throws && holder.build.earlyImport !== "undefined") {
    const guess = holder.build.earlyImport === "unknown" ? assume("bundler-dead-zone") : undefined;
    recordFailure(state, read, "reference", guess);
  }
  return { kind: "unloaded", read, intended: () => (valueOf(state, target) ?? { value: NOT_LOADED_YET }).value };
}

/** An early read after a deadlock is a knock-on effect of the deadlock. */
function isDeadlocked(state: InterpreterState): boolean {
  if (state.lateLoads === 0 || !state.loading.some((file) => file.isAwaitingImport)) return false;
  return state.failures.some(({ misuse }) => misuse === "deadlock");
}

function hasDeadZone(file: LoadedFile, name: string): boolean {
  const kind = file.source.values.get(name)?.kind;
  return file.build.hasDeadZone && (kind === "class" || (kind === "constant" && !file.build.hasVarConstants));
}

function readOf(state: InterpreterState, name: string, { reader, site, isMetadata = false }: NameRead): EarlyRead {
  const { owner, assumption } = state;
  const declaredIn = reader.source.path;
  return {
    name,
    site,
    owner,
    declaredIn,
    isMetadata,
    isThroughBarrel: false,
    leadIn: [],
    cycle: [],
    hasFailed: false,
    assumption,
  };
}

/** The imports that lead from the unfinished file round to itself. Nothing, if no file on the way is unfinished. */
function cycleOf(
  state: InterpreterState,
  target: OwnTarget,
  nameRead: ExportRead,
  gap?: Gap,
): { start: LoadedFile; steps: () => ImportStep[] } | undefined {
  const route = gap ? target.route.slice(0, target.route.indexOf(gap.hop)) : target.route;
  const files = [...route.map((hop) => hop.file), gap?.hop.file ?? target.file].map((file) => state.fileOf(file));
  const steps = route.map((hop, i) => stepBetween(files[i]!, files[i + 1]!, hop.file.importSite(hop.index)));
  if (gap?.copiedBy) {
    const [start, copier] = [files.at(-1)!, route.indexOf(gap.copiedBy)];
    return { start, steps: importChain(files[copier]!, start, steps.slice(copier)) };
  }
  const unfinished = files.findLastIndex((file) => file.state === "loading");
  const [start, current] = [files[unfinished], state.loading.at(-1)];
  if (!start || !current) return undefined;
  const closing = stepBetween(nameRead.reader, files[0]!, nameRead.importSite);
  return { start, steps: importChain(current, start, [closing, ...steps.slice(0, unfinished)]) };
}

/** Reads a name that the reader's own file declares at its top level, but has not set yet. */
function readBeforeDeclaration(state: InterpreterState, name: string, nameRead: NameRead): Value {
  const file = nameRead.reader;
  const declared = declaredValue(state, file, name);
  if (declared) return declared.value;
  if (state.isAfterAwait || file.state === "done") return NOT_LOADED_YET;
  state.stopRecording();
  const read = { ...readOf(state, name, nameRead), declaredAtLine: file.source.lineOfDeclaration(name) };
  const current = state.loading.at(-1);
  if (current && current !== file) {
    // A hoisted function of an unfinished file was called from a file that it imports.
    read.cycle = importChain(current, file, [stepBetween(current, file, nameRead.site)])();
    read.assumption ??= state.orderAssumption;
  }
  // tsc's CommonJS output reads an exported constant from `exports`, where it is merely undefined.
  const { compiler, modules } = file.build;
  const isOnExports =
    compiler === "tsc" &&
    modules === "commonjs" &&
    file.source.values.get(name)?.kind === "constant" &&
    file.source.exported.has(name);
  if (hasDeadZone(file, name) && !isOnExports) recordFailure(state, read, "reference");
  return {
    kind: "unloaded",
    read,
    intended: () => (declaredValue(state, file, name) ?? { value: NOT_LOADED_YET }).value,
  };
}

const OWN_PLACE = new Set(["__dirname", "__filename", "import.meta"]);

function readGlobal(state: InterpreterState, name: string, { source }: LoadedFile): Value {
  if (OWN_PLACE.has(name)) return { ...external("", name), file: source.path };
  // A global that does not exist throws.
  if (name !== "console") state.mayThrow();
  return state.externalWrites.read(undefined, name) ?? external("", name);
}

export function readName(state: InterpreterState, name: string, scope: Scope, at: Position, isMetadata = false): Value {
  const variable = scope.find(name);
  if (variable) return variable.value;
  const { file } = scope;
  const imported = file.source.imported.get(name);
  if (!imported && !file.source.values.has(name))
    return name === "undefined" ? undefined : readGlobal(state, name, file);
  const nameRead = { reader: file, site: scope.site(at), isMetadata };
  return imported ? readImport(state, imported, nameRead) : readBeforeDeclaration(state, name, nameRead);
}

/** The value of a name in a scope, if it is set by now. Unlike a read, asking has no effect. */
export function peek(state: InterpreterState, name: string, scope: Scope): Value {
  return (scope.find(name) ?? initializedImport(state, name, scope.file))?.value;
}
