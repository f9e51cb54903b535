import {
  ERASED_CLASS,
  intendedValue,
  is,
  lineageOf,
  NO_CLASS,
  unknown,
  type Annotation,
  type ClassValue,
  type Value,
} from "../../interpreter/index.js";
import {
  aboutRead,
  emittedTypeAt,
  isOnParameter,
  isOnProperty,
  opaqueDecoratorAt,
  parameterPlace,
  propertyPlace,
  type Builder,
  type InjectionPlace,
  type Point,
  type TokenTarget,
} from "../kit/index.js";
import type { UndefinedToken } from "../../wiring/model.js";

export type Finder = (id: Value, isMany: boolean) => TokenTarget[] | undefined;

function isInject({ package: from, name }: Annotation): boolean {
  return from === "typedi" && (name === "Inject" || name === "InjectMany");
}

/** A parameter that TypeDI leaves alone has no point. */
export function parameterPoints(builder: Builder, owner: ClassValue, find: Finder): (Point | undefined)[] {
  const lineage = lineageOf(owner);
  const typed = lineage.find((each) => each.emittedTypes.has("constructor"));
  return (typed?.emittedTypes.get("constructor") ?? []).map(({ value: type }, index) => {
    const place = parameterPlace(owner, index);
    const isHere = (mark: Annotation): boolean => isOnParameter(mark) && mark.parameter === index;
    // The first handler for this position wins, and a direct base class has registered its own before.
    for (const holder of lineage.slice(0, 2).reverse()) {
      const mark = holder.annotations.find((each) => isHere(each) && isInject(each));
      if (mark) return markedPoint(builder, holder, mark, place, find);
    }
    // Another package's decorator registers a handler of its own, as a wrapper of the user's may.
    const isHandled = !!typed && (typed.annotations.some(isHere) || !!opaqueDecoratorAt(typed, index));
    if (isHandled || type === NO_CLASS) return undefined;
    return {
      ...place,
      token: type,
      passesUndefined: true,
      find: (id) => find(id, false),
      onUndefined: onPlainUndefined(owner, place, type),
    };
  });
}

function onPlainUndefined(owner: ClassValue, { member, typeName }: InjectionPlace, type: Value): Point["onUndefined"] {
  const isFunction = type === ERASED_CLASS && owner.scope.file.build.compiler === "tsc";
  return {
    isFatal: isFunction,
    consequence: isFunction
      ? `Getting ${owner.name} throws ServiceNotFoundError.`
      : `TypeDI says nothing, and passes undefined as \`${member}\`.`,
    suggestion: `Replace the parameter with a getter: \`get ${member}() { return Container.get(${typeName}); }\`.`,
  };
}

/** In the order of decoration, so a base class's come first. */
export function propertyPoints(builder: Builder, owner: ClassValue, find: Finder): Point[] {
  return lineageOf(owner)
    .toReversed()
    .flatMap((holder) =>
      holder.annotations
        .filter((mark) => isInject(mark) && isOnProperty(holder, mark))
        .map((mark) => markedPoint(builder, holder, mark, propertyPlace(holder, mark), find)),
    );
}

function markedPoint(
  builder: Builder,
  holder: ClassValue,
  mark: Annotation,
  place: InjectionPlace,
  find: Finder,
): Point {
  const given = mark.args[0]?.value;
  const isMany = mark.name === "InjectMany";
  const point = { ...place, isMany, token: given, find: (id: Value) => find(id, isMany) };
  if (is(given, "class"))
    return { ...point, token: unknown(`\`@Inject\` needs a function, as in \`() => ${given.name}\``) };
  if (is(given, "function")) {
    const consequence = `\`${holder.name}\` is created while the files load, so TypeDI throws CannotInjectValueError.`;
    const suggestion =
      "Ask for the service once all files have loaded: not with eager: true, nor at the top level of this file.";
    const readToken = (): Value => builder.replay.withoutRecording(() => builder.program.call(given, [], place.site));
    return { ...point, readToken, onUndefined: { consequence, suggestion, isFatal: true } };
  }
  if (given !== undefined && !is(given, "unloaded")) return point;
  const type = emittedTypeAt(holder, mark);
  // With no usable type the decorator itself throws, which `faultsOnLoad` reports.
  if (is(type, "unloaded")) return { ...point, token: type, onUndefined: cannotInject(holder, place, type.read.name) };
  const fallsBack = `TypeDI falls back to the type, and asks for \`${place.typeName}\` instead.`;
  if (is(given, "unloaded")) {
    const isFatal = !is(type, "class") || !find(type, false);
    return {
      ...point,
      onUndefined: is(type, "class") ? { consequence: fallsBack, isFatal } : cannotInject(holder, place),
    };
  }
  const consequence = `Getting ${holder.name} throws ServiceNotFoundError.`;
  return { ...point, token: type, onUndefined: { consequence, isFatal: true } };
}

function cannotInject(
  holder: ClassValue,
  { member }: InjectionPlace,
  name?: string,
): NonNullable<Point["onUndefined"]> {
  return {
    isFatal: true,
    consequence: `Loading throws 'CannotInjectValueError: Cannot inject value into "${holder.name}.${member}"'.`,
    suggestion: name && `Name the class in a function, on a property on both sides: \`@Inject(() => ${name})\`.`,
  };
}

/** `@Inject` throws as it is applied if it has neither a token nor a type, whether or not the class is ever asked for. */
export function faultsOnLoad(owner: ClassValue): UndefinedToken[] {
  return owner.annotations.filter(isInject).flatMap((mark) => {
    const [given, type] = [mark.args[0]?.value, emittedTypeAt(owner, mark)];
    if (given !== undefined && !is(given, "unloaded")) return [];
    const early = [given, type].find((value) => is(value, "unloaded"));
    const hasType = !is(type, "unloaded") && type !== NO_CLASS && type !== undefined;
    if (!early || hasType) return [];
    const { read } = early;
    const place = mark.member === undefined ? parameterPlace(owner, mark.parameter ?? 0) : propertyPlace(owner, mark);
    const fault = cannotInject(owner, place, is(intendedValue(early), "class") ? read.name : undefined);
    return { ...fault, owner: owner.name, ...aboutRead(read), assumption: mark.assumption };
  });
}
