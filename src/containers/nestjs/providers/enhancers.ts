import type { Assumption } from "../../../base/caveat.js";
import {
  alternativesOf,
  arrayOf,
  external,
  findMember,
  flattenedEntries,
  intendedValue,
  is,
  lineageOf,
  native,
  objectOf,
  unknown,
  type Annotation,
  type ClassValue,
  type Entry,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import { isNestAnnotation } from "../api.js";
import { caveat } from "../phrases.js";
import type { Scan } from "../scan.js";

const ENHANCER_DECORATORS = ["UseGuards", "UseInterceptors", "UsePipes", "UseFilters"];

function isEnhancing(annotation: Annotation): boolean {
  return isNestAnnotation(annotation, ENHANCER_DECORATORS);
}

/** The classes among some arguments, each at its declaration. `assumption` is that of the call. */
function classesAmong(entries: Entry[], assumption: Assumption | undefined): (Entry & { value: ClassValue })[] {
  return entries.flatMap(alternativesOf).flatMap((entry) => {
    const value = intendedValue(entry.value);
    return is(value, "class") ? { value, site: value.site, assumption: entry.assumption ?? assumption } : [];
  });
}

function packageClassesOf({ args, assumption }: Annotation): Entry[] {
  return args
    .filter(({ value }) => is(value, "external") && !value.args)
    .map((entry) => ({ ...entry, assumption: entry.assumption ?? assumption }));
}

/** The guards, interceptors, pipes and filters that NestJS creates for a class, in that class's module. */
export function enhancersOf(owner: ClassValue): Entry[] {
  const isOverridden = (declaring: ClassValue, { member }: Annotation): boolean =>
    member !== undefined &&
    declaring !== owner &&
    findMember(owner, ({ name }) => name === member)?.owner !== declaring;
  const enhancers: Entry[] = [];
  for (const declaring of lineageOf(owner)) {
    for (const annotation of declaring.annotations) {
      const entries = isEnhancing(annotation)
        ? [...classesAmong(annotation.args, annotation.assumption), ...packageClassesOf(annotation)]
        : pipesOf(annotation);
      if (entries.length > 0 && !isOverridden(declaring, annotation)) enhancers.push(...entries);
    }
  }
  return enhancers;
}

/** The pipes that a decorator on a method's parameter is given, as in `@Param("id", UserById)`. */
function pipesOf({ package: from, name, member, parameter, args, site, assumption }: Annotation): Entry[] {
  if (member === undefined || parameter === undefined || args.length === 0) return [];
  const pipes = classesAmong(args, assumption).filter(({ value }) =>
    findMember(value, (each) => each.name === "transform"),
  );
  if (from?.startsWith("@nestjs/")) return pipes;
  return pipes.map((pipe) => ({ ...pipe, assumption: caveat("pipe-of-own-decorator", site, { name }) }));
}

/** The classes that a module's `configure` passes to `consumer.apply`. */
export function middlewareOf(program: Program, module: ClassValue): Entry[] {
  if (!findMember(module, ({ name }) => name === "configure")) return [];
  const applied: Entry[] = [];
  const { site } = module;
  const apply = native(({ entries }) => {
    const forRoutes = native(() => {
      applied.push(...classesAmong(flattenedEntries({ value: arrayOf(entries), site }), program.assumption));
      return consumer;
    });
    const route: Value = objectOf({ forRoutes, exclude: native(() => route) }, site);
    return route;
  });
  const consumer: Value = { ...objectOf({ apply }, site), rest: external("@nestjs/common", "MiddlewareConsumer") };
  const instance = { ...program.emptyInstance(module), rest: unknown("it is a field of the module") };
  program.call(program.member(instance, "configure", site), [consumer], site, instance);
  return applied;
}

/** These decorators check their arguments while the file loads, whether or not a module uses the class. */
export function checkEnhancerArguments(scan: Scan, classes: readonly ClassValue[]): void {
  for (const owner of classes) {
    for (const annotation of owner.annotations) {
      if (!isEnhancing(annotation)) continue;
      const { name, args, assumption } = annotation;
      const consequence = `\`@${name}()\` rejects undefined as the file loads, so the application does not start.`;
      for (const arg of args) scan.defined(arg, { owner: owner.name, consequence, assumption });
    }
  }
}
