import { resolve } from "node:path";
import { findCall, type Command } from "./command.js";
import type { ShellCommand } from "./shell.js";

/** A file that a script runs with Node or the like. Paths are absolute, and often name build output. */
export interface Launch {
  /** The path may lack its extension, or be a folder. */
  file: string;
  /** The project's own files that are loaded first, as with `node -r ./set-up`. */
  preloads: string[];
}

const RUNNERS = new Set(["node", "ts-node", "ts-node-esm", "ts-node-dev", "tsnd", "tsx", "vite-node", "bun"]);
const PRELOAD_FLAG = /^(?:-r|--require|--import|--preload)(?:=(.*))?$/;
const FLAG_WITH_VALUE =
  /^(?:-[rePO]|--(?:require|import|preload|(?:experimental-)?loader|env-file|project|tsconfig|eval|ignore-watch|watch-path))$/;
const SUBCOMMAND = /^(?:run|watch)$/;

export function launchesIn(commands: ShellCommand[]): Launch[] {
  return commands.flatMap((command) => {
    const call = findCall(command, RUNNERS);
    const file = call && fileRunBy(call);
    return call && file ? { file: resolve(call.directory, file), preloads: preloadsIn(call) } : [];
  });
}

/** A plain word after a flag that we do not know may be the flag's value, so any other argument outranks it. */
function fileRunBy({ program, args }: Command): string | undefined {
  if (program === "bun" && /^(?:build|test|install|x)$/.test(args[0] ?? "")) return undefined;
  const positional = args
    .map((arg, index) => ({ arg, before: args[index - 1] ?? "" }))
    .filter(({ arg, before }) => !arg.startsWith("-") && !FLAG_WITH_VALUE.test(before) && !SUBCOMMAND.test(arg));
  return (positional.find(({ arg, before }) => !before.startsWith("-") || /[./]/.test(arg)) ?? positional[0])?.arg;
}

export function preloadsIn({ args, directory, environment }: Command): string[] {
  const words = [...(environment.NODE_OPTIONS?.split(/\s+/) ?? []), ...args];
  return words.flatMap((word, index) => {
    const flag = PRELOAD_FLAG.exec(word);
    const value = flag && (flag[1] ?? words[index + 1]);
    // Any other value names a package.
    return value?.startsWith(".") ? resolve(directory, value) : [];
  });
}
