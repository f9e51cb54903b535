import { basename, join, resolve } from "node:path";
import { picomatch } from "../workspace/globs.js";
import { objectAt, stringsIn } from "../workspace/json.js";
import { splitSpecifier } from "../workspace/manifests/packages.js";
import type { Project } from "../workspace/project.js";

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

const TOKEN = /&&|[;|&\n()]|(?:"[^"]*"|'[^']*'|\\\n|[^\s;|&()"'])+/g;
const SEPARATOR = /^(?:&&|[;|&\n()])$/;
const PACKAGE_MANAGERS = ["npm", "pnpm", "yarn", "bun"];
const SCRIPT_RUNNERS = ["run-s", "run-p", "npm-run-all", "npm-run-all2"];
/** Their arguments are never programs. */
const FILE_COMMANDS = /^(?:#.*|echo|rm|rimraf|cp|mv|mkdir|shx|del|del-cli|copyfiles|cpx|cpy|chmod|docker)$/;
const OTHER_PACKAGES = /^(?:-[rwFC]|--(?:recursive|filter|workspaces?|prefix|cwd|dir)|workspaces?)(?:=|$)/;

/** Finds the calls of known programs in a script, through other scripts and wrappers such as `cross-env`. Nothing is run. */
export class CommandReader {
  readonly #followed = new Set<string>();

  constructor(
    private readonly project: Project,
    private readonly programs: ReadonlySet<string>,
  ) {}

  /** The commands of a package's script, with those of its `pre` and `post` scripts. */
  ofScript(name: string, directory: string, args: string[] = []): Command[] {
    const scripts = this.#scripts(directory);
    return [`pre${name}`, name, `post${name}`].flatMap((each) => {
      const [text] = stringsIn(scripts[each]);
      const line = [text, ...(each === name ? args : [])].join(" ");
      return text === undefined ? [] : this.#once(`${directory}\0${each}`, () => this.ofText(line, directory));
    });
  }

  ofText(text: string, start: string): Command[] {
    const lines: string[][] = [[]];
    for (const [token] of text.matchAll(TOKEN)) {
      if (SEPARATOR.test(token)) lines.push([]);
      else lines.at(-1)!.push(token.replace(/"([^"]*)"|'([^']*)'|\\\n/g, "$1$2"));
    }
    let directory = start;
    return lines.flatMap((words) => {
      if (words[0] !== "cd") return FILE_COMMANDS.test(words[0] ?? "") ? [] : this.#ofWords(words, directory);
      directory = resolve(directory, words[1] ?? ".");
      return [];
    });
  }

  #ofWords(words: string[], directory: string): Command[] {
    const commands: Command[] = [];
    const environment: Record<string, string> = {};
    for (const [index, word] of words.entries()) {
      const [, variable, value = ""] = /^(\w+)=(.*)/.exec(word) ?? [];
      const [program, args] = [programOf(word), words.slice(index + 1)];
      const delegated = variable ? undefined : this.#delegated(program, args, directory);
      if (delegated) return [...commands, ...delegated];
      if (variable) environment[variable] = value;
      // `node -r ts-node/register` names a loader, which outranks Node itself.
      else if (program === "node" && args.some((arg) => this.programs.has(programOf(arg)))) continue;
      else if (this.programs.has(program)) return [...commands, new Command(program, args, directory, environment)];
      else commands.push(...this.#nested(word, directory));
    }
    return commands;
  }

  /** The commands that a program which only runs others leads to. Undefined if it is not used as such a program. */
  #delegated(program: string, args: string[], directory: string): Command[] | undefined {
    const names = args.filter((arg) => !arg.startsWith("-") && arg !== "run" && arg !== "run-script");
    if (SCRIPT_RUNNERS.includes(program)) return names.flatMap((name) => this.#ofScripts(name, directory));
    if (program === "nodemon" && !args.some((arg) => /^(?:-x|--exec)/.test(arg))) {
      const settings = this.project.workspace.readJson(join(directory, "nodemon.json"));
      const [exec = "ts-node"] = stringsIn(settings?.exec);
      const line = [exec, ...args].join(" ");
      return this.#once(`${directory}\0nodemon.json`, () => this.ofText(line, directory));
    }
    if (!PACKAGE_MANAGERS.includes(program) && !(program === "node" && args[0] === "--run")) return undefined;
    const [name = ""] = names;
    if (args.slice(0, args.indexOf(name) + 1).some((arg) => OTHER_PACKAGES.test(arg))) return [];
    // `bun build` is Bun's bundler even beside a script of that name.
    if (!Object.hasOwn(this.#scripts(directory), name) || (program === "bun" && args[0] === "build")) return undefined;
    const rest = args.slice(args.indexOf(name) + 1);
    if (program === "npm" && !rest.includes("--") && rest.some((arg) => OTHER_PACKAGES.test(arg))) return [];
    return this.ofScript(
      name,
      directory,
      rest.filter((arg) => arg !== "--"),
    );
  }

  /** A wrapper's argument may be a command line, a script in the short form of `concurrently`, or a shell script. */
  #nested(word: string, directory: string): Command[] {
    const { workspace } = this.project;
    if (/\s/.test(word.trim())) return this.ofText(word.replace(/^--\w+=/, ""), directory);
    const script = /^(?:npm|pnpm|yarn|bun):(.+)/.exec(word)?.[1];
    if (script) return this.#ofScripts(script, directory);
    const file = resolve(directory, word);
    if (!word.endsWith(".sh") || !workspace.isFile(file)) return [];
    return this.#once(file, () => this.ofText(workspace.readText(file) ?? "", directory));
  }

  #ofScripts(pattern: string, directory: string): Command[] {
    const names = Object.keys(this.#scripts(directory)).filter((name) => pattern && picomatch().isMatch(name, pattern));
    return names.flatMap((name) => this.ofScript(name, directory));
  }

  #scripts(directory: string): Record<string, unknown> {
    return objectAt(this.project.packages.above(directory)[0]?.manifest, "scripts");
  }

  /** Scripts may call each other in a ring. */
  #once(key: string, read: () => Command[]): Command[] {
    if (this.#followed.has(key)) return [];
    this.#followed.add(key);
    return read();
  }
}

/** The program behind a word such as `tsc`, `node_modules/.bin/tsc`, `tsx@4` or `--loader=ts-node/esm`. */
function programOf(word: string): string {
  if (word.includes("node_modules/")) return basename(word).replace(/\.[cm]?js$/, "");
  return splitSpecifier(word.replace(/^--(?:import|require|(?:experimental-)?loader|exec)=/, "")).name.replace(
    /(?<=.)@.*/,
    "",
  );
}
