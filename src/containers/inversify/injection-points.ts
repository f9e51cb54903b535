import type { Assumption } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";
import {
  annotationsOn,
  intendedValue,
  lineageOf,
  NO_CLASS,
  parameterName,
  parametersOf,
  propertyEntry,
  siteInClass,
  truthOf,
  type Annotation,
  type ClassValue,
  type Entry,
} from "../../interpreter/index.js";
import { isOnParameter, opaqueDecoratorAt } from "../kit/index.js";
import type { Via } from "../../wiring/model.js";
import { plainTarget, type ServiceTarget } from "./bindings/bindings.js";

/** A constructor parameter, property or setter that Inversify fills. */
export interface InjectionPoint {
  /** The point's identifier is as it was read, so perhaps not yet set, or a `LazyServiceIdentifier`. */
  target: ServiceTarget;
  via: Via;
  member?: string;
  parameter?: number;
  site: Site;
  /** The type's name, if the identifier is the emitted type. */
  typeName?: string;
  /** The class that declares the injection, which may be a base class. */
  declaredBy: ClassValue;
  assumption?: Assumption;
}

interface ClassMetadata {
  /** Constructor parameters first. */
  points: InjectionPoint[];
  postConstruct: string[];
}

export function isInversifyAnnotation(annotation: Annotation, ...names: string[]): boolean {
  return annotation.package === "inversify" && names.includes(annotation.name);
}

const MARKS = ["inject", "multiInject", "named", "tagged", "optional", "unmanaged", "targetName"];

/** Reads each class once, unless it has been decorated since: `decorate()` may add to a class at any time. */
export class MetadataReader {
  readonly #known = new Map<ClassValue, { stamp: string; metadata: ClassMetadata }>();

  of(owner: ClassValue, version: number): ClassMetadata {
    const stamp = `${version} ${owner.annotations.length}`;
    const cached = this.#known.get(owner);
    if (cached?.stamp === stamp) return cached.metadata;
    const metadata = readMetadata(owner, version);
    this.#known.set(owner, { stamp, metadata });
    return metadata;
  }
}

/** Version 6 inherits all that a base class declares. Later ones inherit what a class opts in to. */
function readMetadata(owner: ClassValue, version: number): ClassMetadata {
  const parameters = version > 6 ? optedInParameters(owner) : inheritedParameters(lineageOf(owner));
  const holders = version > 6 ? optedInto(owner, "extendProperties") : lineageOf(owner);
  const properties = new Map(
    holders
      .toReversed()
      .flatMap(propertyPoints)
      .map((point) => [point.member, point]),
  );
  const hooks = (version > 6 ? optedInto(owner, "lifecycle") : holders).flatMap(({ annotations }) =>
    annotations.flatMap((each) => (isInversifyAnnotation(each, "postConstruct") && each.member) || []),
  );
  return {
    points: [...parameters.flatMap((point) => point ?? []), ...properties.values()],
    postConstruct: version > 6 ? [...new Set(hooks)] : hooks.slice(0, 1),
  };
}

/** A class, and the bases from which `@injectFromBase` or `@injectFromHierarchy` copies one part of the metadata. */
function optedInto(
  owner: ClassValue,
  part: "extendConstructorArguments" | "extendProperties" | "lifecycle",
): ClassValue[] {
  const lineage = lineageOf(owner);
  const optsIn = (heir: ClassValue, name: string): boolean =>
    heir.annotations.some((each) => {
      const option = propertyEntry(each.args[0]?.value, part)?.value;
      const flag = part === "lifecycle" ? propertyEntry(option, "extendPostConstructMethods")?.value : option;
      return isInversifyAnnotation(each, name) && flag !== false;
    });
  const last = lineage.findIndex((heir) => !optsIn(heir, "injectFromBase"));
  const chain = last < 0 ? lineage : lineage.slice(0, last + 1);
  return chain.some((heir) => optsIn(heir, "injectFromHierarchy")) ? lineage : chain;
}

function parameterMarks(owner: ClassValue): Annotation[] {
  return owner.annotations.filter((each) => isOnParameter(each) && isInversifyAnnotation(each, ...MARKS));
}

/** Types and decorators are inherited apart, each from the nearest class that has any. */
function inheritedParameters(lineage: ClassValue[]): (InjectionPoint | undefined)[] {
  const marked = lineage.find(
    (owner) => parameterMarks(owner).length > 0 || owner.opaqueDecorators.some(isOnParameter),
  );
  const typed = lineage.find((owner) => owner.emittedTypes.has("constructor"));
  const holder = marked ?? typed;
  return holder ? parameterPoints(holder, typed) : [];
}

function optedInParameters(owner: ClassValue): (InjectionPoint | undefined)[] {
  const points: (InjectionPoint | undefined)[] = [];
  for (const each of optedInto(owner, "extendConstructorArguments").toReversed()) {
    const readsTypes = annotationsOn(each).some((annotation) => isInversifyAnnotation(annotation, "injectable"));
    parameterPoints(each, readsTypes ? each : undefined).forEach((point, index) => (points[index] = point));
  }
  return points;
}

function parameterPoints(marked: ClassValue, typed: ClassValue | undefined): (InjectionPoint | undefined)[] {
  const marks = parameterMarks(marked);
  const types = typed?.emittedTypes.get("constructor") ?? [];
  const length = Math.max(types.length, ...marks.map(({ parameter = 0 }) => parameter + 1));
  return Array.from({ length }, (_, parameter) => {
    const own = marks.filter((mark) => mark.parameter === parameter);
    const declaring = own.length > 0 ? marked : (typed ?? marked);
    const syntax = parametersOf(declaring)?.[parameter];
    const opaque = opaqueDecoratorAt(declaring, parameter);
    const point = pointOf(own, opaque ?? types[parameter]);
    const type = own.some(namesIdentifier) ? undefined : syntax?.type;
    return (
      point && {
        via: "constructor",
        declaredBy: declaring,
        member: parameterName(syntax, parameter),
        parameter,
        site: syntax ? siteInClass(declaring, syntax) : (own[0]?.site ?? declaring.site),
        typeName: type?.kind === "type-reference" ? type.name.join(".") : undefined,
        ...point,
      }
    );
  });
}

/**
 * Whether Inversify before 6.1 passes over a parameter. Inversify counts the marked parameters, or the parameters
 * before the first default.
 */
export function isBeyondLength(owner: ClassValue, parameter: number): boolean {
  const length = parametersOf(owner)?.findIndex(({ fallback, rest }) => fallback ?? rest) ?? -1;
  const marked = new Set(parameterMarks(owner).map((mark) => mark.parameter));
  return length >= 0 && parameter >= Math.max(length, marked.size);
}

/** The position of the first parameter of the class's own constructor for which nothing names an identifier. */
export function unidentifiedParameter(owner: ClassValue): number | undefined {
  const types = owner.emittedTypes.get("constructor") ?? [];
  const index = (parametersOf(owner) ?? []).findIndex(({ decorators = [] }, position) => {
    return (
      types[position]?.value === NO_CLASS &&
      decorators.length === 0 &&
      !parameterMarks(owner).some(({ parameter }) => parameter === position)
    );
  });
  return index < 0 ? undefined : index;
}

function propertyPoints(owner: ClassValue): InjectionPoint[] {
  const marks = owner.annotations.filter((each) => each.member !== undefined && isInversifyAnnotation(each, ...MARKS));
  return marks.filter(namesIdentifier).flatMap(({ member, site }) => {
    const point = pointOf(marks.filter((each) => each.member === member));
    const syntax = owner.syntax.members.find(({ name }) => name === member);
    const via = !syntax || syntax.role === "field" ? "field" : "setter";
    return point
      ? [{ via, member, declaredBy: owner, site: syntax ? siteInClass(owner, syntax) : site, ...point }]
      : [];
  });
}

function namesIdentifier({ name }: Annotation): boolean {
  return name === "inject" || name === "multiInject";
}

function pointOf(marks: Annotation[], type?: Entry): Pick<InjectionPoint, "target" | "assumption"> | undefined {
  const named = (name: string): Annotation[] => marks.filter((mark) => mark.name === name);
  const mark = marks.find(namesIdentifier);
  const id = mark ? mark.args[0]?.value : (type?.value ?? NO_CLASS);
  if (named("unmanaged").length > 0 || id === NO_CLASS) return undefined;
  const target: ServiceTarget = {
    ...plainTarget(id),
    name: intendedValue(named("named")[0]?.args[0]?.value),
    tags: named("tagged").map(({ args }) => [intendedValue(args[0]?.value), intendedValue(args[1]?.value)]),
    isMulti: mark?.name === "multiInject",
    isOptional: named("optional").length > 0,
    isChained: truthOf(propertyEntry(mark?.args[1]?.value, "chained")?.value),
  };
  return { target, assumption: mark?.assumption };
}
