import { basename, dirname, join } from "node:path";
import { CONVENTIONS } from "../base/conventions.js";
import { objectAt, stringsIn } from "../workspace/json.js";
import type { Package } from "../workspace/manifests/packages.js";
import { Command, findCall } from "../workspace/scripts/command.js";
import type { Script } from "../workspace/scripts/scripts.js";
import type { ShellCommand } from "../workspace/scripts/shell.js";
import { declares } from "./inputs.js";
import type { Setup, BuiltApplication } from "./tool.js";
import { ESBUILD_BUNDLE } from "./tools/esbuild.js";
import { TOOLS } from "./tools/list.js";
import { DECORATOR_OPTIONS } from "./tools/swc.js";

/** The ways in which an application may be built, the likeliest first. */
interface Setups {
  setups: Setup[];
  /** No file names the tool. */
  isAssumed?: boolean;
}

const BY_PROGRAM = new Map(TOOLS.flatMap((tool) => tool.programs.map((program) => [program, tool] as const)));
const PROGRAMS = new Set(BY_PROGRAM.keys());
const PROGRAMS_BUT_NODE = new Set([...PROGRAMS].filter((program) => program !== "node"));
const CONFIGURED_BUNDLERS = ["vite", "webpack", "rspack", "rollup", "rolldown", "tsdown", "tsup"];

export function findSetups(target: BuiltApplication): Setups {
  const holders = target.project.packages.above(dirname(target.entry));
  const [nearest] = holders;
  const ownScript = nearest ? ofOwnScript(nearest, target) : [];
  if (ownScript.length > 0) return { setups: ownScript };
  const declared = firstOf(TOOLS, (tool) =>
    shownBy("the project files of the Angular CLI or Nx", tool.declaredSetups?.(target) ?? []),
  );
  if (declared.length > 0) return { setups: declared };
  const setups = firstOf(holders, (holder) => {
    const scripted = ofScripts(holder, target);
    return scripted.length > 0 ? scripted : impliedBy(holder.directory, target);
  });
  return setups.length > 0
    ? { setups }
    : { setups: shownBy("the dependencies alone", withoutEvidence(target)), isAssumed: true };
}

/** With no script to say which tool is used, a bundler's config beside another tool's is conflicting evidence. */
function impliedBy(directory: string, target: BuiltApplication): Setup[] {
  const implied = firstOf(TOOLS, (tool) =>
    shownBy(`the files or packages of ${tool.programs[0]}`, tool.impliedSetups?.(directory, target) ?? []),
  );
  if (implied.length === 0) return [];
  const isOther = ({ bundler }: Setup): boolean => implied.every((setup) => setup.bundler !== bundler);
  return [...implied, ...ofBundlerConfigs(directory, target).filter(isOther)];
}

/** The setups of the bundlers whose config in a folder names the entry point. */
function ofBundlerConfigs(directory: string, target: BuiltApplication): Setup[] {
  return CONFIGURED_BUNDLERS.filter((name) => target.readConfig(join(directory, `${name}.config`)))
    .flatMap((name) => {
      const command = new Command(name, ["build"], directory);
      return shownBy(`the config of ${name}`, BY_PROGRAM.get(name)!.setupsOf(command, target));
    })
    .filter(({ compiler, namesEntry }) => compiler && namesEntry);
}

/** A seed or a migration is run by a script of its own, however the server beside it is built. */
function ofOwnScript(holder: Package, target: BuiltApplication): Setup[] {
  const stem = basename(target.entry).replace(/\.\w+$/, "");
  const scripts = target.project.scripts.of(holder);
  if (CONVENTIONS.mainFile.names.includes(stem) || isShipped(holder, scripts, stem)) return [];
  const naming = scripts.filter(
    ({ role, commands }) =>
      role !== "start" &&
      role !== "development" &&
      commands.some(({ words }) => words.some((word) => word.includes(stem))),
  );
  return firstOf(naming, ({ name, commands }) =>
    shownBy(
      scriptOf(holder, name),
      ofCommands(commands, target).filter((setup) => setup.isRunner && setup.namesEntry),
    ),
  );
}

/** Whether the manifest names the built form of a file of this name: as its main file, as a command, or in a script. */
function isShipped({ manifest }: Package, scripts: Script[], stem: string): boolean {
  const named = [manifest.main, manifest.bin, ...Object.values(objectAt(manifest.bin))];
  const launched = scripts.flatMap(({ launches }) => launches.flatMap(({ file, preloads }) => [file, ...preloads]));
  return stringsIn([...named, ...launched]).some((file) => /^(.*)\.[cm]?js$/.exec(basename(file))?.[1] === stem);
}

/** Production scripts outrank those for development. A production start that runs the source conflicts with a build. */
function ofScripts(holder: Package, target: BuiltApplication): Setup[] {
  const { scripts } = target.project;
  const setupsOf = ({ name, commands }: Script): Setup[] =>
    shownBy(scriptOf(holder, name), ofCommands(commands, target));
  // A file that a build script runs is a step of the build, and not the application.
  const built = firstOf(scripts.of(holder, "build"), (script) => setupsOf(script).filter(({ isRunner }) => !isRunner));
  const shipped = [...built, ...scripts.of(holder, "start").slice(0, 1).flatMap(setupsOf)];
  return shipped.length > 0 ? shipped : firstOf(scripts.of(holder, "start", "development"), setupsOf);
}

/** The setups that the commands of one script add up to. */
export function ofCommands(commands: ShellCommand[], target: BuiltApplication): Setup[] {
  // `node -r ts-node/register` names a loader, which outranks Node itself.
  const calls = commands.flatMap((each) => findCall(each, PROGRAMS_BUT_NODE) ?? findCall(each, PROGRAMS) ?? []);
  const steps = calls.flatMap((call) => [
    ...(BY_PROGRAM.get(call.program)?.setupsOf(call, target) ?? []),
    ...ofBuildScript(call, target),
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
function ofBuildScript({ program, paths, directory }: Command, target: BuiltApplication): Setup[] {
  if (!/^(?:node|tsx|ts-node|bun)$/.test(program)) return [];
  const config = target.readConfig(...paths.filter((path) => /build|bundle/.test(basename(path))));
  return config ? TOOLS.flatMap((tool) => tool.ofBuildScript?.(config, directory, target) ?? []) : [];
}

/**
 * With a tsconfig that emits, the candidates are tsc and the tools that the project has set up. Without one, or where
 * an unknown program runs the source, SWC stands for all the compilers under which an early read throws.
 */
function withoutEvidence(target: BuiltApplication): Setup[] {
  const directory = dirname(target.entry);
  const { file, options } = target.project.tsconfigs.nearest(directory);
  const [holder] = target.project.packages.above(directory);
  const start = holder && target.project.scripts.of(holder, "start")[0];
  const startsSource = start?.commands.some(({ words }) => words.some((word) => /\.[cm]?ts$/.test(word)));
  const mayBeAny = file === undefined || options.noEmit === true || startsSource;
  const setups: Setup[] = [...(holder ? ofBundlerConfigs(holder.directory, target) : []), { compiler: "tsc" }];
  if (mayBeAny || declares(target, directory, "@swc/cli", "swc-loader"))
    setups.push({ compiler: "swc", swcOptions: DECORATOR_OPTIONS });
  if (options.emitDecoratorMetadata !== true && declares(target, directory, "esbuild", "tsup"))
    setups.push(ESBUILD_BUNDLE);
  return setups;
}

function shownBy(evidence: string, setups: Setup[]): Setup[] {
  return setups.map((setup) => ({ ...setup, evidence }));
}

function scriptOf({ directory }: Package, name: string): string {
  return `the script "${name}" of ${join(directory, "package.json")}`;
}

function firstOf<Item>(items: Item[], setupsOf: (item: Item) => Setup[]): Setup[] {
  for (const item of items) {
    const setups = setupsOf(item);
    if (setups.length > 0) return setups;
  }
  return [];
}
