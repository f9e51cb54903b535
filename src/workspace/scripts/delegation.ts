import { resolve } from "node:path";
import { Command } from "./command.js";

/** A package manager's call that may run a script of a package. */
interface ScriptCall {
  name: string;
  args: string[];
  /** The manager looks for the package from this folder upwards. Undefined if it runs in members of the workspace. */
  directory: string | undefined;
}

const DIRECTORY_FLAGS = ["--prefix", "--cwd", "--dir", "-C"];
const MEMBER_FLAG = /^(?:-[rwF]|--(?:recursive|filter|workspaces?|ws))(?:=|$)/;

/** For each manager, the scripts that it runs without the word `run`. Its own commands outrank a script of their name. */
const RUNS_BY_NAME = new Map([
  ["npm", /^(?:start|stop|restart|test)$/],
  ["pnpm", /^(?!(?:add|audit|deploy|dlx|exec|i|install|link|pack|prune|publish|rebuild|remove|setup|update)$)/],
  ["yarn", /^(?!(?:add|audit|dlx|exec|install|link|node|pack|publish|remove|upgrade|version)$)/],
  ["bun", /^(?!(?:add|build|i|install|link|publish|remove|test|update|x)$)/],
]);

/** The script that a call such as `npm run build -- --watch`, `yarn build` or `node --run build` names. */
export function scriptCalledBy(call: Command): ScriptCall | undefined {
  const { program, args } = call;
  if (program === "node" && args[0] === "--run")
    return { name: args[1] ?? "", args: withoutDashes(args.slice(2)), directory: call.directory };
  const runsByName = RUNS_BY_NAME.get(program);
  if (!runsByName) return undefined;
  const isName = (arg: string, index: number): boolean =>
    !arg.startsWith("-") && !DIRECTORY_FLAGS.includes(args[index - 1] ?? "");
  const first = args.findIndex(isName);
  const saysRun = /^run(?:-script)?$/.test(args[first] ?? "");
  const index = saysRun ? args.findIndex((arg, at) => at > first && isName(arg, at)) : first;
  const name = args[index];
  if (name === undefined || (!saysRun && !runsByName.test(name))) return undefined;
  // npm takes the flags before `--` for itself, wherever they stand. The others pass on all that follows the name.
  const end = program !== "npm" ? index + 1 : args.includes("--") ? args.indexOf("--") : args.length;
  const own = new Command(program, args.slice(0, end), call.directory);
  const isForMembers = own.args.some((arg) => MEMBER_FLAG.test(arg)) || (!saysRun && /^workspaces?$/.test(name));
  const positional = args.filter((arg, at) => at > index && at < end && isName(arg, at));
  return {
    name,
    args: [...positional, ...withoutDashes(args.slice(end))],
    directory: isForMembers ? undefined : resolve(call.directory, own.option(...DIRECTORY_FLAGS) ?? "."),
  };
}

function withoutDashes(args: string[]): string[] {
  return args.filter((arg) => arg !== "--");
}

const NODEMON_FLAG_WITH_VALUE = /^(?:-[xweid]|--(?:exec|watch|ext|ignore|delay|config|signal))(=|$)/;

/** The arguments that nodemon passes on to the program which it runs. */
export function argsPassedByNodemon({ args }: Command): string[] {
  const isValue = (index: number): boolean => NODEMON_FLAG_WITH_VALUE.exec(args[index - 1] ?? "")?.[1] === "";
  return withoutDashes(args.filter((arg, index) => !NODEMON_FLAG_WITH_VALUE.test(arg) && !isValue(index)));
}
