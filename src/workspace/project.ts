import type { FileSystem } from "./fs/file-system.js";
import { Packages } from "./manifests/packages.js";
import { Resolver } from "./resolve/resolver.js";
import { Tsconfigs } from "./manifests/tsconfig.js";
import { Scripts } from "./scripts/scripts.js";
import { Workspace } from "./workspace.js";

/** The files of one run, and the readers of their manifests. */
export interface Project {
  workspace: Workspace;
  packages: Packages;
  tsconfigs: Tsconfigs;
  resolver: Resolver;
  scripts: Scripts;
}

export function openProject(fileSystem: FileSystem, cwd: string): Project {
  const workspace = new Workspace(fileSystem, cwd);
  const packages = new Packages(workspace);
  const tsconfigs = new Tsconfigs(workspace, packages);
  const resolver = new Resolver(workspace, packages, tsconfigs);
  return { workspace, packages, tsconfigs, resolver, scripts: new Scripts(workspace, packages) };
}
