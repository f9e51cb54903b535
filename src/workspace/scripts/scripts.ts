import { join } from "node:path";
import { memoize } from "../../base/memoize.js";
import { objectAt } from "../json.js";
import type { Package, Packages } from "../manifests/packages.js";
import type { Workspace } from "../workspace.js";
import { launchesIn, type Launch } from "./launches.js";
import { ScriptWalk } from "./script-walk.js";
import { splitShellScript, type ShellCommand } from "./shell.js";

/** The purpose that a script's name suggests. `start` is the start in production, and `task` is any other script. */
export type ScriptRole = "build" | "start" | "development" | "task" | "test";

/** A script of a package.json, with all that it calls. */
export interface Script {
  name: string;
  role: ScriptRole;
  commands: ShellCommand[];
  launches: Launch[];
}

/** The one ranking of scripts. Those for production outrank those for development. The first row that fits counts. */
const RANKS: [ScriptRole, RegExp][] = [
  ["start", /^start[:-]prod(?:uction)?$/],
  ["start", /^prod(?:uction)?$/],
  ["start", /^start$/],
  ["development", /^(?:dev|serve|watch)$/],
  ["development", /^(?:start|dev|serve)[:-]/],
  ["build", /^build[:-]prod(?:uction)?$/],
  ["build", /^build$/],
  ["build", /^(?:bundle|compile)$/],
  ["build", /^(?:build|bundle|compile)[:-](?!test|e2e|doc)/],
  ["task", /^(?!test|e2e)/],
  ["test", /^/],
];

/** The scripts of the project's packages, each read once. */
export class Scripts {
  readonly #byPackage = new Map<string, Script[]>();
  readonly #byText = new Map<string, ShellCommand[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly packages: Packages,
  ) {}

  /** A package's scripts by rank, or only those with one of the roles. */
  of(holder: Package, ...roles: ScriptRole[]): Script[] {
    const all = memoize(this.#byPackage, holder.directory, () =>
      Object.keys(objectAt(holder.manifest, "scripts"))
        .sort((a, b) => rankOf(a) - rankOf(b))
        .map((name) => this.#read(holder, name)),
    );
    return roles.length === 0 ? all : all.filter(({ role }) => roles.includes(role));
  }

  /** The commands that a tool's own script leads to, such as a task of Deno. `origin` is the file that holds the text. */
  commandsOf(text: string, directory: string, origin: string): ShellCommand[] {
    const walk = this.#walk(origin);
    walk.followText(text, { directory, environment: {} });
    return walk.commands;
  }

  #read(holder: Package, name: string): Script {
    const walk = this.#walk(join(holder.directory, "package.json"));
    walk.followScript(holder, name);
    return { name, role: RANKS[rankOf(name)]![0], commands: walk.commands, launches: launchesIn(walk.commands) };
  }

  #walk(origin: string): ScriptWalk {
    const split = (text: string): ShellCommand[] => memoize(this.#byText, text, () => splitShellScript(text));
    return new ScriptWalk(this.workspace, this.packages, split, origin);
  }
}

function rankOf(name: string): number {
  return RANKS.findIndex(([, pattern]) => pattern.test(name));
}
