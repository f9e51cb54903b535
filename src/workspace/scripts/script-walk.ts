import { join, resolve } from "node:path";
import { siteIn } from "../../base/site.js";
import { matchesGlob } from "../globs.js";
import { objectAt, stringsIn } from "../json.js";
import type { Package, Packages } from "../manifests/packages.js";
import type { Workspace } from "../workspace.js";
import { Command, programOf } from "./command.js";
import { argsPassedByNodemon, scriptCalledBy } from "./delegation.js";
import { variablesIn, type ShellCommand, type ShellContext } from "./shell.js";

const SCRIPT_RUNNERS = /^(?:run-[sp]|npm-run-all2?)$/;
const DELEGATING_PROGRAMS = /^(?:run-[sp]|npm-run-all2?|nodemon|npm|pnpm|yarn|bun|node)$/;
/** Commands whose arguments are never programs. */
const FILE_COMMANDS = /^(?:echo|printf|rm|rimraf|cp|mv|mkdir|shx|del|del-cli|copyfiles|cpx|cpy|chmod|docker|git)$/;
/** The argument after such a flag is JavaScript, or the names of `concurrently`. */
const FLAG_WITH_TEXT = /^(?:-e|--eval|--print|--names)$/;

/** Follows one script through the scripts, shell files and wrappers that it calls. Nothing is run. */
export class ScriptWalk {
  readonly commands: ShellCommand[] = [];
  /** The texts that are being followed, each with its folder. Scripts may call each other in a ring. */
  readonly #open = new Set<string>();
  #followed = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly packages: Packages,
    private readonly split: (text: string) => ShellCommand[],
    /** The file that holds the first script. */
    private readonly origin: string,
  ) {}

  /** A package's script runs in the package's folder, between its `pre` and `post` scripts. */
  followScript(holder: Package, name: string, args: string[] = [], environment = {}): void {
    for (const each of [`pre${name}`, name, `post${name}`]) {
      const text = objectAt(holder.manifest, "scripts")[each];
      if (typeof text === "string")
        this.followText(text, { directory: holder.directory, environment }, each === name ? args : []);
    }
  }

  /** `args` go to the text's last command. */
  followText(text: string, start: ShellContext, args: string[] = []): void {
    const key = `${start.directory}\0${text}`;
    if (this.#open.has(key) || this.workspace.limits.isOver("scriptCalls", ++this.#followed, siteIn(this.origin)))
      return;
    this.#open.add(key);
    const commands = this.split(text);
    for (const command of commands) {
      this.#followCommand({
        words: command === commands.at(-1) ? [...command.words, ...args] : command.words,
        directory: resolve(start.directory, command.directory),
        environment: { ...start.environment, ...command.environment },
      });
    }
    this.#open.delete(key);
  }

  /** Any word may be a wrapper, so a program that runs others is sought at each position. */
  #followCommand(command: ShellCommand): void {
    const { words, directory } = command;
    if (FILE_COMMANDS.test(words[0] ?? "")) return;
    const own = { ...command };
    this.commands.push(own);
    const environment = { ...command.environment };
    for (const [index, word] of words.entries()) {
      Object.assign(environment, variablesIn([word]));
      const program = programOf(word);
      if (DELEGATING_PROGRAMS.test(program)) {
        if (!this.#followDelegate(new Command(program, words.slice(index + 1), directory, environment))) continue;
        own.words = words.slice(0, index);
        return;
      }
      if (!/^\w+=/.test(word) && !FLAG_WITH_TEXT.test(words[index - 1] ?? ""))
        this.#followArgument(word, { directory, environment });
    }
  }

  /** Gives whether the call only runs other commands. */
  #followDelegate(call: Command): boolean {
    if (SCRIPT_RUNNERS.test(call.program)) {
      for (const pattern of call.args) this.#followScripts(pattern.split(" ")[0]!, call);
      return true;
    }
    if (call.program === "nodemon") {
      const settings =
        this.workspace.readJson(call.path("--config") ?? join(call.directory, "nodemon.json")) ??
        objectAt(this.packages.at(call.directory)?.manifest, "nodemonConfig");
      const [exec = "ts-node"] = stringsIn([call.option("-x", "--exec"), settings.exec]);
      this.followText(exec, call, argsPassedByNodemon(call));
      return true;
    }
    const called = scriptCalledBy(call);
    if (!called) return false;
    if (called.directory === undefined) return true;
    const holder = this.#packageAt(called.directory);
    // Yarn, pnpm and Bun also run programs and files by name.
    if (!holder || !Object.hasOwn(objectAt(holder.manifest, "scripts"), called.name)) return call.program === "npm";
    this.followScript(holder, called.name, called.args, call.environment);
    return true;
  }

  /** A wrapper's argument may be a command line, a script in the short form of `concurrently`, or a shell file. */
  #followArgument(word: string, start: ShellContext): void {
    const pattern = /^(?:npm|pnpm|yarn|bun):(\S+)/.exec(word)?.[1];
    if (pattern) this.#followScripts(pattern, start);
    else if (/\s/.test(word.trim())) this.followText(word.replace(/^--\w+=/, ""), start);
    else if (word.endsWith(".sh")) {
      const file = resolve(start.directory, word);
      if (this.workspace.isFile(file)) this.followText(this.workspace.readText(file) ?? "", start);
    }
  }

  #followScripts(pattern: string, { directory, environment }: ShellContext): void {
    const holder = this.#packageAt(directory);
    if (!holder || pattern.startsWith("!")) return;
    const names = Object.keys(objectAt(holder.manifest, "scripts"));
    for (const name of names.filter((each) => matchesGlob(each, pattern)))
      this.followScript(holder, name, [], environment);
  }

  /** A folder that is not there is build output, and may get a manifest of its own. */
  #packageAt(directory: string): Package | undefined {
    const isThere = this.packages.at(directory) !== undefined || this.workspace.isDirectory(directory);
    return isThere ? this.packages.above(directory)[0] : undefined;
  }
}
