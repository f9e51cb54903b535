import type { Program } from "../../interpreter/program.js";
import { alternativesOf, flattenedEntries, intendedValue } from "../../interpreter/values/choices.js";
import { findMember, lineageOf } from "../../interpreter/values/classes.js";
import {
  arrayOf,
  external,
  is,
  native,
  objectOf,
  type Annotation,
  type ClassValue,
  type Entry,
} from "../../interpreter/values/value.js";
import { isNestAnnotation } from "./api.js";
import type { Scan } from "./scan.js";

const ENHANCER_DECORATORS = ["UseGuards", "UseInterceptors", "UsePipes", "UseFilters"];

function isEnhancing(annotation: Annotation): boolean {
  return isNestAnnotation(annotation, ENHANCER_DECORATORS);
}

function classesAmong(entries: Entry[]): ClassValue[] {
  return entries.map(({ value }) => intendedValue(value)).filter((value) => is(value, "class"));
}

/** The guards, interceptors, pipes and filters that NestJS creates for a class, in that class's module. */
export function enhancersOf(owner: ClassValue): ClassValue[] {
  const isOnArgument = ({ member, parameter }: Annotation): boolean => member !== undefined && parameter !== undefined;
  return lineageOf(owner)
    .flatMap(({ annotations }) => annotations.filter((each) => isEnhancing(each) || isOnArgument(each)))
    .flatMap((annotation) => {
      const classes = classesAmong(annotation.args.flatMap(alternativesOf));
      return isEnhancing(annotation)
        ? classes
        : classes.filter((each) => findMember(each, ({ name }) => name === "transform"));
    });
}

/** The classes that a module's `configure` passes to `consumer.apply`. */
export function middlewareOf(program: Program, module: ClassValue): ClassValue[] {
  if (!findMember(module, ({ name }) => name === "configure")) return [];
  const applied: Entry[] = [];
  const { site } = module;
  const route = objectOf({ forRoutes: native(() => consumer), exclude: native(() => route) }, site);
  const apply = native(({ entries }) => {
    applied.push(...flattenedEntries({ value: arrayOf(entries), site }));
    return route;
  });
  const consumer = { ...objectOf({ apply }, site), rest: external("@nestjs/common", "MiddlewareConsumer") };
  const instance = program.emptyInstance(module);
  program.call(program.member(instance, "configure", site), [consumer], site, instance);
  return classesAmong(applied);
}

/** These decorators check their arguments while the file loads, whether or not a module uses the class. */
export function checkEnhancerArguments(scan: Scan, classes: readonly ClassValue[]): void {
  for (const owner of classes) {
    for (const { name, args, assumption } of owner.annotations.filter(isEnhancing)) {
      const consequence = `\`@${name}()\` rejects undefined as the file loads, so the application does not start.`;
      for (const arg of args) scan.defined(arg, { owner: owner.name, consequence, assumption });
    }
  }
}
