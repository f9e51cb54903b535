import { compareSites, type Site } from "../../../base/site.js";
import { is, type Annotation, type ClassValue, type EarlyRead } from "../../../interpreter/index.js";
import type { PackageModels } from "../../../packages/models.js";
import type { AdviceFact, Outcome } from "../../../packages/schema.js";
import { entriesAtPath } from "./values.js";

/** The advice of the packages that decorate a member, on an early read there. */
export interface PackageAdvice {
  /** The type that a package has for keeping a class out of decorator metadata, such as TypeORM's `Relation`. */
  typeWrapper?: { name: string; package: string };
  /** A decorator reads the emitted type, so hiding the class from the annotation would break it. */
  needsEmittedType?: boolean;
}

/** The outcome if a decorator's field has no emitted type. Undefined if the decorator does not need that type. */
export function outcomeWithoutType(packages: PackageModels, annotation: Annotation): Outcome | undefined {
  const { name, package: from = "", args, member, parameter } = annotation;
  if (member === undefined || parameter !== undefined) return undefined;
  const fact = packages.of(from)?.emittedTypes.find(({ names }) => names.includes(name));
  const isGiven = (path: string): boolean =>
    entriesAtPath(args, path).some(({ value }) => value !== undefined && !is(value, "unloaded"));
  return fact?.unlessGiven?.some(isGiven) ? undefined : fact;
}

/** The advice where the type of a member that a package decorates, or its decorator's argument, is read too early. */
export function adviceOnRead(
  packages: PackageModels,
  classes: readonly ClassValue[],
  read: EarlyRead,
): PackageAdvice & { suggestion?: string } {
  const annotations = classes
    .filter(({ name, site }) => site.file === read.site.file && name === read.owner)
    .flatMap((owner) => owner.annotations);
  const decorators = read.isMetadata
    ? decoratorsOfMemberAt(annotations, read.site)
    : annotations.filter(({ site }) => contains(site, read.site));
  const all = decorators.flatMap((each) => adviceOf(packages, each, read.isMetadata ? "emitted-type" : "early-read"));
  const advice = all.find(({ typeWrapper }) => typeWrapper) ?? all[0];
  const needing = read.isMetadata ? decorators.find((each) => outcomeWithoutType(packages, each)) : undefined;
  const first = needing && outcomeWithoutType(packages, needing)?.advice;
  const hiding =
    advice?.text ?? (needing && "Hide the class from the annotation: `type Ref<T> = T`, then `Ref<{name}>`.");
  return {
    suggestion: hiding && filled([first, hiding].filter(Boolean).join(" "), read.name, `@${needing?.name}`),
    typeWrapper: advice?.typeWrapper ? { name: advice.typeWrapper, package: advice.package } : undefined,
    needsEmittedType: needing && true,
  };
}

function adviceOf(
  packages: PackageModels,
  { package: from = "", name }: Annotation,
  on: AdviceFact["on"],
): (AdviceFact & { package: string })[] {
  return (packages.of(from)?.advice ?? [])
    .filter((each) => each.on === on && (each.names?.includes(name) ?? true))
    .map((each) => ({ ...each, package: from }));
}

/** A model's sentence, with the names filled in. */
export function filled(sentence: string, name: string, callee = ""): string {
  return sentence.replace(/\{(name|callee)\}/g, (_, key: string) => (key === "name" ? name : callee));
}

/** A type follows the decorators of its member or parameter. */
function decoratorsOfMemberAt(annotations: Annotation[], type: Site): Annotation[] {
  const last = annotations
    .filter(({ site }) => site.file === type.file && compareSites(site, type) < 0)
    .sort((a, b) => compareSites(a.site, b.site))
    .at(-1);
  return annotations.filter(({ member }) => member !== undefined && member === last?.member);
}

function contains(outer: Site, inner: Site): boolean {
  const end = { ...outer, line: outer.endLine, column: outer.endColumn };
  return compareSites(outer, inner) <= 0 && compareSites(inner, end) < 0;
}
