import { basename, dirname } from "node:path";
import { objectAt, stringsIn } from "../workspace/json.js";
import type { Package } from "../workspace/manifests/packages.js";
import { CommandReader, type Command } from "./commands.js";
import { declares } from "./inputs.js";
import type { Setup, Target } from "./tool.js";
import { ESBUILD_BUNDLE } from "./tools/esbuild.js";
import { TOOLS } from "./tools/list.js";
import { DECORATOR_OPTIONS } from "./tools/swc.js";

/** The ways in which an application may be built, the likeliest first. */
export interface Setups {
  setups: Setup[];
  /** No file names the tool. */
  isAssumed?: boolean;
}

const BY_PROGRAM = new Map(TOOLS.flatMap((tool) => tool.programs.map((program) => [program, tool] as const)));
const PROGRAMS = new Set(BY_PROGRAM.keys());

/** Of each list, the first script that says something of the application counts. */
const BUILD_SCRIPTS = [
  /^build[:-]prod(?:uction)?$/,
  /^build$/,
  /^(?:bundle|compile)$/,
  /^(?:build|bundle|compile)[:-](?!test|e2e|doc)/,
];
const DEVELOPMENT_SCRIPTS = [/^start$/, /^(?:dev|serve|watch)$/, /^(?:start|dev|serve)[:-]/];

export function findSetups(target: Target): Setups {
  const holders = target.project.packages.above(dirname(target.entry));
  const [nearest] = holders;
  const ownScript = nearest ? ofOwnScript(nearest, target) : [];
  if (ownScript.length > 0) return { setups: ownScript };
  const declared = firstOf(TOOLS, (tool) => tool.declaredSetups?.(target) ?? []);
  if (declared.length > 0) return { setups: declared };
  const setups = firstOf(holders, (holder) => {
    const scripted = ofScripts(holder, target);
    return scripted.length > 0
      ? scripted
      : firstOf(TOOLS, (tool) => tool.impliedSetups?.(holder.directory, target) ?? []);
  });
  return setups.length > 0 ? { setups } : { setups: withoutEvidence(target), isAssumed: true };
}

/** A seed or a migration is run by a script of its own, however the server beside it is built. */
function ofOwnScript(holder: Package, target: Target): Setup[] {
  const stem = basename(target.entry).replace(/\.\w+$/, "");
  if (/^(?:main|index|server|app)$/.test(stem) || isShipped(holder, stem)) return [];
  const names = Object.entries(objectAt(holder.manifest, "scripts"))
    .filter(([name, text]) => !DEVELOPMENT_SCRIPTS.some((pattern) => pattern.test(name)) && String(text).includes(stem))
    .map(([name]) => name);
  return firstOf(names, (name) => ofScript(name, holder, target).filter((setup) => setup.isRunner && setup.namesEntry));
}

/** Whether the manifest names the built form of a file of this name: as its main file, as a command, or in a script. */
function isShipped({ manifest }: Package, stem: string): boolean {
  const named = [manifest.main, manifest.bin, ...Object.values(objectAt(manifest.bin))];
  const scripts = stringsIn(Object.values(objectAt(manifest.scripts)));
  const started = scripts.filter((text) => /\bnode /.test(text)).flatMap((text) => text.split(" "));
  return stringsIn([...named, ...started]).some((file) => /^(.*)\.[cm]?js$/.exec(basename(file))?.[1] === stem);
}

/** What ships outranks what runs in development. A production start that runs the source conflicts with a build. */
function ofScripts(holder: Package, target: Target): Setup[] {
  const names = Object.keys(objectAt(holder.manifest, "scripts"));
  const matching = (patterns: RegExp[]): string[] =>
    patterns.flatMap((pattern) => names.filter((name) => pattern.test(name)));
  const setupsOf = (name: string): Setup[] => ofScript(name, holder, target);
  // What a build script runs is a step of the build, and not the application.
  const built = firstOf(matching(BUILD_SCRIPTS), (name) => setupsOf(name).filter(({ isRunner }) => !isRunner));
  const [start] = matching([/^start[:-]prod(?:uction)?$/, /^prod$/, /^start$/]);
  const shipped = [...built, ...(start === undefined ? [] : setupsOf(start))];
  return shipped.length > 0 ? shipped : firstOf(matching(DEVELOPMENT_SCRIPTS), setupsOf);
}

function ofScript(name: string, { directory }: Package, target: Target): Setup[] {
  return ofCommands(new CommandReader(target.project, PROGRAMS).ofScript(name, directory), target);
}

export function ofCommandLines(text: string, directory: string, target: Target): Setup[] {
  return ofCommands(new CommandReader(target.project, PROGRAMS).ofText(text, directory), target);
}

/** The setups that the commands of one script add up to. */
function ofCommands(commands: Command[], target: Target): Setup[] {
  const steps = commands.flatMap((command) => [
    ...(BY_PROGRAM.get(command.program)?.setupsOf(command, target) ?? []),
    ...ofBuildScript(command, target),
  ]);
  const compiling = steps.filter(({ compiler }) => compiler);
  const naming = compiling.filter(({ namesEntry }) => namesEntry);
  if (naming.length > 0) return naming;
  // A bundler that compiles nothing itself takes the output of the step before it.
  const bundling = steps.find(({ compiler }) => !compiler);
  if (!bundling) return compiling;
  return (compiling.length > 0 ? compiling : [{ compiler: "tsc" as const }]).map((setup) => ({
    ...setup,
    ...bundling,
  }));
}

/** A command such as `node build.mjs` may run a file that calls a bundler's API. */
function ofBuildScript({ program, paths, directory }: Command, target: Target): Setup[] {
  if (!/^(?:node|tsx|ts-node|bun)$/.test(program)) return [];
  const config = target.readConfig(...paths.filter((path) => /build|bundle/.test(basename(path))));
  return config ? TOOLS.flatMap((tool) => tool.ofBuildScript?.(config, directory, target) ?? []) : [];
}

/**
 * With a tsconfig that emits, the candidates are tsc and the tools that the project depends on. Without one, or where
 * an unknown program runs the source, SWC stands for all the compilers under which an early read throws.
 */
function withoutEvidence(target: Target): Setup[] {
  const directory = dirname(target.entry);
  const { file, options } = target.project.tsconfigs.nearest(directory);
  const { start } = objectAt(target.project.packages.above(directory)[0]?.manifest, "scripts");
  const mayBeAny = file === undefined || options.noEmit === true || /\.[cm]?ts\b/.test(String(start));
  const setups: Setup[] = [{ compiler: "tsc" }];
  if (mayBeAny || declares(target, directory, "@swc/cli", "swc-loader"))
    setups.push({ compiler: "swc", swcOptions: DECORATOR_OPTIONS });
  if (options.emitDecoratorMetadata !== true && declares(target, directory, "esbuild", "tsup"))
    setups.push(ESBUILD_BUNDLE);
  return setups;
}

function firstOf<Item>(items: Item[], setupsOf: (item: Item) => Setup[]): Setup[] {
  for (const item of items) {
    const setups = setupsOf(item);
    if (setups.length > 0) return setups;
  }
  return [];
}
