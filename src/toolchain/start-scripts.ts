import { dirname, relative, resolve } from "node:path";
import { objectAt } from "../workspace/json.js";
import type { Package } from "../workspace/manifests/packages.js";
import type { Project } from "../workspace/project.js";
import { CommandReader, type Command } from "./commands.js";

const PRELOAD_FLAG = /^(?:-r|--require|--import|--preload)(?:=(.*))?$/;
const FLAG_WITH_PATH =
  /^(?:-r|--require|--import|--preload|--(?:experimental-)?loader|--env-file|-P|--project|--tsconfig)$/;
const SUBCOMMAND = /^(?:run|watch)$/;

/** Node is sought alone first, since the reader otherwise passes over it to a loader that it names. */
const RUNNERS = [new Set(["node"]), new Set(["ts-node", "ts-node-dev", "tsnd", "tsx", "bun"])];

/** What ships outranks what runs in development. */
const START_SCRIPTS = [/^(?:start[:-])?prod(?:uction)?$/, /^start$/, /^(?:start|dev|serve)\b/, /^(?!test|e2e)/];

/** The project's own files that the script which starts an entry point loads before it, as with `node -r ./set-up`. */
export function preloadsOf(entry: string, project: Project): string[] {
  const [holder] = project.packages.above(dirname(entry));
  const commands = holder ? startCommandsOf(holder, project) : [];
  if (!commands.some((command) => preloadedPaths(command).length > 0)) return [];
  const start = commands.find(({ paths }) => paths.some((path) => sourceAt(path, project) === entry));
  return start ? preloadedPaths(start).flatMap((path) => sourceAt(path, project) ?? []) : [];
}

/** The files that a package's `start` script runs, as paths from the package's folder. */
export function filesRunByStart({ directory }: Package, project: Project): string[] {
  return commandsOf(["start"], directory, project)
    .flatMap((command) => fileRunBy(command) ?? [])
    .map((file) => relative(directory, file));
}

/** The first argument that is no flag, no value of a flag, and no subcommand. */
function fileRunBy({ args, directory }: Command): string | undefined {
  const file = args.find(
    (arg, index) => !arg.startsWith("-") && !FLAG_WITH_PATH.test(args[index - 1] ?? "") && !SUBCOMMAND.test(arg),
  );
  return file && resolve(directory, file);
}

/** A package may have many entry points, and many more scripts. */
const known = new WeakMap<Package, Command[]>();

function startCommandsOf(holder: Package, project: Project): Command[] {
  const earlier = known.get(holder);
  if (earlier) return earlier;
  const names = Object.keys(objectAt(holder.manifest, "scripts"));
  const ranked = new Set(START_SCRIPTS.flatMap((pattern) => names.filter((name) => pattern.test(name))));
  const commands = commandsOf([...ranked], holder.directory, project);
  known.set(holder, commands);
  return commands;
}

function commandsOf(scripts: string[], directory: string, project: Project): Command[] {
  const readers = RUNNERS.map((runners) => new CommandReader(project, runners));
  return scripts.flatMap((name) => readers.flatMap((reader) => reader.ofScript(name, directory)));
}

function preloadedPaths({ args, directory, environment }: Command): string[] {
  const words = [...(environment.NODE_OPTIONS?.split(/\s+/) ?? []), ...args];
  return words.flatMap((word, index) => {
    const flag = PRELOAD_FLAG.exec(word);
    const value = flag && (flag[1] ?? words[index + 1]);
    // Any other value names a package.
    return value?.startsWith(".") ? resolve(directory, value) : [];
  });
}

function sourceAt(path: string, { resolver }: Project): string | undefined {
  const resolution = resolver.resolvePath(path);
  return resolution?.kind === "source" ? resolution.file : undefined;
}
