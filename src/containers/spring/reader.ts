import { directThisUses } from "../../link/observe/this-uses.js";
import { settled } from "../../link/values/choices.js";
import { functionOf } from "../../link/values/classes.js";
import { nameOf } from "../../link/values/identity.js";
import { is } from "../../link/values/value.js";
import { addInjection, earlyUsesOf, notFollowed } from "../components.js";
import type { ReaderContext } from "../container.js";
import { compareStages, type Injection, type Request, type Unresolved, type Wiring } from "../model.js";
import { findAnnotation, namesIn, optionOf } from "./annotations.js";
import { findBeans, type Bean } from "./beans.js";
import { Candidates, type Wanted } from "./candidates.js";
import { injectionPointsOf, type InjectionPoint } from "./injection-points.js";
import { replayLifeCycle, type TimedUse } from "./life-cycle.js";
import type { Settings } from "./options.js";
import { policyOf, wordingOf } from "./policy.js";
import { typeOfClass } from "./types.js";

const CONTEXT_TYPES = /(?:ApplicationContext|BeanFactory)$/;

type Details = Omit<Injection, "from" | "to" | "token">;

export function readBeans(context: ReaderContext, settings: Settings): Wiring {
  const beans = findBeans(context, settings);
  const wirer = new Wirer(context, settings, beans);
  for (const bean of beans) wirer.wire(bean);
  const isEager = ({ isLazy, component }: Bean): boolean => !isLazy && component.scope === "singleton";
  const requestsOf = (some: Bean[], when: Request["when"]): Request[] =>
    some.map(({ component, producer }) => ({ component, when, isNeverFirst: !!producer }));
  // A parent context has started before its children.
  const ordered = beans.toSorted(
    (a, b) => Number(a.component.module !== undefined) - Number(b.component.module !== undefined),
  );
  return {
    components: beans.map(({ component }) => component),
    requests: [
      ...requestsOf(ordered.filter(isEager), "start"),
      ...requestsOf(
        ordered.filter((bean) => !isEager(bean)),
        "first-use",
      ),
    ],
    undefinedTokens: [],
    unresolved: wirer.unresolved,
    policy: policyOf(settings),
    wording: wordingOf(settings),
  };
}

class Wirer {
  readonly unresolved: Unresolved[] = [];
  readonly #candidates: Candidates;

  constructor(
    private readonly context: ReaderContext,
    private readonly settings: Settings,
    private readonly beans: Bean[],
  ) {
    this.#candidates = new Candidates(context.program, beans, settings.contexts, context.configDirectory);
  }

  wire(bean: Bean): void {
    const { program } = this.context;
    const dependsOn = findAnnotation(bean.annotations, "DependsOn");
    for (const qualifier of namesIn(dependsOn)) {
      this.#inject(
        bean,
        { qualifier },
        { via: "depends-on", stage: "prepare", site: dependsOn!.site, dropsReference: true },
      );
    }
    this.#wireProducer(bean);
    const points = injectionPointsOf(program, this.settings, bean);
    const injections = new Map(
      points.map((point) => [point, this.#inject(bean, point.wanted, detailsOf(point), point.isOptional)]),
    );
    const { uses, fieldsSetOnInit } = replayLifeCycle(program, bean, points);
    bean.component.fieldsSetOnInit = fieldsSetOnInit;
    for (const use of uses) this.#noteUse(bean, use, injections.get(use.point) ?? []);
    bean.component.injections.sort(compareStages);
  }

  /** A `@Bean` method needs its configuration bean, and a call to a sibling `@Bean` method gets that bean. */
  #wireProducer({ component, producer }: Bean): void {
    const syntax = functionOf(producer?.method);
    if (!producer || !syntax || producer.method.static) return;
    const configuration = producer.bean.component;
    addInjection(component, {
      to: configuration,
      token: configuration.name,
      via: "factory",
      stage: "construct",
      member: "this",
      site: component.site,
      dropsReference: true,
    });
    const marker = findAnnotation(producer.bean.annotations, "Configuration");
    if (!marker || optionOf(marker, "proxyBeanMethods") === false) return;
    for (const [member, site] of directThisUses(syntax, producer.owner.site.file).reads) {
      const to = this.beans.find(
        (other) => other.producer?.bean === producer.bean && other.producer.method.name === member,
      )?.component;
      if (to) addInjection(component, { to, token: to.name, via: "factory", stage: "construct", member, site });
    }
  }

  #inject(bean: Bean, wanted: Wanted, details: Details, isOptional = false): Injection[] {
    const token = wanted.qualifier ?? wanted.type?.name ?? wanted.memberName ?? "";
    const found = this.#candidates.find(bean, wanted);
    const isAmbiguous = found.length > 1 && !wanted.isCollection;
    if (found.length === 0 || isAmbiguous) {
      const why = isAmbiguous
        ? `which matches ${found.map(({ names }) => names[0]).join(", ")} alike`
        : whyNoBean(wanted, isOptional);
      if (why) this.unresolved.push({ site: details.site, reason: `${bean.component.name} asks for ${token}, ${why}` });
      return [addInjection(bean.component, { ...details, token })];
    }
    return found.map(({ component: to, scopedProxy }) => {
      const proxy =
        scopedProxy && details.via !== "depends-on" ? { name: "a scoped proxy", site: scopedProxy.site } : undefined;
      return addInjection(bean.component, { ...details, to, token, deferral: details.deferral ?? proxy });
    });
  }

  /** `getBean` is a look-up; using a lazy proxy or a handle is one too; any other use may meet a half-built bean. */
  #noteUse(bean: Bean, { point, use, stage, during }: TimedUse, injections: Injection[]): void {
    const lookup: Details = { via: "lookup", stage, member: during, site: use.site, assumption: use.assumption };
    if (use.member === "getBean" && use.args) {
      const token = settled(use.args[0]?.value);
      if (is(token, "class")) this.#inject(bean, { type: typeOfClass(token) }, lookup);
      else if (typeof token === "string" || is(token, "symbol"))
        this.#inject(bean, { qualifier: nameOf(token) }, lookup);
      else if (!is(token, "outside")) this.unresolved.push(notFollowed(use.site, "The argument of getBean", token));
      return;
    }
    for (const injection of injections) {
      const { to, token } = injection;
      const earlyUses = point.isHandle ? [] : earlyUsesOf(this.context.program, to, [use], during);
      if (injection.deferral)
        addInjection(bean.component, { ...lookup, to, token, earlyUses, dropsReference: !point.isHandle });
      else if (!point.wanted.isCollection) (injection.earlyUses ??= []).push(...earlyUses);
    }
  }
}

function detailsOf({ via, stage, member, site, deferral, assigns }: InjectionPoint): Details {
  return { via, stage, member, site, deferral, assigns };
}

function whyNoBean({ type, qualifier, memberName }: Wanted, isOptional: boolean): string | undefined {
  if (type?.problem) return `which could not be followed: ${type.problem}`;
  if (isOptional || CONTEXT_TYPES.test(type?.name ?? "")) return undefined;
  if (qualifier !== undefined) return "and no bean has that name";
  if (type) return type.isForeign ? undefined : "and no bean is of that type";
  return memberName === undefined ? undefined : "which has no type, and no bean has that name";
}
