import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import type { Run } from "../evaluate/state.js";
import type { Variable } from "../evaluate/scope.js";
import { execute } from "../evaluate/statements.js";
import type { Hop, Target } from "../files/names.js";
import type { NameFromFile, SourceFile } from "../files/source-file.js";
import { outside, unknown, type Value } from "../values/value.js";
import {
  chainOnDemand,
  importChain,
  NOT_LOADED_YET,
  recordFailure,
  stepBetween,
  type EarlyRead,
  type ImportStep,
} from "./early-read.js";
import { loadedFileOf, type LoadedFile } from "./loaded-file.js";

/** Who reads a name, and where. */
export interface Reading {
  reader: LoadedFile;
  site: Site;
  isMetadata?: boolean;
}

/** A read of what `from` exports as `name`. */
interface ExportReading extends Reading {
  from: SourceFile;
  name: string;
  /** The name as the reader writes it, and its import statement. */
  local: string;
  importSite: Site;
}

type OwnTarget = Extract<Target, { route: Hop[] }>;

export function readImport(run: Run, imported: NameFromFile, reading: Reading): Value {
  const { reader, site, isMetadata } = reading;
  const { source } = reader;
  if (imported.typeOnly) return unknown(`${imported.local} is imported only as a type`);
  const target = run.sources.names.imported(source, imported);
  const variable = settledVariable(run, target);
  if (variable) {
    reader.scope.variables.set(imported.local, variable);
    return variable.value;
  }
  const from = run.sources.importedBy(source, imported.index) ?? source;
  const importSite = source.importSite(imported.index);
  return readTarget(run, target, {
    reader,
    site,
    isMetadata,
    from,
    name: imported.imported,
    local: imported.local,
    importSite,
  });
}

/** The variable behind a name that a file imports, if that is whole. Unlike a read, asking has no effect. */
export function settledImport(run: Run, name: string, { source }: LoadedFile): Variable | undefined {
  const imported = source.imported.get(name);
  return imported && !imported.typeOnly
    ? settledVariable(run, run.sources.names.imported(source, imported))
    : undefined;
}

/** The variable behind an import that is whole, and so stays whole. Nearly every read ends here. */
function settledVariable(run: Run, target: Target): Variable | undefined {
  if (target.kind === "outside") {
    return memoize(run.outsideImports, target, () =>
      `${target.package}#${target.name}` in run.constants ? undefined : { value: outside(target.package, target.name) },
    );
  }
  if (target.kind !== "declaration" || findGap(run, target.route)) return undefined;
  return run.files.get(target.file)?.scope.variables.get(target.name);
}

/** `namespace.name`, where the namespace is that of `from`. */
export function readExport(run: Run, from: SourceFile, name: string, reading: Reading): Value {
  const { source } = reading.reader;
  const index = source.facts.imports.findIndex((_, each) => run.sources.importedBy(source, each) === from);
  const importSite = index < 0 ? reading.site : source.importSite(index);
  return readTarget(run, run.sources.names.exported(from, name), { ...reading, from, name, local: name, importSite });
}

function readTarget(run: Run, target: Target, reading: ExportReading): Value {
  if (target.kind === "outside") {
    return run.constants[`${target.package}#${target.name}`]?.(reading.site) ?? outside(target.package, target.name);
  }
  if (target.kind === "unknown") {
    return memoize(run.unknownImports, `${target.reason}#${reading.name}`, () => unknown(target.reason));
  }
  const gap = findGap(run, target.route);
  if (gap && !hasOtherRoute(run, reading, gap.hop)) return unloaded(run, target, reading, gap);
  const found = valueOf(run, target);
  return found ? found.value : unloaded(run, target, reading);
}

/** The value of a declaration, if it has run. */
function valueOf(run: Run, target: OwnTarget): { value: Value } | undefined {
  const file = loadedFileOf(run, target.file);
  return target.kind === "namespace" ? { value: file.namespace } : declaredValue(run, file, target.name);
}

export function declaredValue(run: Run, file: LoadedFile, name: string): { value: Value } | undefined {
  const variable = file.scope.variables.get(name);
  if (variable) return variable;
  const kind = file.source.values.get(name)?.kind;
  if (kind === undefined) return { value: unknown(`${name} is only a type`) };
  if (kind === "ambient") return { value: outside("", name) };
  // These need no loading: a function is hoisted, and tsc copies a const enum's members to where they are used.
  if (kind !== "function" && !(kind === "const-enum" && file.build.inlinesConstEnums)) return undefined;
  const declaration = file.source.facts.statements.find(
    (each) => (each.kind === "enum" && each.name === name) || (each.kind === "declare" && each.target === name),
  );
  if (declaration)
    execute(run, declaration.kind === "declare" ? { ...declaration, hoisted: undefined } : declaration, file.scope);
  return file.scope.variables.get(name);
}

/** A re-export that has not passed the name on. `copiedBy` is the `export *` that came too soon and missed it for good. */
interface Gap {
  hop: Hop;
  copiedBy?: Hop;
}

/** CommonJS `export *` copies the names that its source has at that moment, and no later ones. */
function findGap(run: Run, route: Hop[]): Gap | undefined {
  if (route.length === 0) return undefined;
  let copy: { hop: Hop; at: number } | undefined;
  for (const hop of route) {
    const file = loadedFileOf(run, hop.file);
    if (file.build.modules === "esm" || file.state === "unstarted") continue;
    const at = file.importedAt[hop.index];
    if (hop.isExportAll && copy && (at ?? Infinity) > copy.at) return { hop, copiedBy: copy.hop };
    if (at === undefined) return { hop };
    copy = hop.isExportAll ? { hop, at } : undefined;
  }
  return undefined;
}

function hasOtherRoute(run: Run, { from, name }: ExportReading, blocked: Hop): boolean {
  for (const barred = [blocked]; ;) {
    const target = run.sources.names.search(from, name, barred);
    if (!("route" in target)) return false;
    const gap = findGap(run, target.route);
    if (!gap) return true;
    barred.push(gap.hop);
  }
}

function unloaded(run: Run, target: OwnTarget, reading: ExportReading, gap?: Gap): Value {
  const isInlined = target.kind === "declaration" && target.file.values.get(target.name)?.kind === "const-enum";
  if (isInlined && reading.reader.build.inlinesConstEnums) return valueOf(run, target)?.value;
  const cycle = cycleOf(run, target, reading, gap);
  if (!cycle || (run.isLater && !gap?.copiedBy) || isDeadlocked(run)) return NOT_LOADED_YET;
  const read: EarlyRead = {
    ...readOf(run, reading.local, reading),
    declaredIn: target.file.path,
    isThroughBarrel: target.route.length > 0,
    unfinished: { file: cycle.start.source.path, importSite: reading.importSite },
    assumption: run.orderAssumption ?? run.assumption,
  };
  chainOnDemand(read, "leadIn", () => importChain(cycle.start));
  chainOnDemand(read, "cycle", cycle.steps);
  const holder = loadedFileOf(run, gap?.hop.file ?? target.file);
  const throws = gap
    ? !gap.hop.isExportAll && holder.build.hasDeadZone
    : target.kind === "declaration" && hasDeadZone(holder, target.name);
  if (throws && (holder.build.compiler === "swc" || holder.build.modules === "esm")) {
    const doubt = holder.build.isBundled ? { text: "the bundler keeps the dead zone of ES modules" } : undefined;
    recordFailure(run, read, "reference", doubt);
  }
  return { kind: "unloaded", read, intended: () => (valueOf(run, target) ?? { value: NOT_LOADED_YET }).value };
}

/** What is read past a deadlock is a knock-on effect of it. */
function isDeadlocked(run: Run): boolean {
  if (run.lateLoads === 0 || !run.loading.some((file) => file.isAwaitingImport)) return false;
  return run.failures.some(({ misuse }) => misuse === "deadlock");
}

function hasDeadZone(file: LoadedFile, name: string): boolean {
  const kind = file.source.values.get(name)?.kind;
  return file.build.hasDeadZone && (kind === "class" || kind === "constant");
}

function readOf(run: Run, name: string, { reader, site, isMetadata = false }: Reading): EarlyRead {
  const { owner, assumption } = run;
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
  run: Run,
  target: OwnTarget,
  reading: ExportReading,
  gap?: Gap,
): { start: LoadedFile; steps: () => ImportStep[] } | undefined {
  const route = gap ? target.route.slice(0, target.route.indexOf(gap.hop)) : target.route;
  const files = [...route.map((hop) => hop.file), gap?.hop.file ?? target.file].map((file) => loadedFileOf(run, file));
  const steps = route.map((hop, i) => stepBetween(files[i]!, files[i + 1]!, hop.file.importSite(hop.index)));
  if (gap?.copiedBy) {
    const [start, copier] = [files.at(-1)!, route.indexOf(gap.copiedBy)];
    return { start, steps: () => [...importChain(files[copier]!, start), ...steps.slice(copier)] };
  }
  const unfinished = files.findLastIndex((file) => file.state === "loading");
  const [start, current] = [files[unfinished], run.loading.at(-1)];
  if (!start || !current) return undefined;
  const closing = stepBetween(reading.reader, files[0]!, reading.importSite);
  return { start, steps: () => [...importChain(current, start), closing, ...steps.slice(0, unfinished)] };
}

/** Reads a name that the reader's own file declares at its top level, but has not set yet. */
export function readBeforeDeclaration(run: Run, name: string, reading: Reading): Value {
  const file = reading.reader;
  const declared = declaredValue(run, file, name);
  if (declared) return declared.value;
  if (run.isLater || file.state === "done") return NOT_LOADED_YET;
  const read = readOf(run, name, reading);
  const current = run.loading.at(-1);
  if (current && current !== file) {
    // A hoisted function of an unfinished file was called from a file that it imports.
    read.cycle = [...importChain(current, file), stepBetween(current, file, reading.site)];
    read.assumption ??= run.orderAssumption;
  }
  // tsc's CommonJS output reads an exported constant from `exports`, where it is merely undefined.
  const { compiler, modules } = file.build;
  const isOnExports =
    compiler === "tsc" &&
    modules === "commonjs" &&
    file.source.values.get(name)?.kind === "constant" &&
    file.source.exported.has(name);
  if (hasDeadZone(file, name) && !isOnExports) recordFailure(run, read, "reference");
  return {
    kind: "unloaded",
    read,
    intended: () => (declaredValue(run, file, name) ?? { value: NOT_LOADED_YET }).value,
  };
}
