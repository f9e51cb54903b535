import { join } from "node:path";
import type { ConfigFile } from "../config-file.js";
import { declares, ifGivenEntry, sourceFiles } from "../inputs.js";
import type { Setup, Target, Tool } from "../tool.js";
import { DECORATOR_OPTIONS } from "./swc.js";

export const ESBUILD_BUNDLE: Setup = { compiler: "esbuild", bundler: "esbuild", modules: "esm", usesVar: true };

export const esbuild: Tool = {
  programs: ["esbuild", "tsup", "tsup-node"],
  setupsOf(command, target) {
    if (command.program !== "esbuild") {
      const config = target.readConfig(command.path("--config") ?? join(command.directory, "tsup.config"));
      const isBundled = !command.has("--no-bundle") && !config?.values("bundle").includes(false);
      const inputs = [...sourceFiles(target, command.paths), ...(config?.texts("entry", "entryPoints") ?? [])];
      return ifGivenEntry(target, command.directory, inputs, tsupSetup(target, command.directory, isBundled, config));
    }
    const bundlesOutput = command.paths.length > 0 && command.paths.every((path) => /\.[cm]?js$/.test(path));
    if (bundlesOutput) return command.has("--bundle") ? [{ bundler: "esbuild", usesVar: true }] : [];
    const setup = command.has("--bundle") ? ESBUILD_BUNDLE : fileByFile(command.option("--format"));
    return ifGivenEntry(target, command.directory, command.paths, { ...setup, tsconfig: command.path("--tsconfig") });
  },
  ofBuildScript(config, directory, target) {
    if (!config.packages.has("esbuild")) return [];
    const inputs = config.texts("entryPoints");
    if (inputs.length > 0 && inputs.every((input) => /\.[cm]?js$/.test(input)))
      return [{ bundler: "esbuild", usesVar: true }];
    const setup = config.values("bundle").includes(true) ? ESBUILD_BUNDLE : fileByFile(config.texts("format")[0]);
    return ifGivenEntry(target, directory, inputs, { ...setup, ...compilerPlugin(config), config });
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
function tsupSetup(target: Target, directory: string, isBundled: boolean, config?: ConfigFile): Setup {
  const wantsMetadata = target.project.tsconfigs.nearest(directory).options.emitDecoratorMetadata === true;
  const usesSwc = wantsMetadata && declares(target, directory, "@swc/core");
  return {
    tool: "tsup",
    ...(isBundled ? ESBUILD_BUNDLE : { compiler: "esbuild" }),
    ...(usesSwc && { compiler: "swc", swcOptions: DECORATOR_OPTIONS }),
    config,
  };
}
