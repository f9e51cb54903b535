import { resolve } from "node:path";
import { InputError } from "../base/input-error.js";
import { Sources, type FactsProvider } from "../interpreter/files/sources.js";
import { causeOf, disk, type FileSystem } from "../workspace/file-system.js";
import { openProject } from "../workspace/project.js";
import type { CheckOptions } from "./options.js";

export function openSources(
  { cwd = "." }: CheckOptions,
  fileSystem: FileSystem = disk,
  facts?: FactsProvider,
): Sources {
  let directory: string;
  try {
    directory = fileSystem.realPath(resolve(cwd));
  } catch (error) {
    throw new InputError(`${cwd}: ${causeOf(error)}`);
  }
  return new Sources(openProject(fileSystem, directory), facts);
}
