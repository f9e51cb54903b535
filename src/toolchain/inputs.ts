import { dirname, resolve } from "node:path";
import { picomatch } from "../workspace/globs.js";
import { isTypeScript } from "../workspace/fs/file-system.js";
import { isInside } from "../workspace/workspace.js";
import type { Command } from "../workspace/scripts/command.js";
import type { Setup, BuiltApplication } from "./tool.js";

/** The TypeScript files that these paths name. A path may leave out the extension. */
export function sourceFiles({ project: { workspace } }: BuiltApplication, paths: string[]): string[] {
  return paths.flatMap((path) => [path, `${path}.ts`]).filter((path) => isTypeScript(path) && workspace.isFile(path));
}

/**
 * The setup, unless the inputs that the tool is given show that it builds other code. An input may be a folder or a
 * glob, and a file beside or above the entry point may well import it.
 */
export function ifGivenEntry(target: BuiltApplication, directory: string, inputs: string[], setup: Setup): Setup[] {
  const paths = inputs.map((input) => resolve(directory, input));
  const sources = sourceFiles(target, paths);
  const files = [...sources, ...paths.filter((path) => /\.jsx?$/.test(path) && target.project.workspace.isFile(path))];
  if (sources.includes(target.entry)) return [{ ...setup, namesEntry: true }];
  const folders = [
    ...files.map((file) => dirname(file)),
    ...paths.flatMap((path) => (path.includes("*") ? resolve(picomatch().scan(path.replaceAll("\\", "/")).base) : [])),
    ...paths.filter((path) => target.project.workspace.isDirectory(path)),
  ];
  if (folders.length === 0) folders.push(directory);
  return folders.some((folder) => isInside(folder, target.entry)) ? [setup] : [];
}

/** As `ifGivenEntry`, for a compiler whose arguments are its inputs and an `--out-dir`. */
export function ifCompilesEntry(target: BuiltApplication, command: Command, setup: Setup): Setup[] {
  const output = command.path("-d", "--out-dir");
  const inputs = command.paths.filter((path) => path !== output);
  return ifGivenEntry(target, command.directory, inputs, setup);
}

/** As `ifGivenEntry`, for a tool that runs the first TypeScript file among its arguments. */
export function ifRunsEntry(target: BuiltApplication, paths: string[], setup: Setup): Setup[] {
  const [file] = sourceFiles(target, paths);
  return file ? ifGivenEntry(target, dirname(file), [file], { ...setup, isRunner: true }) : [];
}

export function declares({ project }: BuiltApplication, directory: string, ...names: string[]): boolean {
  return names.some((name) => project.packages.declaredRange(name, directory));
}
