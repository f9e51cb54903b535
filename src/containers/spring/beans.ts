import { compareSites } from "../../base/site.js";
import type { ClassMemberSyntax } from "../../facts/syntax.js";
import {
  annotationsOn,
  functionOf,
  is,
  lineageOf,
  parametersOf,
  siteInClass,
  unknown,
  type Annotation,
  type ClassValue,
  type Program,
} from "../../interpreter/index.js";
import { classComponent } from "../kit/index.js";
import type { ReaderContext } from "../container.js";
import type { Component } from "../../wiring/model.js";
import {
  defaultNames,
  findAnnotation,
  findBeanMarker,
  findCondition,
  namesIn,
  optionOf,
  switchOf,
} from "./annotations.js";
import { producerMethod } from "./configuration.js";
import type { SpringSettings } from "./options.js";
import { argumentsPassedByHand } from "./passed-by-hand.js";
import { caveat } from "./phrases.js";
import { applyScope } from "./scopes.js";
import { placeIn, resolveType, typeArgument, typeOfClass, withSupertypes, type BeanType } from "./types.js";

export interface Bean {
  component: Component;
  /** The bean's name, then its aliases. */
  names: string[];
  qualifiers: string[];
  types: BeanType[];
  /** The decorators of its class, or of its `@Bean` method. */
  annotations: Annotation[];
  isPrimary: boolean;
  isLazy: boolean;
  /** The scope whose proxy every injection gets in its place. */
  scopedProxy?: Annotation;
  producer?: Producer;
  /** How many of its constructor's arguments the code passes itself. */
  passedByHand?: number;
  /** Another bean asks for it by its class, so the container may have to fill those arguments after all. */
  isAlsoInjected?: boolean;
}

/** A `@Bean` method, with the class that declares it and the bean that it is called on. */
export interface Producer {
  bean: Bean;
  owner: ClassValue;
  method: ClassMemberSyntax;
}

/** A bean as it is written, as a class or as a `@Bean` method of `owner`. */
interface Declaration extends Pick<Bean, "component" | "names" | "annotations"> {
  owner: ClassValue;
  type?: BeanType;
}

/** Every bean in the order of registration: classes by path and position, then the products of `@Bean` methods. */
export function findBeans({ program, isOfAnotherContainer }: ReaderContext, settings: SpringSettings): Bean[] {
  const classes = program.classes
    .filter(
      ({ syntax, annotations }) =>
        !syntax.abstract && !annotations.some((each) => each.package && isOfAnotherContainer(each.package)),
    )
    .sort((a, b) => compareSites(a.site, b.site));
  const scanned = classes.flatMap((owner) => {
    const annotations = annotationsOn(owner);
    const marker = findAnnotation(annotations, ...settings.decorators.component);
    if (!marker) return [];
    const names = namesIn(marker);
    return describeBean(program, settings, {
      owner,
      component: classComponent(owner),
      type: typeOfClass(owner),
      annotations,
      names: names.length > 0 ? names : defaultNames(owner.name),
    });
  });
  notePassedByHand(program, settings, scanned);
  return [...scanned, ...scanned.flatMap((bean) => productsOf(program, settings, bean))];
}

/** Spring creates each bean itself, whatever else the code does with the class. That is not known of a package's container. */
function notePassedByHand(program: Program, settings: SpringSettings, beans: Bean[]): void {
  const open = beans.filter((bean) => hasForeignMarker(bean, settings));
  const classes = open.flatMap(({ component }) => component.class ?? []).filter((owner) => parametersOf(owner)?.length);
  const counts = argumentsPassedByHand(program, new Set(classes));
  const injected = counts.size > 0 ? injectedByType(program, beans, counts) : new Set();
  for (const bean of open) {
    const owner = bean.component.class!;
    bean.passedByHand = hasUndecoratedConstructor(owner) ? Infinity : counts.get(owner);
    bean.isAlsoInjected = counts.has(owner) && injected.has(owner);
  }
}

/** The classes that some bean names as the type of a decorated field, or of a parameter that nobody passes. */
function injectedByType(program: Program, beans: Bean[], passed: Map<ClassValue, number>): Set<ClassValue | undefined> {
  const classes = beans.flatMap(({ component, types }) => {
    const owner = component.class!;
    const { members } = owner.syntax;
    const parameters = members.flatMap((each) => (each.role === "constructor" && functionOf(each)?.parameters) || []);
    const points = [...parameters.slice(passed.get(owner)), ...members.filter(({ decorators }) => decorators)];
    return points.map(({ type }) => resolveType(program, type, placeIn(owner, types))?.class);
  });
  return new Set(classes);
}

/** The compiler emits no types for the constructor of a base class without decorators, so no container can fill it. */
function hasUndecoratedConstructor(owner: ClassValue): boolean {
  const declaring = lineageOf(owner).find(({ syntax }) => syntax.members.some(({ role }) => role === "constructor"));
  return declaring?.annotations.every(({ member }) => member !== undefined) ?? false;
}

/** Whether the bean's decorator comes from a package that the config does not vouch for. */
export function hasForeignMarker({ annotations }: Bean, settings: SpringSettings): boolean {
  const from = findBeanMarker(annotations, settings)?.package;
  return !!from && from !== "spring" && from !== "custom";
}

function productsOf(program: Program, settings: SpringSettings, bean: Bean): Bean[] {
  const seen = new Set<string>();
  return lineageOf(bean.component.class!).flatMap((owner) =>
    owner.syntax.members.flatMap((method) => {
      const annotations = annotationsOn(owner, method.name);
      const marker = method.role === "method" && findAnnotation(annotations, "Bean");
      if (!marker || seen.has(method.name)) return [];
      seen.add(method.name);
      const producer = { bean, owner, method };
      const returned = returnedClass(program, producer);
      const type = resolveType(program, method.type, placeIn(owner, bean.types)) ?? (returned && typeOfClass(returned));
      const product = type?.name === "Promise" ? typeArgument(type) : type;
      const given = namesIn(marker);
      const names = given.length > 0 ? given : [method.name];
      const site = siteInClass(owner, method);
      const component: Component = {
        name: product?.name ?? method.name,
        token: names[0],
        kind: "factory",
        scope: "singleton",
        site,
        class: returned ?? product?.class,
        injections: [],
      };
      const made = describeBean(program, settings, { owner, component, type: product, annotations, names });
      component.assumption ??= bean.component.assumption;
      const isLazy = switchOf(findAnnotation(annotations, ...settings.decorators.lazy)) ?? bean.isLazy;
      return { ...made, isLazy, producer };
    }),
  );
}

/** The class of what a `@Bean` method makes. Its fields are injected, whatever type the method declares. */
function returnedClass(program: Program, producer: Producer): ClassValue | undefined {
  const args = functionOf(producer.method)?.parameters.map(() => unknown("it is an injected object")) ?? [];
  const { callee, self } = producerMethod(program, producer);
  const made = program.call(callee, args, producer.owner.site, self);
  return is(made, "object") ? made.instanceOf : undefined;
}

function describeBean(
  program: Program,
  settings: SpringSettings,
  { owner, component, type, annotations, names }: Declaration,
): Bean {
  const { decorators } = settings;
  const marker = findBeanMarker(annotations, settings);
  const scopedProxy = applyScope(component, owner, annotations, settings);
  const condition = findCondition(annotations);
  component.assumption ??= condition
    ? caveat("conditional-bean", condition.site, { condition: condition.name, name: component.name })
    : marker?.assumption;
  component.wrapper = wrapperOf(component.class, settings);
  return {
    component,
    names,
    qualifiers: namesIn(findAnnotation(annotations, "Qualifier")),
    types: type ? injectableAs(program, type) : [],
    annotations,
    isPrimary: !!findAnnotation(annotations, "Primary") || optionOf(marker, "primary") === true,
    isLazy:
      switchOf(findAnnotation(annotations, ...decorators.lazy)) ??
      (optionOf(marker, "lazy") === true || settings.lazyInit),
    scopedProxy,
  };
}

/** Asking for the product of a `FactoryBean<T>` gets the factory bean. */
function injectableAs(program: Program, type: BeanType): BeanType[] {
  const own = withSupertypes(program, type);
  const factory = own.find(({ name }) => name === "FactoryBean");
  const product = factory && typeArgument(factory);
  return product ? [...own, ...withSupertypes(program, product)] : own;
}

/** A late wrapper goes round an early one too, so it decides. */
function wrapperOf(owner: ClassValue | undefined, settings: SpringSettings): Component["wrapper"] {
  const { decorators, translatesExceptions } = settings;
  const annotations = owner
    ? lineageOf(owner).flatMap((each) => each.annotations.filter(({ parameter }) => parameter === undefined))
    : [];
  const late = findAnnotation(annotations, ...decorators.lateWrapper);
  const repository = !late && translatesExceptions !== false && findAnnotation(annotations, "Repository");
  if (repository) {
    const { name, site } = repository;
    const assumption = translatesExceptions ? undefined : caveat("exception-translation", site);
    return { timing: "late", name: `@${name}`, site, assumption };
  }
  const found = late ?? findAnnotation(annotations, ...decorators.earlyWrapper);
  return found && { timing: late ? "late" : "early", name: `@${found.name}`, site: found.site };
}
