import type { FileSystem } from "./fs/file-system.js";
import { Packages } from "./manifests/packages.js";
import { Resolver } from "./resolve/resolver.js";
import { Tsconfigs } from "./manifests/tsconfig.js";
import { Workspace } from "./workspace.js";

/** The files of one run, and what their manifests say. */
export interface Project {
  workspace: Workspace;
  packages: Packages;
  tsconfigs: Tsconfigs;
  resolver: Resolver;
}

export function openProject(fileSystem: FileSystem, cwd: string): Project {
  const workspace = new Workspace(fileSystem, cwd);
  const packages = new Packages(workspace);
  const tsconfigs = new Tsconfigs(workspace, packages);
  return { workspace, packages, tsconfigs, resolver: new Resolver(workspace, packages, tsconfigs) };
}
