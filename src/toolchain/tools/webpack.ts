import { dirname, join, resolve } from "node:path";
import type { ConfigFile } from "../config-file.js";
import { ifGivenEntry } from "../inputs.js";
import type { Setup, Target, Tool } from "../tool.js";
import { babelSetup } from "./babel.js";
import { DECORATOR_OPTIONS, mergeOptions, readSwcrc } from "./swc.js";

/** webpack, and Rspack, which takes the same settings. */
export const webpack: Tool = {
  programs: ["webpack", "webpack-cli", "webpack-dev-server", "rspack", "ncc"],
  setupsOf(command, target) {
    const { directory, program } = command;
    if (program === "ncc") {
      const transpilesOnly = command.has("-t", "--transpile-only");
      const setup: Setup = { tool: "ncc", compiler: "tsc", bundler: "webpack", transpilesOnly };
      return ifGivenEntry(target, directory, command.paths.slice(1, 2), setup);
    }
    const bundler = program === "rspack" ? "rspack" : "webpack";
    const config = target.readConfig(command.path("-c", "--config") ?? join(directory, `${bundler}.config`));
    const compilers = config ? loadersIn(config, target) : [];
    return (compilers.length > 0 ? compilers : [{}]).flatMap((compiler) =>
      ifGivenEntry(target, directory, config?.texts("entry") ?? [], { ...compiler, bundler, config }),
    );
  },
};

/** A setup for each loader of TypeScript that a config names. With several, a condition picks one. */
export function loadersIn(config: ConfigFile, target: Target): Setup[] {
  const loaders = config.texts("loader", "loaders", "use");
  const uses = (name: string): boolean => loaders.some((loader) => loader.includes(name));
  if (uses("@ngtools/webpack")) return [{ compiler: "angular", modules: "esm" }];
  const setups: Setup[] = [];
  if (uses("ts-loader")) {
    const [tsconfig] = config.texts("configFile").map((path) => resolve(dirname(config.path), path));
    setups.push({
      compiler: "tsc",
      transpilesOnly: config.values("transpileOnly", "happyPackMode").includes(true),
      compilerOptions: mergeOptions(...config.values("compilerOptions")),
      ...(tsconfig && target.project.workspace.isFile(tsconfig) && { tsconfig }),
    });
  }
  if (uses("swc-loader")) setups.push({ compiler: "swc", swcOptions: swcOptionsIn(config, target, !uses("builtin:")) });
  if (uses("esbuild-loader")) setups.push({ compiler: "esbuild", modules: "esm" });
  // Beside another loader, Babel is there for the JavaScript.
  if (setups.length === 0 && uses("babel-loader"))
    setups.push({ ...babelSetup(target, dirname(config.path)), modules: "esm" });
  return setups;
}

function swcOptionsIn(config: ConfigFile, target: Target, readsSwcrc: boolean): Setup["swcOptions"] {
  return mergeOptions(
    readsSwcrc && readSwcrc(target),
    config.calls.has("swcDefaultsFactory") && DECORATOR_OPTIONS,
    ...config.values("jsc").map((jsc) => ({ jsc })),
    ...config.values("env").map(() => ({ env: {} })),
  );
}
