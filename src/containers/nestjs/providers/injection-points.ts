import type { Assumption } from "../../../base/caveat.js";
import type { TypeSyntax } from "../../../facts/syntax.js";
import { typeNameOf } from "../../../facts/type-name.js";
import {
  external,
  foreignBaseOf,
  identityOf,
  is,
  lineageOf,
  listedEntries,
  nameOf,
  NO_CLASS,
  parameterName,
  parametersOf,
  propertyEntry,
  resultOfExternal,
  siteInClass,
  spreadEntries,
  truthOf,
  unknown,
  type Annotation,
  type ClassValue,
  type Entry,
  type ExternalValue,
  type UnloadedValue,
  type Value,
} from "../../../interpreter/index.js";
import type { Via } from "../../../wiring/model.js";
import { emittedTypeAt, isOnParameter, opaqueDecoratorAt } from "../../kit/index.js";
import { isNestAnnotation } from "../api.js";
import { optionalInPackageBase } from "../packages/package-bases.js";
import { caveat } from "../phrases.js";

/** A place that asks for a token. The entry's value is the token as NestJS holds it, perhaps a `forwardRef`. */
export interface InjectionPoint extends Entry {
  via: Via;
  member?: string;
  isOptional?: boolean;
  /** The package's class whose constructor has it, by that package's model. */
  declaredIn?: ExternalValue;
  /** The point's type names a class that the build does not emit, and the point has neither `@Inject` nor a default. */
  isUnemitted?: boolean;
  /** A decorator of the user's own gave the token. */
  isWrapped?: boolean;
  /** Only a base class, whose constructor this class replaces, has `@Optional` at this position. */
  isOptionalInBase?: boolean;
  /** The base class's parameter at this position is of the same type, as far as can be told. */
  repeatsBase?: boolean;
  /** The emitted type was taken for no class, but a compiler may find one. */
  mayBeClass?: boolean;
  /** The type's name, if the token is the emitted type. */
  typeName?: string;
  /** The decorator of an installed package that gave the token, as it is written. */
  writtenAs?: string;
  /** The decorator that gave the token, as the user wrote it. */
  decorator?: Annotation;
  /** On a property, an undefined `@Inject` token gives way to the emitted type. */
  ignoredToken?: UnloadedValue;
}

export const NO_TYPE = unknown("the parameter has no @Inject, and emitDecoratorMetadata is off");

export function classInjectionPoints(owner: ClassValue): InjectionPoint[] {
  const lineage = lineageOf(owner);
  return constructorPoints(lineage).concat(lineage.toReversed().flatMap(propertyPoints));
}

/** Types and `@Inject` tokens are inherited apart, so a base's token at one index beats a subclass's type there. */
function constructorPoints(lineage: ClassValue[]): InjectionPoint[] {
  const declaring = lineage.find((owner) => parametersOf(owner));
  const parameters = (declaring && parametersOf(declaring)) ?? [];
  const isRedeclared = !!declaring && declaring.emittedTypes.has("constructor");
  const types = parameterTypes(lineage);
  const marks = lineage.toReversed().flatMap((owner) => owner.annotations.filter(isOnParameter));
  const length = Math.max(types.length, ...marks.filter(setsToken).map(({ parameter = 0 }) => parameter + 1));
  const optionalInBase = optionalInPackageBase(lineage[0]!);
  return Array.from({ length }, (_, parameter): InjectionPoint => {
    const own = marks.filter((mark) => mark.parameter === parameter);
    const syntax = parameters[parameter];
    const mark = own.findLast(setsToken);
    const opaque = declaring && opaqueDecoratorAt(declaring, parameter);
    // A base class's `@Inject` on a later parameter makes the list longer than this class's constructor.
    const isHole = isRedeclared && !mark && parameter >= types.length && !parameters.some(({ rest }) => rest);
    const token = mark ? tokenOf(mark) : isHole ? { value: NO_CLASS } : (opaque ?? types[parameter]);
    const optional = own.findLast((each) => isNestAnnotation(each, "Optional"));
    const isInPackage = !!optionalInBase?.includes(parameter);
    return {
      value: token ? token.value : NO_TYPE,
      site: declaring && syntax ? siteInClass(declaring, syntax) : (mark?.site ?? lineage[0]!.site),
      assumption: mark ? mark.assumption : assumptionAboutDecorators(own),
      via: "constructor",
      member: parameterName(syntax, parameter),
      isUnemitted: token?.value === NO_TYPE && !!syntax && !syntax.fallback && mayNameClass(declaring!, syntax.type),
      isWrapped: !!mark && own.some((each) => each.package === undefined),
      isOptional: !!optional || isInPackage,
      isOptionalInBase: optional ? isRedeclared && !declaring.annotations.includes(optional) : isInPackage,
      repeatsBase: (!!optional || isInPackage) && !mark && isTypeOfBase(lineage, declaring, parameter, token?.value),
      mayBeClass: !isHole && (!isRedeclared || !syntax || syntax.rest || mayNameClass(declaring, syntax.type)),
      writtenAs: writtenNameOf(mark),
      decorator: mark?.writtenAs ?? mark,
      typeName: mark ? undefined : typeNameOf(syntax?.type),
    };
  });
}

function isTypeOfBase(lineage: ClassValue[], declaring: ClassValue | undefined, index: number, type: Value): boolean {
  const bases = lineage.slice(lineage.indexOf(declaring!) + 1);
  const inBase = parameterTypes(bases)[index];
  if (inBase) return identityOf(inBase.value) === identityOf(type);
  const base = foreignBaseOf(lineage[0]!);
  return is(type, "external") && is(base, "external") && type.package === base.package;
}

/** A name may stand for a constant as well as a type, and a union may be emitted as its one class. */
function mayNameClass({ scope }: ClassValue, type: TypeSyntax | undefined): boolean {
  if (type?.kind === "nullable-type") return type.type.kind === "type-reference";
  if (type?.kind === "other-type") return new Set(type.union?.map((each) => typeNameOf(each))).size === 1;
  if (type?.kind !== "type-reference") return type?.kind === "import-type";
  const { source } = scope.file;
  const [name = "", member] = type.name;
  const target = source.imported.get(name)?.target;
  if (member !== undefined || (scope.parent && scope.find(name))) return true;
  if (!source.imported.has(name)) return source.values.has(name);
  if (source.imported.get(name)?.typeOnly) return false;
  return target?.kind !== "declaration" || target.file.values.has(target.name);
}

/** A decorator of the user's own that led to none of NestJS's may write the token's metadata itself. */
function assumptionAboutDecorators(marks: Annotation[]): Assumption | undefined {
  const [first] = marks;
  if (!first || marks.some((each) => each.package !== undefined)) return undefined;
  return caveat("own-parameter-decorator", first.site, { name: first.name });
}

function parameterTypes(lineage: ClassValue[]): Entry[] {
  for (const owner of lineage) {
    const listed = owner.annotations.find((each) => isNestAnnotation(each, "Dependencies"));
    const types = listed
      ? listed.args.flatMap((arg) => (is(arg.value, "array") ? spreadEntries(arg) : [arg]))
      : owner.emittedTypes.get("constructor");
    if (types) return types;

    const isUnemitted = !owner.scope.file.build.emitsMetadata && owner.annotations.length > 0;
    if (isUnemitted && parametersOf(owner))
      return parametersOf(owner)!.map((each) => ({ value: NO_TYPE, site: siteInClass(owner, each) }));
  }
  return [];
}

/** On a constructor's parameter, another package's decorator is taken for a wrapper around `@Inject`. */
function setsToken(annotation: Annotation): boolean {
  if (annotation.package === "@nestjs/common") return annotation.name === "Inject" && annotation.args.length > 0;
  return annotation.package !== undefined && (annotation.member === undefined || /^Inject/.test(annotation.name));
}

function tokenOf({ package: from = "", name, args, site, decorator }: Annotation): Entry | undefined {
  if (from === "@nestjs/common") return args[0];
  return { value: decorator?.args ? decorator : resultOfExternal(external(from, name), args), site };
}

function writtenNameOf(mark: Annotation | undefined): string | undefined {
  return mark?.writtenAs && nameOf(tokenOf(mark.writtenAs)?.value);
}

function propertyPoints(owner: ClassValue): InjectionPoint[] {
  const onMembers = owner.annotations.filter(
    ({ member, parameter }) => member !== undefined && parameter === undefined,
  );
  const marks = onMembers.filter((mark) => isNestAnnotation(mark, "Inject") || setsToken(mark));
  return marks
    .filter((mark) => !marks.some(({ writtenAs }) => writtenAs === mark))
    .map((mark) => {
      const { member = "" } = mark;
      const token = tokenOf(mark)?.value;
      const type = emittedTypeAt(owner, mark) ?? NO_CLASS;
      const fallsBack = token === undefined || (is(token, "unloaded") && is(type, "class"));
      const syntax = owner.syntax.members.find(({ name }) => name === member);
      return {
        value: fallsBack ? type : token,
        site: syntax ? siteInClass(owner, syntax) : mark.site,
        assumption: mark.assumption,
        via: "field",
        writtenAs: writtenNameOf(mark),
        decorator: mark.writtenAs ?? mark,
        member,
        isOptional: onMembers.some((each) => each.member === member && isNestAnnotation(each, "Optional")),
        mayBeClass: !syntax || !emittedTypeAt(owner, mark) || mayNameClass(owner, syntax.type),
        typeName: fallsBack && syntax?.type?.kind === "type-reference" ? syntax.type.name.join(".") : undefined,
        ignoredToken: fallsBack && is(token, "unloaded") ? token : undefined,
      };
    });
}

export function factoryInjectionPoints(provider: Value): InjectionPoint[] {
  return listedEntries(propertyEntry(provider, "inject"))
    .filter(({ value }) => value !== undefined && value !== false)
    .map((entry) => {
      const token = propertyEntry(entry.value, "token");
      const isOptional = token && truthOf(propertyEntry(entry.value, "optional")?.value) !== false;
      return {
        value: (token ?? entry).value,
        site: entry.site,
        assumption: entry.assumption,
        via: "factory",
        isOptional,
      };
    });
}
