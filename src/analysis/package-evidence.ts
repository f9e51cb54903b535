import { dirname } from "node:path";
import type { Project } from "../workspace/project.js";

/** The best that a project tells about its packages. Built-in models serve at every level. */
export interface PackageEvidence {
  level: "installed" | "lock-file" | "source";
  /** The lock file, where that is the best evidence. */
  lockFile?: string;
  /** The packages whose code was read. */
  read: string[];
  /** Yarn keeps the packages in archives, which are not read. */
  isPlugAndPlay: boolean;
}

/** `framework` is a package of the container's, which is installed or locked if any is. */
export function packageEvidence(
  project: Project,
  directory: string,
  framework: string,
  read: string[],
): PackageEvidence {
  const { packages, workspace } = project;
  if (read.length > 0 || packages.installed(framework, directory))
    return { level: "installed", read, isPlugAndPlay: false };
  const lockFile = packages.lockFiles.graphWith(framework, directory)?.file;
  const isPlugAndPlay = workspace.findUp(lockFile ? dirname(lockFile) : directory, ".pnp.cjs", ".pnp.js") !== undefined;
  return { level: lockFile ? "lock-file" : "source", lockFile, read, isPlugAndPlay };
}
