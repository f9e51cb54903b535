import type { Assumption } from "../../base/caveat.js";
import { siteKey, type Site } from "../../base/site.js";
import { directThisUses } from "../../creation/this-uses.js";
import type { ClassMemberSyntax, TypeSyntax } from "../../facts/syntax.js";
import {
  annotationsOn,
  functionOf,
  intendedValue,
  is,
  lineageOf,
  parameterName,
  siteInClass,
  type Annotation,
  type ClassValue,
  type Program,
  type Value,
} from "../../interpreter/index.js";
import type { Injection, Stage, Via } from "../../wiring/model.js";
import {
  findAnnotation,
  findInjectMarker,
  isKnownDecorator,
  optionOf,
  switchOf,
  tokensIn,
  wantedByName,
} from "./annotations.js";
import type { Bean } from "./beans.js";
import type { Wanted } from "./candidates.js";
import type { SpringSettings } from "./options.js";
import { caveat } from "./phrases.js";
import { followType, placeIn, typeOfClass, withSupertypes, type BeanType } from "./types.js";
import { unwrapped } from "./wrapped-types.js";

export interface InjectionPoint {
  wanted: Wanted;
  via: Via;
  stage: Stage;
  /** The parameter, field or setter. */
  member: string;
  site: Site;
  deferral?: Injection["deferral"];
  /** The handle of an `ObjectProvider<T>` or the like, which gives the bean itself and not a proxy. */
  isHandle?: boolean;
  /** Configuration, or something else that need not be a bean. */
  isOptional?: boolean;
  assigns?: string[];
  assumption?: Assumption;
}

const OPTIONS = /^(?:name|value|token|required|optional|lazy)$/;

/** A bean's points in Spring's order: the constructor's or factory method's, then fields and setters, base classes first. */
export function injectionPointsOf(
  program: Program,
  settings: SpringSettings,
  { component, producer, types, passedByHand = 0, isAlsoInjected }: Bean,
): InjectionPoint[] {
  const read = new PointReader(program, settings, [
    ...types,
    ...(component.class ? withSupertypes(program, typeOfClass(component.class)) : []),
    ...(producer?.bean.types ?? []),
  ]);
  const lineage = component.class ? lineageOf(component.class) : [];
  const constructors = lineage.flatMap((owner) =>
    owner.syntax.members.filter(({ role }) => role === "constructor").map((method) => ({ owner, method })),
  );
  const maker = producer ?? constructors[0];
  const parameters = maker ? read.parameters(maker.owner, maker.method, producer ? "factory" : "constructor") : [];
  const created = parameters.map((point, index) => {
    const isGiven = index < passedByHand && !findInjectMarker(annotationsOn(maker!.owner, undefined, index), settings);
    if (!isGiven) return point;
    return isAlsoInjected
      ? { ...point, assumption: caveat("passed-by-hand", point.site, { name: component.name, member: point.member }) }
      : { ...point, wanted: {}, isOptional: true, deferral: undefined };
  });
  const populated = lineage.toReversed().flatMap((owner) => {
    const isOverridden = ({ name }: ClassMemberSyntax): boolean =>
      lineage
        .slice(0, lineage.indexOf(owner))
        .some((below) =>
          below.syntax.members.some((each) => each.name === name && (each.role !== "field" || each.decorators)),
        );
    const members = owner.syntax.members.filter((member) => read.isInjected(owner, member) && !isOverridden(member));
    const fields = members.filter(({ role }) => role === "field").map((field) => read.field(owner, field));
    return [
      ...fields,
      ...members.filter(({ role }) => role !== "field").flatMap((setter) => read.parameters(owner, setter, "setter")),
    ];
  });
  return [...created, ...populated];
}

class PointReader {
  constructor(
    private readonly program: Program,
    private readonly settings: SpringSettings,
    /** These types give the type arguments of the classes that declare the points. */
    private readonly types: BeanType[],
  ) {}

  isInjected(owner: ClassValue, { name, role, decorators, static: isStatic }: ClassMemberSyntax): boolean {
    if (!decorators || isStatic || role === "getter") return false;
    return !!findInjectMarker(annotationsOn(owner, name), this.settings);
  }

  field(owner: ClassValue, field: ClassMemberSyntax): InjectionPoint {
    const point = this.#point(
      owner,
      field.type,
      annotationsOn(owner, field.name),
      field.name,
      siteInClass(owner, field),
    );
    return { ...point, via: "field", stage: "populate", member: field.name, assigns: [field.name] };
  }

  parameters(owner: ClassValue, method: ClassMemberSyntax, via: Via): InjectionPoint[] {
    const syntax = functionOf(method);
    const name = method.role === "constructor" ? undefined : method.name;
    const isSetter = via === "setter";
    const assigns = isSetter && syntax ? [...directThisUses(syntax, owner.site.file).writes.keys()] : undefined;
    return (syntax?.parameters ?? []).map((parameter, index) => {
      const annotations = [...annotationsOn(owner, name, index), ...(isSetter ? annotationsOn(owner, name) : [])];
      const member = parameterName(parameter, index);
      const point = this.#point(owner, parameter.type, annotations, member, siteInClass(owner, parameter));
      const isOptional = point.isOptional || parameter.fallback !== undefined;
      return {
        ...point,
        via,
        stage: isSetter ? "populate" : "construct",
        member: isSetter ? method.name : member,
        isOptional,
        assigns,
      };
    });
  }

  #point(
    owner: ClassValue,
    written: TypeSyntax | undefined,
    annotations: Annotation[],
    memberName: string,
    site: Site,
  ): Omit<InjectionPoint, "via" | "stage" | "member"> {
    const { program, settings } = this;
    if (findAnnotation(annotations, "Value")) return { wanted: {}, site, isOptional: true };
    const marker = findInjectMarker(annotations, settings);
    const lazy = findAnnotation(annotations, ...settings.decorators.lazy);
    const { type, handle, isCollection, unsupported } = unwrapped(
      written && followType(program, written, placeIn(owner, this.types)),
    );
    const token = this.#tokenOf(marker);
    const givenClass = [token, this.#tokenOf(lazy)].find((each) => is(each, "class"));
    const given = givenClass && typeOfClass(givenClass);
    const naming =
      this.#tokenOf(findAnnotation(annotations, "Qualifier", "Named")) ?? (is(token, "class") ? undefined : token);
    const { qualifier, unreadable } = wantedByName(naming);
    const isByName = marker?.name === "Resource" && qualifier === undefined;
    return {
      wanted: {
        type: given ?? type,
        qualifier,
        unreadable,
        unsupported: given ? undefined : unsupported,
        isCollection,
        preferredName: isByName ? memberName : undefined,
        memberName: written && !type ? undefined : memberName,
      },
      site,
      deferral: lazinessOf(lazy, marker) ?? (handle ? { name: handle, site } : undefined),
      assumption: marker?.assumption ?? this.#assumptionAbout(owner, annotations, marker),
      isHandle: !!handle,
      isOptional:
        isCollection || !!handle || optionOf(marker, "required") === false || !!findAnnotation(annotations, "Optional"),
    };
  }

  /** The token in `@Inject(X)`, `@Inject(() => X)` or `@Inject(forwardRef(() => X))`. */
  #tokenOf(annotation: Annotation | undefined): Value {
    const [written] = tokensIn(annotation);
    const thunk = is(written, "external") ? written.args?.[0]?.value : written;
    return annotation && is(thunk, "function") ? intendedValue(this.program.call(thunk, [], annotation.site)) : written;
  }

  /** An option or a decorator that is not understood may defer the injection, or name another bean. */
  #assumptionAbout(
    owner: ClassValue,
    annotations: Annotation[],
    marker: Annotation | undefined,
  ): Assumption | undefined {
    const options = marker?.args[0]?.value;
    if (
      is(options, "object") &&
      (options.rest !== undefined || [...options.properties.keys()].some((key) => !OPTIONS.test(key)))
    ) {
      return caveat("unknown-options", marker?.site);
    }
    const opaque = annotations.find(
      ({ name, site }) =>
        !isKnownDecorator(name, this.settings) &&
        owner.opaqueDecorators.some((each) => siteKey(each.site) === siteKey(site)),
    );
    return opaque && caveat("unknown-decorator", opaque.site, { name: opaque.name });
  }
}

/** The deferral in `@Lazy()` or `@Autowired({ lazy: true })`. */
function lazinessOf(lazy: Annotation | undefined, marker: Annotation | undefined): Injection["deferral"] {
  const deferring = switchOf(lazy) ? lazy : optionOf(marker, "lazy") ? marker : undefined;
  return deferring && { name: deferring === lazy ? `@${deferring.name}` : "lazy: true", site: deferring.site };
}
