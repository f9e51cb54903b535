import type { Site } from "../../../base/site.js";
import { foreignBaseOf, is, lineageOf, parametersOf, type Value } from "../../../interpreter/index.js";
import { canonicalToken, modelledToken } from "../../kit/index.js";
import type { InjectionPoint } from "../providers/injection-points.js";
import type { Scan } from "../scan.js";

/** The constructor injections of a package's class, by its model. A subclass with no constructor inherits them. */
export function modelledPoints({ packages, program }: Scan, written: Value, site: Site): InjectionPoint[] {
  const owner = is(written, "class") ? program.installed.linked(written) : written;
  if (is(owner, "class") && lineageOf(owner).some((each) => parametersOf(each))) return [];
  const type = is(owner, "class") ? foreignBaseOf(owner) : owner;
  if (!is(type, "external")) return [];
  const service = packages.of(type.package)?.services.find(({ token }) => token === type.name);
  return (service?.needs ?? []).map((need) => ({
    value: canonicalToken(packages, modelledToken(type.package, need)),
    site,
    via: "constructor",
    declaredIn: type,
  }));
}
