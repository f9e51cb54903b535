import { memoize } from "../base/memoize.js";
import { PackageModels } from "../packages/models.js";
import type { PackageModel } from "../packages/schema.js";
import type { ReaderContext } from "./container.js";

type Context = Pick<ReaderContext, "project" | "directory"> & { configuredPackages?: PackageModel[] };

const byContext = new WeakMap<Context, PackageModels>();

/** The models for the versions of packages that an entry point's manifest asks for. */
export function packageModelsOf(context: Context): PackageModels {
  const { project, directory, configuredPackages } = context;
  const versionOf = (name: string): number | undefined => project.packages.majorVersion(name, directory);
  return memoize(byContext, context, () => new PackageModels(versionOf, configuredPackages));
}
