import { declares, ifGivenEntry, ifRunsEntry } from "../inputs.js";
import type { Setup, Tool } from "../tool.js";

/** Bun runs `import` as ES modules, whatever package.json and tsconfig say. */
const RUNTIME: Setup = { compiler: "bun", modules: "esm", isRunner: true };
const BUN_BUNDLE: Setup = { compiler: "bun", modules: "esm", bundler: "bun" };

export const bun: Tool = {
  programs: ["bun"],
  setupsOf: (command, target) =>
    command.args[0] === "build"
      ? ifGivenEntry(target, command.directory, command.paths.slice(1), BUN_BUNDLE)
      : ifRunsEntry(target, command.paths, RUNTIME),
  impliedSetups: (directory, target) => (declares(target, directory, "@types/bun", "bun-types") ? [RUNTIME] : []),
};
