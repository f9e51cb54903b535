import { PackageModels } from "../../../packages/models.js";
import type { ReaderContext } from "../../container.js";

/** The models for the versions of packages that an entry point's manifest asks for. */
export function packageModelsOf({ project, directory, configuredPackages }: ReaderContext): PackageModels {
  return new PackageModels((name) => project.packages.version(name, directory)?.number, configuredPackages);
}
