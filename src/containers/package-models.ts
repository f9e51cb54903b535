import { PackageModels } from "../packages/models.js";
import type { PackageModel } from "../packages/schema.js";
import type { ReaderContext } from "./container.js";

type Context = Pick<ReaderContext, "project" | "directory"> & { configuredPackages?: PackageModel[] };

/** The models for the versions of packages that an entry point's manifest asks for. */
export function packageModelsOf({ project, directory, configuredPackages }: Context): PackageModels {
  return new PackageModels((name) => project.packages.majorVersion(name, directory), configuredPackages);
}
