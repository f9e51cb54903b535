import { dirname, join, resolve } from "node:path";
import { matcherOf } from "../../workspace/globs.js";
import { isObject, objectAt, stringsIn, type JsonObject } from "../../workspace/json.js";
import { applyAliases } from "../../workspace/resolve/aliases.js";
import { isInside } from "../../workspace/workspace.js";
import { aliasesOf } from "../bundler-aliases.js";
import type { ConfigFile } from "../config-file.js";
import type { BuiltApplication } from "../tool.js";
import { mergeOptions } from "../tools/swc.js";
import { viteSetups } from "../tools/vite.js";
import type { Runner, Suite } from "./runner.js";

const USUAL_SPECS = ["**/*.{test,spec}.{ts,mts,cts,tsx}"];

export const vitest: Runner = {
  programs: ["vitest"],
  api: "vitest",
  suitesOf(command, target) {
    const directory = command.path("-r", "--root") ?? command.directory;
    const named = command.path("-c", "--config");
    return suitesOf(named ? target.readConfig(named) : configIn(directory, target), directory, target);
  },
  suitesIn(directory, target) {
    const config = configIn(directory, target);
    const isForTests = config && (config.path.includes("vitest.config") || config.values("test").some(isObject));
    return isForTests ? suitesOf(config, directory, target) : [];
  },
};

function configIn(directory: string, target: BuiltApplication): ConfigFile | undefined {
  return target.readConfig(join(directory, "vitest.config"), join(directory, "vite.config"));
}

/** A project that is named by its path has a config of its own, nearer to its specs. */
function suitesOf(config: ConfigFile | undefined, directory: string, target: BuiltApplication): Suite[] {
  const tests = config?.values("test").filter(isObject) ?? [];
  const holder = tests.find(({ projects, workspace }) => projects ?? workspace);
  // The config's own options come first, and outrank those of a base which it imports.
  if (!holder) return [suiteOf(mergeOptions(...tests.toReversed()), config, directory, target)];
  const inline = [holder.projects ?? holder.workspace].flat().filter(isObject);
  return inline.map(({ test }) => suiteOf(mergeOptions(holder, test), config, directory, target));
}

function suiteOf(test: JsonObject, config: ConfigFile | undefined, directory: string, target: BuiltApplication): Suite {
  const root = resolve(directory, stringsIn(test.root)[0] ?? config?.texts("root")[0] ?? "");
  const folder = resolve(root, stringsIn(test.dir)[0] ?? "");
  const included = stringsIn(test.include);
  const isIncluded = matcherOf(folder, included.length > 0 ? included : USUAL_SPECS);
  const isExcluded = matcherOf(folder, stringsIn(test.exclude));
  const aliases = config ? aliasesOf(config) : [];
  // Where Vite's version is not known it is taken to have esbuild, under which the fewest tokens are asked for.
  const compiling = viteSetups(target, config ? dirname(config.path) : directory, config).at(-1);
  return {
    runner: "Vitest",
    includes: (path) => (isInside(folder, path) || included.length > 0) && isIncluded(path) && !isExcluded(path),
    setup: {
      ...compiling,
      tool: "Vitest",
      evidence: config?.path,
      isRunner: true,
      bundler: undefined,
      usesVar: false,
      exportsOnObject: true,
    },
    setUpFiles: stringsIn(test.setupFiles).map((path) => resolve(root, path)),
    redirect: aliases.length > 0 ? (specifier) => applyAliases(aliases, specifier).targets : undefined,
    sharesModules: test.isolate === false || Object.values(objectAt(test.poolOptions)).some(isUnisolated),
    mockFunction: "vi.fn()",
  };
}

function isUnisolated(pool: unknown): boolean {
  return objectAt(pool).isolate === false;
}
