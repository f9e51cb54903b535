import {
  ERASED_CLASS,
  intendedValue,
  is,
  lineageOf,
  type Annotation,
  type ClassValue,
  type Value,
} from "../../interpreter/index.js";
import {
  emittedTypeAt,
  hasForeignDecorator,
  isFromPackage,
  isOnParameter,
  isOnProperty,
  parameterPlace,
  propertyPlace,
  type Builder,
  type InjectionPlace,
  type MissAccount,
  type Point,
  type TokenTarget,
} from "../kit/index.js";
import { isMidwayAnnotation, isMidwayCore, isProvided, namesOfClass } from "./annotations.js";

interface Lookup {
  builder: Builder;
  find: (token: Value) => TokenTarget[] | undefined;
  whyMissing: (token: Value, type?: Value) => MissAccount | undefined;
}

function isInject(mark: Annotation): boolean {
  return isMidwayAnnotation(mark, "Inject", "LazyInject");
}

/** By position. Only version 4 injects parameters, and only those that are marked. */
export function parameterPoints(lookup: Lookup, owner: ClassValue): (Point | undefined)[] {
  const marksOf = ({ annotations }: ClassValue): Annotation[] =>
    annotations.filter((mark) => isInject(mark) && isOnParameter(mark));
  const holder = lineageOf(owner).find((each) => marksOf(each).length > 0) ?? owner;
  const points: (Point | undefined)[] = [];
  for (const mark of marksOf(holder)) {
    const index = mark.parameter ?? 0;
    points[index] = pointOf(lookup, holder, mark, parameterPlace(holder, index));
  }
  return Array.from(points);
}

/** A base class's points come first, and a subclass's mark replaces the base's mark for the same property. */
export function propertyPoints(lookup: Lookup, owner: ClassValue): Point[] {
  const points = new Map<string | undefined, Point>();
  for (const holder of lineageOf(owner).toReversed()) {
    for (const mark of holder.annotations.filter((each) => isInject(each) && isOnProperty(holder, each)))
      points.set(mark.member, pointOf(lookup, holder, mark, propertyPlace(holder, mark)));
  }
  return [...points.values()];
}

/** The target is the argument; else the emitted type, if that is provided by then; else the member's name. */
function pointOf(lookup: Lookup, holder: ClassValue, mark: Annotation, place: InjectionPlace): Point {
  const { builder, find, whyMissing } = lookup;
  const deferral = mark.name === "LazyInject" ? { name: "@LazyInject", site: mark.site } : undefined;
  const [given, type] = [mark.args[0]?.value, emittedTypeAt(holder, mark)];
  const onMissing: Point["onMissing"] = (token) => whyMissing(token, given === undefined ? type : undefined);
  const point = { ...place, deferral, find, onMissing };
  const mayComeFromPackage = isFromPackage(type) || (is(type, "class") && hasForeignDecorator(type, isMidwayCore));
  const orPackage = (token: Value): TokenTarget[] | undefined => find(token) ?? (mayComeFromPackage ? [] : undefined);
  if (is(given, "function"))
    return { ...point, token: builder.replay.withoutRecording(() => builder.program.call(given, [], place.site)) };
  if (given !== undefined && !is(given, "unloaded")) return { ...point, token: given, find: orPackage };
  // A class's members are decorated before the class itself is.
  const isByType = is(type, "class") && type !== holder && isProvided(type);
  const token = isByType ? type : place.member;
  const lost = [given, type].find((value) => is(value, "unloaded") || value === ERASED_CLASS);
  const meant = intendedValue(lost);
  const [found] = (lost ? find(token) : undefined) ?? [];
  const isHarmless = found && (lost === ERASED_CLASS || found.component === find(meant)?.[0]?.component);
  const isByNameAnyway = lost === type && is(meant, "class") && !isProvided(meant);
  if (!lost || isHarmless || isByNameAnyway || find(token)?.length === 0) return { ...point, token, find: orPackage };
  const [name] = is(meant, "class") ? namesOfClass(meant) : [];
  const onUndefined = {
    isFatal: !found,
    consequence: found
      ? `Midway falls back to ${isByType ? "the type" : "the name"}, and silently injects \`${found.component.name}\` instead.`
      : `Midway falls back to the name "${place.member}", which nothing has, and throws when \`${holder.name}\` is asked for.`,
    suggestion: typeof name === "string" ? `Inject it by name, with \`@${mark.name}("${name}")\`.` : undefined,
  };
  return { ...point, token: lost, onUndefined };
}
