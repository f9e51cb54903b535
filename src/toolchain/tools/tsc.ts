import { dirname, join } from "node:path";
import type { JsonObject } from "../../workspace/json.js";
import { isInside } from "../../workspace/workspace.js";
import type { Command } from "../../workspace/scripts/command.js";
import type { Tool } from "../tool.js";

const TEXT_OPTIONS = { module: ["--module", "-m"], target: ["--target", "-t"] };
const SWITCHES = [
  "strict",
  "strictNullChecks",
  "emitDecoratorMetadata",
  "verbatimModuleSyntax",
  "isolatedModules",
  "noEmit",
  "emitDeclarationOnly",
];

export const tsc: Tool = {
  programs: ["tsc", "tsgo", "tspc", "ttsc", "tsc-watch", "mwtsc", "midway-bin", "theiaext"],
  setupsOf(command, { entry, project: { workspace, tsconfigs } }) {
    const named = command.path("-p", "--project") ?? (command.has("-b", "--build") ? command.paths[0] : undefined);
    const path = named ?? command.directory;
    const file = workspace.isFile(path)
      ? path
      : (workspace.findUp(path, "tsconfig.json") ?? join(path, "tsconfig.json"));
    const own = tsconfigs.at(file);
    // A tsconfig may leave the work to the projects that it references.
    const hasReferences = workspace.readJson(file)?.references !== undefined && isInside(dirname(file), entry);
    const holdsEntry = (own.roots ?? [dirname(file)]).some((root) => isInside(root, entry));
    const tsconfig = holdsEntry ? own : hasReferences ? tsconfigs.nearest(dirname(entry)) : undefined;
    const compilerOptions = optionsOf(command);
    const { noEmit, emitDeclarationOnly } = { ...tsconfig?.options, ...compilerOptions };
    if (!tsconfig || !workspace.isFile(file) || noEmit === true || emitDeclarationOnly === true) return [];
    return [{ compiler: "tsc", isNative: command.program === "tsgo", tsconfig: tsconfig.file, compilerOptions }];
  },
};

function optionsOf(command: Command): JsonObject {
  const options: JsonObject = {};
  for (const [name, flags] of Object.entries(TEXT_OPTIONS))
    if (command.has(...flags)) options[name] = command.option(...flags);
  for (const name of SWITCHES) if (command.args.includes(`--${name}`)) options[name] = command.has(`--${name}`);
  return options;
}
