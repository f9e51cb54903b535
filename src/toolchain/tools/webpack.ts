import { dirname, join, resolve } from "node:path";
import { objectAt, type JsonObject } from "../../workspace/json.js";
import type { ConfigFile } from "../config-file.js";
import { ifGivenEntry } from "../inputs.js";
import type { Setup, BuiltApplication, Tool } from "../tool.js";
import { babelSetup } from "./babel.js";
import { DECORATOR_OPTIONS, mergeOptions, readSwcrc } from "./swc.js";

const RSPACK_TARGET = /^(?:web|(?:async-)?node|electron|nwjs|es\d|browserslist)/;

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
export function loadersIn(config: ConfigFile, target: BuiltApplication, platform?: string): Setup[] {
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
  if (uses("builtin:swc-loader")) setups.push(...rspackSetups(swcOptionsIn(config, {}), config, target, platform));
  else if (uses("swc-loader")) setups.push({ compiler: "swc", swcOptions: swcOptionsIn(config, readSwcrc(target)) });
  if (uses("esbuild-loader")) setups.push({ compiler: "esbuild", modules: "esm" });
  // Beside another loader, Babel is there for the JavaScript.
  if (setups.length === 0 && uses("babel-loader"))
    setups.push({ ...babelSetup(target, dirname(config.path)), modules: "esm" });
  return setups;
}

/**
 * From version 2, Rspack gives SWC its own `target`, unless SWC has one. `platform` is the target that a tool which
 * wraps Rspack sets. A plain `node` or `web` leaves the output at ES5, and the browsers of a browserslist may do so.
 */
export function rspackSetups(
  swcOptions: JsonObject,
  config: ConfigFile | undefined,
  target: BuiltApplication,
  platform?: string,
): Setup[] {
  const { packages, workspace } = target.project;
  const directory = dirname(config?.path ?? target.entry);
  const [old, modern] = [swcOptions, mergeOptions(swcOptions, { env: {} })].map((options): Setup => ({
    compiler: "swc",
    swcOptions: options,
  })) as [Setup, Setup];
  const isNew = packages.isAtLeast("@rspack/core", directory, "2.0.0");
  if (isNew === false || "env" in swcOptions || objectAt(swcOptions, "jsc").target) return [old];
  const written = config?.texts("target").filter((text) => RSPACK_TARGET.test(text)) ?? [];
  const hasBrowserslist =
    workspace.findUp(directory, ".browserslistrc", "browserslist") !== undefined ||
    packages.above(directory).some(({ manifest }) => manifest.browserslist);
  const targets = written.length > 0 ? written : [platform ?? (hasBrowserslist ? "browserslist" : "web")];
  if (targets.some((text) => text.startsWith("browserslist"))) return [modern, old];
  const editions = targets.filter((text) => !/^web/.test(text));
  const isModern = editions.length > 0 && editions.every((text) => /\d/.test(text) && !/^es[35]$/.test(text));
  return !isModern ? [old] : isNew ? [modern] : [modern, old];
}

function swcOptionsIn(config: ConfigFile, swcrc: JsonObject): JsonObject {
  return mergeOptions(
    swcrc,
    config.calls.has("swcDefaultsFactory") && DECORATOR_OPTIONS,
    ...config.values("jsc").map((jsc) => ({ jsc })),
    ...config.values("env").map(() => ({ env: {} })),
  );
}
