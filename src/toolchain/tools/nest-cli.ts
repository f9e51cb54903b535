import { join, resolve } from "node:path";
import { objectAt, stringsIn, type JsonObject } from "../../workspace/json.js";
import { isInside } from "../../workspace/workspace.js";
import { Command } from "../../workspace/scripts/command.js";
import type { Setup, BuiltApplication, Tool } from "../tool.js";
import { DECORATOR_OPTIONS, mergeOptions, readSwcrc } from "./swc.js";
import { tsNodeSetup } from "./ts-node.js";
import { loadersIn } from "./webpack.js";

const CONFIG_NAMES = ["nest-cli.json", ".nest-cli.json", ".nestcli.json", "nest.json"];

export const nestCli: Tool = {
  programs: ["nest", "@nestjs/cli"],
  setupsOf: (command, target) => (/^(?:build|start)$/.test(command.args[0] ?? "") ? setupsOf(command, target) : []),
  impliedSetups: (directory, target) =>
    findConfig(directory, target) ? setupsOf(new Command("nest", ["build"], directory), target) : [],
};

function findConfig(directory: string, { project }: BuiltApplication): string | undefined {
  return CONFIG_NAMES.map((name) => join(directory, name)).find((file) => project.workspace.isFile(file));
}

function setupsOf(command: Command, target: BuiltApplication): Setup[] {
  const { directory } = command;
  const file = command.path("-c", "--config") ?? findConfig(directory, target);
  const config = objectAt(file && target.project.workspace.readJson(file));
  const rootOf = ({ sourceRoot, root }: JsonObject): string =>
    resolve(directory, stringsIn([sourceRoot, root])[0] ?? "src");
  const projects = Object.entries(objectAt(config, "projects")).map(([name, each]) => ({
    name,
    settings: objectAt(each),
  }));
  const own = projects.find(({ settings }) => isInside(rootOf(settings), target.entry));
  const named = projects.filter(({ name }) => command.args.includes(name));
  if (!isInside(directory, target.entry) || (own && named.length > 0 && !named.includes(own))) return [];
  const options = { ...objectAt(config, "compilerOptions"), ...objectAt(own?.settings, "compilerOptions") };
  const tsconfig = tsconfigOf(command, options, target);
  const setups = buildersOf(command, options, target)
    .flatMap((builder) => builderSetups(builder, command, options, target))
    .map((setup) => ({ tsconfig, ...setup, tool: "Nest CLI" }));
  // Only tsc builds a script beside the source root. ts-node usually runs it.
  const isBuilt = own !== undefined || isInside(rootOf(config), target.entry);
  return isBuilt || setups.every(({ compiler, bundler }) => compiler === "tsc" && !bundler)
    ? setups
    : [tsNodeSetup(target), ...setups];
}

function tsconfigOf(command: Command, options: JsonObject, { project }: BuiltApplication): string | undefined {
  const { type, options: builder } = objectAt(options.builder);
  const named = [command.option("-p", "--path"), options.tsConfigPath, type === "tsc" && objectAt(builder).configPath];
  return stringsIn([...named, "tsconfig.build.json", "tsconfig.json"])
    .map((path) => resolve(command.directory, path))
    .find((path) => project.workspace.isFile(path));
}

/** `webpack: true` outranks `builder` in the config. Before version 12 of the CLI, it outranks the flag `-b` too. */
function buildersOf(command: Command, options: JsonObject, { project: { packages } }: BuiltApplication): string[] {
  const flag = command.option("-b", "--builder");
  const [named = "tsc"] = stringsIn([flag, options.builder, objectAt(options.builder).type]);
  if (command.has("--tsc") || command.option("--webpack") === "false") return [named];
  if (command.has("--webpack") || (options.webpack === true && flag === undefined)) return ["webpack"];
  if (options.webpack !== true) return [named];
  const isNew = packages.isAtLeast("@nestjs/cli", command.directory, "12.0.0");
  return isNew === undefined ? [named, "webpack"] : [isNew ? named : "webpack"];
}

function builderSetups(builder: string, command: Command, options: JsonObject, target: BuiltApplication): Setup[] {
  const { directory } = command;
  const own = objectAt(options, "builder", "options");
  if (builder === "swc") {
    const { packages } = target.project;
    const swcrc = readSwcrc(target, resolve(directory, stringsIn(own.swcrcPath)[0] ?? ".swcrc"));
    const type = packages.above(directory)[0]?.manifest.type === "module" ? "es6" : "commonjs";
    return [{ compiler: "swc", swcOptions: mergeOptions(DECORATOR_OPTIONS, { module: { type } }, swcrc) }];
  }
  if (builder !== "webpack" && builder !== "rspack") return [{ compiler: "tsc" }];
  const named = [command.option(`--${builder}Path`), options[`${builder}ConfigPath`], own.configPath];
  const config = target.readConfig(resolve(directory, stringsIn(named)[0] ?? `${builder}.config`));
  const loaders = config ? loadersIn(config, target, "node") : [];
  const usual: Setup =
    builder === "rspack"
      ? { compiler: "swc", swcOptions: DECORATOR_OPTIONS }
      : // A compiler plugin needs the whole program.
        { compiler: "tsc", transpilesOnly: !Array.isArray(options.plugins) || options.plugins.length === 0 };
  return (loaders.length > 0 ? loaders : [usual]).map((setup) => ({ ...setup, bundler: builder, config }));
}
