import { basename, dirname, join, relative, resolve } from "node:path";
import { objectAt, stringsIn, type JsonObject } from "../../workspace/json.js";
import { subshells } from "../../workspace/scripts/shell.js";
import { toPosix, type Workspace } from "../../workspace/workspace.js";
import type { ConfigFile } from "../config-file.js";
import type { Setup, BuiltApplication, Tool } from "../tool.js";
import { angularSetups } from "./angular-cli.js";
import { ESBUILD_BUNDLE, fileByFile } from "./esbuild.js";
import { withTargetDefaults } from "./nx-defaults.js";
import { readSwcrc } from "./swc.js";
import { viteSetups } from "./vite.js";
import { loadersIn, rspackSetups } from "./webpack.js";

/** The `build` target of one project of a workspace. */
interface BuildTarget {
  executor: string;
  options: JsonObject;
  /** The project's folder, and the workspace's. */
  directory: string;
  root: string;
}

/** Nx gives SWC no target, so the output is ES5 unless Rspack passes its own target on. */
const LOADER_OPTIONS = { jsc: { transform: { decoratorMetadata: true } } };

export const nx: Tool = {
  programs: [],
  setupsOf: () => [],
  declaredSetups(target) {
    const build = findBuildTarget(target);
    return build ? setupsOf(build, target).map((setup) => ({ ...setup, tool: setup.tool ?? "Nx" })) : [];
  },
};

function findBuildTarget({ entry, project: { workspace } }: BuiltApplication): BuildTarget | undefined {
  const file = projectNaming(workspace, entry) ?? workspace.findUp(dirname(entry), "project.json", "package.json");
  const workspaceFile = file && workspace.findUp(dirname(file), "nx.json", "workspace.json");
  if (!file || (!workspaceFile && file.endsWith("package.json"))) return undefined;
  const directory = dirname(file);
  const root = workspaceFile ? dirname(workspaceFile) : dirname(workspace.findUp(directory, "package.json") ?? file);
  const manifest = workspace.readJson(join(directory, "package.json"));
  const settings = objectAt(workspace.readJson(join(directory, "project.json")));
  const own = { ...objectAt(manifest, "nx", "targets", "build"), ...objectAt(settings, "targets", "build") };
  if (!own.executor && !own.command && objectAt(manifest, "scripts").build) return undefined;
  const { executor, options } = withTargetDefaults(
    own,
    objectAt(workspaceFile && workspace.readJson(workspaceFile), "targetDefaults"),
    {
      name: stringsIn([settings.name, objectAt(manifest, "nx").name, manifest?.name])[0] ?? basename(directory),
      root: toPosix(relative(root, directory)) || ".",
      tags: [...stringsIn(settings.tags), ...stringsIn(objectAt(manifest, "nx").tags)],
    },
  );
  return { executor: stringsIn(executor)[0] ?? "", options: objectAt(options), directory, root };
}

/** A project.json whose build names the entry point outranks a nearer package.json, such as an Electron app's. */
function projectNaming(workspace: Workspace, entry: string): string | undefined {
  const file = workspace.findUp(dirname(entry), "project.json");
  const workspaceFile = file && workspace.findUp(dirname(file), "nx.json", "workspace.json");
  if (!file || !workspaceFile) return undefined;
  const { main, browser } = objectAt(workspace.readJson(file), "targets", "build", "options");
  return stringsIn([main, browser]).some((path) => resolve(dirname(workspaceFile), path) === entry) ? file : undefined;
}

function setupsOf(build: BuildTarget, target: BuiltApplication): Setup[] {
  const { executor, options, directory, root } = build;
  const tsconfig = pathOf(build, "tsConfig");
  switch (executor.replace(/^@(?:nx|nrwl)\//, "")) {
    case "js:tsc":
      return [{ compiler: "tsc", tsconfig }];
    case "js:swc":
      return [{ compiler: "swc", tsconfig, swcOptions: readSwcrc(target, pathOf(build, "swcrc")) }];
    case "esbuild:esbuild": {
      const setup = options.bundle === false ? fileByFile(stringsIn(options.format)[0]) : ESBUILD_BUNDLE;
      return [{ ...setup, tsconfig }];
    }
    case "webpack:webpack":
    case "node:webpack":
    case "node:build":
      return bundledSetups("webpack", target.readConfig(pathOf(build, "webpackConfig") ?? ""), build, target);
    case "rspack:rspack":
      return bundledSetups("rspack", target.readConfig(pathOf(build, "rspackConfig") ?? ""), build, target);
    case "vite:build":
      return viteSetups(target, directory, target.readConfig(join(directory, "vite.config")));
    case "nx:run-commands":
    case "workspace:run-commands":
    case "":
      return inferredSetups(build, target);
    default:
      return angularSetups(executor, { tsConfig: tsconfig }, root);
  }
}

/** A target may be a command, or be left to a plugin that finds the bundler's config. */
function inferredSetups(build: BuildTarget, target: BuiltApplication): Setup[] {
  const { command, commands } = build.options;
  const lines = stringsIn([command, commands].flat().map((each) => objectAt(each).command ?? each));
  for (const bundler of ["webpack", "rspack"] as const) {
    const config = target.readConfig(join(build.directory, `${bundler}.config`));
    const isUsed = lines.length === 0 || lines.some((line) => line.includes(bundler));
    if (isUsed && config?.packages.has(`@nx/${bundler}`)) return bundledSetups(bundler, config, build, target);
  }
  const script = subshells(lines.map((line) => expand(build, line)));
  return target.setupsOfScript(script, pathOf(build, "cwd") ?? build.root, join(build.directory, "project.json"));
}

/** Nx's own plugin sets the loader up. It is given its options by the target, or in the bundler's config. */
function bundledSetups(
  bundler: "webpack" | "rspack",
  config: ConfigFile | undefined,
  build: BuildTarget,
  target: BuiltApplication,
): Setup[] {
  const { compiler, transformers, buildLibsFromSource } = build.options;
  const [named = "tsc"] = stringsIn([...(config?.texts("compiler") ?? []), compiler]);
  const tsconfig =
    pathOf(build, "tsConfig") ?? config?.texts("tsConfig").map((path) => resolve(build.directory, path))[0];
  const hasTransformers = [transformers, ...(config?.values("transformers") ?? [])].flat().some(Boolean);
  const takesBuiltLibraries = [buildLibsFromSource, ...(config?.values("buildLibsFromSource") ?? [])].includes(false);
  const platform = stringsIn(build.options.target)[0];
  const usual: Setup[] =
    bundler === "rspack"
      ? rspackSetups(LOADER_OPTIONS, config, target, platform)
      : [
          named === "swc"
            ? { compiler: "swc", swcOptions: LOADER_OPTIONS }
            : { compiler: "tsc", transpilesOnly: !hasTransformers },
        ];
  const loaders = config ? loadersIn(config, target, platform) : [];
  return (loaders.length > 0 ? loaders : usual).map((setup) => ({
    tsconfig,
    ...setup,
    bundler,
    config,
    takesBuiltLibraries,
  }));
}

function pathOf(build: BuildTarget, option: string): string | undefined {
  return stringsIn(build.options[option]).map((path) => resolve(build.root, expand(build, path)))[0];
}

function expand({ directory, root }: BuildTarget, text: string): string {
  const projectRoot = toPosix(relative(root, directory)) || ".";
  return text.replaceAll("{projectRoot}", () => projectRoot).replaceAll("{workspaceRoot}", ".");
}
