import { memoize } from "../../../base/memoize.js";
import type { Program } from "../../../interpreter/index.js";
import { PackageModels } from "../../../packages/models.js";
import { objectAt, stringsIn } from "../../../workspace/json.js";
import { splitSpecifier, type Package } from "../../../workspace/manifests/packages.js";
import type { Origin } from "../../../workspace/resolve/resolver.js";
import type { ReaderContext } from "../../container.js";

/** A container whose installed packages are read. */
export interface Framework {
  /** The container's own packages, whose behaviour the container's reader supplies. They are never read. */
  own: RegExp;
  /** Matches some dependency, the name or the entry file of every package that is written for it. */
  marks: RegExp;
}

/** The models for the versions of packages that an entry point's manifest asks for. */
export function packageModelsOf({ project, program, directory, configuredPackages }: ReaderContext): PackageModels {
  const origins = new Map<string, Origin>();
  const isRead = (name: string): boolean =>
    program.installed.isWanted(memoize(origins, name, () => ({ specifier: name, directory }))) &&
    !program.sources.installed.hasFailed(name);
  return new PackageModels((name) => project.packages.version(name, directory)?.number, configuredPackages, isRead);
}

/** Gives the test of whether the code behind an import is read: it is installed, and no model comes before it. */
export function packageReading(context: ReaderContext, framework: Framework): (origin: Origin) => boolean {
  const models = packageModelsOf(context);
  return (origin) =>
    !framework.own.test(origin.specifier) &&
    !models.prevails(splitSpecifier(origin.specifier).name) &&
    isFor(framework, context.program, origin);
}

function isFor({ marks }: Framework, { sources }: Program, origin: Origin): boolean {
  const holder = sources.installed.packageOf(origin);
  return !!holder && marksOf(holder).some((mark) => marks.test(mark));
}

/** Many a package imports a framework's package that it lists only for development, or not at all. */
function marksOf({ manifest }: Package): string[] {
  const groups = ["peerDependencies", "dependencies", "optionalDependencies", "devDependencies"];
  return [
    ...stringsIn([manifest.name, manifest.module]),
    ...groups.flatMap((group) => Object.keys(objectAt(manifest, group))),
  ];
}
