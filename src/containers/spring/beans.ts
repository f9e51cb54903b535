import type { ClassMemberSyntax } from "../../facts/syntax.js";
import { emptyInstance } from "../../link/evaluate/construction.js";
import type { Program } from "../../link/program.js";
import { annotationsOn, functionOf, lineageOf, siteInClass } from "../../link/values/classes.js";
import { nameOf } from "../../link/values/identity.js";
import { is, unknown, type Annotation, type ClassValue } from "../../link/values/value.js";
import { compareSites } from "../../workspace/site.js";
import { classComponent } from "../components.js";
import type { ReaderContext } from "../container.js";
import type { Component } from "../model.js";
import { defaultName, findAnnotation, namesIn, optionOf, switchOf } from "./annotations.js";
import type { Settings } from "./options.js";
import { resolveType, typeArgument, typeOfClass, withSupertypes, type BeanType } from "./types.js";

export interface Bean {
  component: Component;
  /** Its name, then its aliases. */
  names: string[];
  qualifiers: string[];
  types: BeanType[];
  /** The decorators of its class, or of its `@Bean` method. */
  annotations: Annotation[];
  isPrimary: boolean;
  isLazy: boolean;
  /** The scope whose proxy every injection gets in its place. */
  scopedProxy?: Annotation;
  producer?: { bean: Bean; owner: ClassValue; method: ClassMemberSyntax };
}

/** Every bean in the order of registration: classes by path and position, then the products of `@Bean` methods. */
export function findBeans({ program, isOfAnotherContainer }: ReaderContext, settings: Settings): Bean[] {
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
    return describeBean(
      program,
      settings,
      classComponent(owner),
      typeOfClass(owner),
      annotations,
      names.length > 0 ? names : [defaultName(owner.name)],
    );
  });
  return [...scanned, ...scanned.flatMap((bean) => productsOf(program, settings, bean))];
}

function productsOf(program: Program, settings: Settings, bean: Bean): Bean[] {
  const seen = new Set<string>();
  return lineageOf(bean.component.class!).flatMap((owner) =>
    owner.syntax.members.flatMap((method) => {
      const annotations = annotationsOn(owner, method.name);
      const marker = method.role === "method" && findAnnotation(annotations, "Bean");
      if (!marker || seen.has(method.name)) return [];
      seen.add(method.name);
      const type =
        resolveType(program, method.type, owner.scope.file.source) ?? inferredProduct(program, owner, method);
      const product = type?.name === "Promise" ? typeArgument(program, type) : type;
      const names = namesIn(marker).length > 0 ? namesIn(marker) : [method.name];
      const site = siteInClass(owner, method);
      const component: Component = {
        name: product?.name ?? method.name,
        token: names[0],
        kind: "factory",
        scope: "singleton",
        site,
        class: product?.class,
        injections: [],
      };
      const made = describeBean(program, settings, component, product, annotations, names);
      const isLazy = switchOf(findAnnotation(annotations, ...settings.decorators.lazy)) ?? bean.isLazy;
      return { ...made, isLazy, producer: { bean, owner, method } };
    }),
  );
}

/** The class of what a `@Bean` method with no return type makes. */
function inferredProduct(program: Program, owner: ClassValue, method: ClassMemberSyntax): BeanType | undefined {
  const self = method.static ? owner : emptyInstance(program.run, owner);
  const args = functionOf(method)?.parameters.map(() => unknown("it is an injected object")) ?? [];
  const made = program.call(program.member(self, method.name, owner.site), args, owner.site, self);
  return is(made, "object") && made.instanceOf ? typeOfClass(made.instanceOf) : undefined;
}

function describeBean(
  program: Program,
  settings: Settings,
  component: Component,
  type: BeanType | undefined,
  annotations: Annotation[],
  names: string[],
): Bean {
  const { decorators } = settings;
  const marker = findAnnotation(annotations, ...decorators.component, "Bean");
  const scopedProxy = applyScope(component, annotations, marker, settings);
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

/** Sets a bean's scope. Gives the decorator that puts a scoped proxy in its place, if one does. */
function applyScope(
  component: Component,
  annotations: Annotation[],
  marker: Annotation | undefined,
  { decorators, defaultScope }: Settings,
): Annotation | undefined {
  const scope = findAnnotation(annotations, ...decorators.scope, "Prototype", "RequestScope", "SessionScope");
  const given = scope?.args[0]?.value;
  const name = nameOf(
    optionOf(scope, "value") ?? optionOf(scope, "scopeName") ?? given ?? optionOf(marker, "scope") ?? scope?.name,
  );
  const isSingleton = /singleton/i.test(name) || /^singleton$/i.test(marker?.name ?? "");
  if (/prototype|transient|request|session/i.test(name)) component.scope = "prototype";
  else component.scope = isSingleton ? "singleton" : defaultScope;
  if (typeof given === "number" || is(given, "unknown"))
    component.assumption = { text: `this scope makes ${component.name} a ${component.scope}`, site: scope?.site };
  const proxyMode = optionOf(scope, "proxyMode") ?? /^(?:Request|Session)Scope$/.test(name);
  return proxyMode && !/^(?:\w+\.)?(?:no|default)$/i.test(nameOf(proxyMode)) ? scope : undefined;
}

/** Asking for the product of a `FactoryBean<T>` gets the factory bean. */
function injectableAs(program: Program, type: BeanType): BeanType[] {
  const own = withSupertypes(program, type);
  const factory = own.find(({ name }) => name === "FactoryBean");
  const product = factory && typeArgument(program, factory);
  return product ? [...own, ...withSupertypes(program, product)] : own;
}

/** A late wrapper goes round an early one too, so it decides. */
function wrapperOf(owner: ClassValue | undefined, { decorators }: Settings): Component["wrapper"] {
  const annotations = owner
    ? lineageOf(owner).flatMap((each) => each.annotations.filter(({ parameter }) => parameter === undefined))
    : [];
  const late = findAnnotation(annotations, ...decorators.lateWrapper);
  const found = late ?? findAnnotation(annotations, ...decorators.earlyWrapper);
  return found && { timing: late ? "late" : "early", name: `@${found.name}`, site: found.site };
}
