import { join, resolve } from "node:path";
import type { ConfigFile } from "../config-file.js";
import { ifGivenEntry, ifRunsEntry, sourceFiles } from "../inputs.js";
import type { Setup, BuiltApplication, Tool } from "../tool.js";
import { DECORATOR_OPTIONS } from "./swc.js";

export const vite: Tool = {
  programs: ["vite", "vite-node"],
  setupsOf(command, target) {
    const { directory } = command;
    const named = command.path("-c", "--config");
    const config = target.readConfig(named ?? join(directory, "vite.config"));
    const paths = command.paths.filter((path) => path !== named);
    const setups = viteSetups(target, directory, config);
    if (command.program === "vite-node")
      return ifRunsEntry(target, paths, {
        ...setups[0],
        tool: "vite-node",
        bundler: undefined,
        usesVar: false,
        exportsOnObject: true,
      });
    const inputs = [...sourceFiles(target, paths), ...(config?.texts("ssr", "entry", "input", "appPath") ?? [])];
    if (inputs.length === 0) inputs.push(...scriptsOfPage(resolve(directory, config?.texts("root")[0] ?? ""), target));
    // The development server hands the browser each file as it is.
    const usesVar = command.args[0] === "build" ? {} : { usesVar: false };
    return setups.flatMap((setup) => ifGivenEntry(target, directory, inputs, { ...setup, ...usesVar }));
  },
};

/** Unless the config names others, Vite's entry points are the scripts of `index.html`. */
function scriptsOfPage(root: string, { project: { workspace } }: BuiltApplication): string[] {
  const page = join(root, "index.html");
  const html = workspace.isFile(page) ? (workspace.readText(page) ?? "") : "";
  return [...html.matchAll(/<script\b[^<>]*\bsrc=["']([^"']+)/g)].map(([, path]) => join(root, path!));
}

/** From version 8, Vite compiles with Oxc and bundles with Rolldown, which writes `var`. Before, it had esbuild and Rollup. */
export function viteSetups(target: BuiltApplication, directory: string, config: ConfigFile | undefined): Setup[] {
  const isNew = target.project.packages.isAtLeast("vite", directory, "8.0.0");
  return (isNew === undefined ? [true, false] : [isNew]).map((hasRolldown) => ({
    tool: hasRolldown ? undefined : "Vite 7 or older",
    compiler: hasRolldown ? "oxc" : "esbuild",
    bundler: "vite",
    modules: "esm",
    usesVar: hasRolldown,
    ...(config && compilerPlugin(config)),
    config,
  }));
}

/** The compiler that a plugin of Vite or Rollup brings in. */
export function compilerPlugin(config: ConfigFile): Setup {
  const uses = (pattern: RegExp): boolean => [...config.packages].some((name) => pattern.test(name));
  if (uses(/^@analogjs\//)) return { compiler: "angular" };
  if (uses(/plugin-typescript/)) return { compiler: "tsc" };
  if (uses(/plugin-esbuild/)) return { compiler: "esbuild" };
  if (config.texts("tsCompiler").includes("swc")) return { compiler: "swc", swcOptions: DECORATOR_OPTIONS };
  if (!uses(/swc/)) return {};
  // These plugins take their options from tsconfig, unless they are given others.
  return { compiler: "swc", ...(config.values("decoratorMetadata").includes(true) && { emitsMetadata: true }) };
}
