import { join } from "node:path";
import type { Command } from "../../workspace/scripts/command.js";
import type { ConfigFile } from "../config-file.js";
import { declares, ifGivenEntry, sourceFiles } from "../inputs.js";
import type { Setup, BuiltApplication, Tool } from "../tool.js";
import { DECORATOR_OPTIONS } from "./swc.js";

export const ESBUILD_BUNDLE: Setup = { compiler: "esbuild", bundler: "esbuild", modules: "esm", usesVar: true };

export const esbuild: Tool = {
  programs: ["esbuild", "tsup", "tsup-node"],
  setupsOf(command, target) {
    if (command.program !== "esbuild") {
      const config = target.readConfig(command.path("--config") ?? join(command.directory, "tsup.config"));
      const isBundled = !command.has("--no-bundle") && !config?.values("bundle").includes(false);
      const inputs = [...sourceFiles(target, command.paths), ...(config?.texts("entry", "entryPoints") ?? [])];
      const setup = tsupSetup(target, command.directory, isBundled, config);
      return ifGivenEntry(target, command.directory, inputs, { ...setup, splitsCode: tsupSplits(command, config) });
    }
    const bundlesOutput = command.paths.length > 0 && command.paths.every((path) => /\.[cm]?js$/.test(path));
    const splitsCode = command.has("--splitting");
    if (bundlesOutput) return command.has("--bundle") ? [{ bundler: "esbuild", usesVar: true, splitsCode }] : [];
    const setup = command.has("--bundle") ? { ...ESBUILD_BUNDLE, splitsCode } : fileByFile(command.option("--format"));
    return ifGivenEntry(target, command.directory, command.paths, { ...setup, tsconfig: command.path("--tsconfig") });
  },
  ofBuildScript(config, directory, target) {
    if (!config.packages.has("esbuild")) return [];
    const inputs = config.texts("entryPoints");
    const splitsCode = config.values("splitting").includes(true);
    if (inputs.length > 0 && inputs.every((input) => /\.[cm]?js$/.test(input)))
      return [{ bundler: "esbuild", usesVar: true, splitsCode }];
    const setup = config.values("bundle").includes(true) ? ESBUILD_BUNDLE : fileByFile(config.texts("format")[0]);
    return ifGivenEntry(target, directory, inputs, { ...setup, ...compilerPlugin(config), splitsCode, config });
  },
};

export function fileByFile(format: string | undefined): Setup {
  return { compiler: "esbuild", modules: format === "cjs" ? "commonjs" : "esm" };
}

/** esbuild emits no metadata, so a plugin often hands the files to a compiler that does. */
function compilerPlugin({ packages }: ConfigFile): Setup {
  if ([...packages].some((name) => name.includes("swc"))) return { compiler: "swc", swcOptions: DECORATOR_OPTIONS };
  const usesTsc = [...packages].some((name) => /esbuild.*(?:decorators|tsc)|^typescript$/.test(name));
  return usesTsc ? { compiler: "tsc", transpilesOnly: true } : {};
}

/** tsup hands the files to SWC if tsconfig asks for metadata and SWC is there. */
function tsupSetup(target: BuiltApplication, directory: string, isBundled: boolean, config?: ConfigFile): Setup {
  const wantsMetadata = target.project.tsconfigs.nearest(directory).options.emitDecoratorMetadata === true;
  const usesSwc = wantsMetadata && declares(target, directory, "@swc/core");
  return {
    tool: "tsup",
    ...(isBundled ? ESBUILD_BUNDLE : { compiler: "esbuild" }),
    ...(usesSwc && { compiler: "swc", swcOptions: DECORATOR_OPTIONS }),
    config,
  };
}

/** tsup splits its ES module output unless it is told not to. */
function tsupSplits(command: Command, config?: ConfigFile): boolean {
  const set = config?.values("splitting") ?? [];
  if (command.has("--no-splitting") || set.includes(false)) return false;
  const formats = [command.option("--format") ?? "", ...(config?.texts("format") ?? [])];
  return command.has("--splitting") || set.includes(true) || formats.some((format) => format.includes("esm"));
}
