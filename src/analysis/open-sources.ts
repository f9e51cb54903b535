import { resolve } from "node:path";
import { InputError } from "../base/input-error.js";
import { Sources, type FactsProvider } from "../interpreter/files/sources.js";
import { withBundlerAliases } from "../toolchain/bundler-aliases.js";
import { causeOf, disk, type FileSystem } from "../workspace/fs/file-system.js";
import { openProject } from "../workspace/project.js";
import { withForks } from "./forks.js";
import type { CheckOptions } from "./scope/options.js";

export function openSources(options: CheckOptions, fileSystem: FileSystem = disk, facts?: FactsProvider): Sources {
  const { cwd = "." } = options;
  let directory: string;
  try {
    directory = fileSystem.realPath(resolve(cwd));
  } catch (error) {
    throw new InputError(`${cwd}: ${causeOf(error)}`);
  }
  const { project, factsProvider } = new Sources(openProject(fileSystem, directory), facts);
  const aliased = withBundlerAliases(project, (path) => factsProvider(path, project.workspace));
  return new Sources(withForks(aliased, options, factsProvider), factsProvider);
}
