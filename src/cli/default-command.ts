import type { Command } from "commander";
import { nearest } from "../base/nearest.js";
import { disk, orUndefined } from "../workspace/fs/file-system.js";

const PROGRAM_FLAGS = new Set(["-h", "--help", "-V", "--version"]);

/**
 * Puts `check` before arguments that name no command, so that `di-cycles ./src` checks a folder.
 * A bare word that is no path is left for the parser, which then suggests the command that was meant.
 */
export function withDefaultCommand(program: Command, args: string[]): string[] {
  const commands = ["help", ...program.commands.map((command) => command.name())];
  const first = args.find((arg) => arg !== "--debug");
  if (first === undefined || commands.includes(first) || PROGRAM_FLAGS.has(first)) return args;
  // A command's flags must follow the command, and the parser says so.
  if (first.startsWith("-"))
    return args.some((arg) => commands.includes(arg) && !exists(arg)) ? args : ["check", ...args];
  const isPath = exists(first) || (/[./\\]/.test(first) && !nearest(first, commands));
  return isPath ? ["check", ...args] : args;
}

function exists(path: string): boolean {
  return orUndefined(() => disk.realPath(path)) !== undefined;
}
