import { resolve } from "node:path";
import { InputError } from "../config/input-error.js";
import { Sources } from "../link/files/sources.js";
import { causeOf, disk, type FileSystem } from "../workspace/file-system.js";
import { openProject, type Project } from "../workspace/project.js";
import type { CheckOptions } from "./options.js";

export function openSources(options: CheckOptions, fileSystem: FileSystem = disk): Sources {
  return new Sources(openProjectFor(options, fileSystem));
}

export function openProjectFor({ cwd = "." }: CheckOptions, fileSystem: FileSystem): Project {
  let directory: string;
  try {
    directory = fileSystem.realPath(resolve(cwd));
  } catch (error) {
    throw new InputError(`${cwd}: ${causeOf(error)}`);
  }
  return openProject(fileSystem, directory);
}
