import { basename, resolve } from "node:path";
import { splitSpecifier } from "../manifests/packages.js";
import { variablesIn, type ShellCommand } from "./shell.js";

/** One call of a known program in a script. */
export class Command {
  constructor(
    readonly program: string,
    readonly args: string[],
    readonly directory: string,
    /** The variables that the script sets for it. */
    readonly environment: Record<string, string> = {},
  ) {}

  has(...flags: string[]): boolean {
    return this.args.some((arg) => flags.includes(arg.split("=")[0]!)) && this.option(...flags) !== "false";
  }

  /** The value of the last of these flags. */
  option(...flags: string[]): string | undefined {
    const index = this.args.findLastIndex((arg) => flags.includes(arg.split("=")[0]!));
    return index < 0 ? undefined : (/=(.*)/.exec(this.args[index]!)?.[1] ?? this.args[index + 1]);
  }

  /** As `option`, for a path. */
  path(...flags: string[]): string | undefined {
    const value = this.option(...flags);
    return value === undefined ? undefined : resolve(this.directory, value);
  }

  /** The arguments that are not flags, as absolute paths. The values of flags are among them. */
  get paths(): string[] {
    return this.args.filter((arg) => !arg.startsWith("-")).map((arg) => resolve(this.directory, arg));
  }
}

/** The first call of one of the programs, past any wrappers such as `npx` and `cross-env`. */
export function findCall(
  { words, directory, environment }: ShellCommand,
  programs: ReadonlySet<string>,
): Command | undefined {
  const index = words.findIndex((word) => programs.has(programOf(word)));
  if (index < 0) return undefined;
  const variables = { ...environment, ...variablesIn(words.slice(0, index)) };
  return new Command(programOf(words[index]!), words.slice(index + 1), directory, variables);
}

/** The program behind a word such as `tsc`, `node_modules/.bin/tsc`, `tsx@4` or `--loader=ts-node/esm`. */
export function programOf(word: string): string {
  if (/\s|^\w+=/.test(word)) return "";
  if (word.includes("node_modules/")) return basename(word).replace(/\.[cm]?js$/, "");
  const { name } = splitSpecifier(word.replace(/^--(?:import|require|(?:experimental-)?loader|exec)=/, ""));
  return name.replace(/(?<=.)@.*/, "");
}
