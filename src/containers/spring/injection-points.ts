import type { ClassMemberSyntax, TypeSyntax } from "../../facts/syntax.js";
import { directThisUses } from "../../link/observe/this-uses.js";
import type { Program } from "../../link/program.js";
import { settled } from "../../link/values/choices.js";
import { annotationsOn, functionOf, lineageOf, parameterName, siteInClass } from "../../link/values/classes.js";
import { is, type Annotation, type ClassValue } from "../../link/values/value.js";
import type { Site } from "../../workspace/site.js";
import type { Injection, Stage, Via } from "../model.js";
import { findAnnotation, namesIn, optionOf, switchOf } from "./annotations.js";
import type { Bean } from "./beans.js";
import type { Wanted } from "./candidates.js";
import type { Settings } from "./options.js";
import { resolveType, typeArgument, typeOfClass, type BeanType } from "./types.js";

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
}

const HANDLES = /^(?:ObjectProvider|ObjectFactory|Provider)$/;
const COLLECTIONS = /^(?:(?:Readonly)?(?:Array|Set|Map)|List|Collection|Iterable|Record)$/;

/** A bean's points in Spring's order: the constructor's or factory method's, then fields and setters, base classes first. */
export function injectionPointsOf(
  program: Program,
  settings: Settings,
  { component, producer }: Bean,
): InjectionPoint[] {
  const read = new PointReader(program, settings);
  const lineage = component.class ? lineageOf(component.class) : [];
  const constructors = lineage.flatMap((owner) =>
    owner.syntax.members.filter(({ role }) => role === "constructor").map((method) => ({ owner, method })),
  );
  const maker = producer ?? constructors[0];
  const created = maker ? read.parameters(maker.owner, maker.method, producer ? "factory" : "constructor") : [];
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
    private readonly settings: Settings,
  ) {}

  isInjected(owner: ClassValue, { name, role, decorators, static: isStatic }: ClassMemberSyntax): boolean {
    if (!decorators || isStatic || role === "getter") return false;
    return !!findAnnotation(annotationsOn(owner, name), ...this.settings.decorators.inject, "LazyInject");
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
    const marker = findAnnotation(annotations, ...settings.decorators.inject, "LazyInject");
    const lazy = findAnnotation(annotations, ...settings.decorators.lazy);
    const { type, handle, isCollection } = unwrapped(program, resolveType(program, written, owner.scope.file.source));
    const given = this.#givenType(marker) ?? this.#givenType(lazy);
    const [qualifier] = namesIn(findAnnotation(annotations, "Qualifier", "Named") ?? (given ? undefined : marker));
    const isByName = marker?.name === "Resource" && qualifier === undefined;
    const deferral =
      lazy && switchOf(lazy) ? { name: `@${lazy.name}`, site: lazy.site } : handle ? { name: handle, site } : undefined;
    return {
      wanted: {
        type: given ?? type,
        qualifier,
        isCollection,
        preferredName: isByName ? memberName : undefined,
        memberName: written && !type ? undefined : memberName,
      },
      site,
      deferral,
      isHandle: !!handle,
      isOptional:
        isCollection || !!handle || optionOf(marker, "required") === false || !!findAnnotation(annotations, "Optional"),
    };
  }

  /** The class in `@Inject(X)` or `@Inject(() => X)`. */
  #givenType(marker: Annotation | undefined): BeanType | undefined {
    const [first] = marker?.args ?? [];
    const given = settled(first?.value);
    const value = first && is(given, "function") ? this.program.call(given, [], first.site) : given;
    return is(value, "class") ? typeOfClass(value) : undefined;
  }
}

/** The type that a point wants, inside any handle, `Optional` or collection. */
function unwrapped(
  program: Program,
  written: BeanType | undefined,
): { type?: BeanType; handle?: string; isCollection: boolean } {
  const isWrapper = (type: BeanType | undefined, wrappers: RegExp): boolean =>
    !!type && wrappers.test(type.name) && type.typeArguments.length > 0;
  const handle = isWrapper(written, HANDLES) ? written?.name : undefined;
  const held = written && (handle || isWrapper(written, /^Optional$/)) ? typeArgument(program, written) : written;
  const isCollection = isWrapper(held, COLLECTIONS);
  return { type: held && isCollection ? typeArgument(program, held) : held, handle, isCollection };
}
