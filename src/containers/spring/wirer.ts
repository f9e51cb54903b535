import type { MemberUse } from "../../creation/probes.js";
import type { Program } from "../../interpreter/program.js";
import { intendedValue } from "../../interpreter/values/choices.js";
import { findMember } from "../../interpreter/values/classes.js";
import type { Assumption } from "../../base/statement.js";
import { is } from "../../interpreter/values/value.js";
import { addInjection, earlyUsesOf, notFollowed } from "../components.js";
import { compareStages, type Injection, type Unresolved } from "../model.js";
import { beanNameOf, findAnnotation, tokensIn, wantedByName } from "./annotations.js";
import type { Bean } from "./beans.js";
import type { Candidates, Wanted } from "./candidates.js";
import { watchGetBean } from "./context-lookups.js";
import { injectionPointsOf, type InjectionPoint } from "./injection-points.js";
import { replayLifeCycle, uncaught, type SiblingCalls, type TimedUse } from "./life-cycle.js";
import type { Settings } from "./options.js";
import { typeOfClass } from "./types.js";
import { statement } from "./phrases.js";

const CONTEXT_TYPES = /(?:ApplicationContext|BeanFactory)$/;

type Details = Omit<Injection, "from" | "to" | "token">;

/** Gives each bean its injections: those that it declares, and those that its code makes while it is created. */
export class Wirer {
  readonly unresolved: Unresolved[] = [];
  readonly #contextUses: MemberUse[];

  constructor(
    private readonly program: Program,
    private readonly settings: Settings,
    private readonly beans: Bean[],
    private readonly candidates: Candidates,
  ) {
    this.#contextUses = watchGetBean(program);
  }

  wire(bean: Bean): void {
    const { component } = bean;
    this.#wireDependsOn(bean);
    this.#wireProducer(bean);
    const points = injectionPointsOf(this.program, this.settings, bean);
    const injections = new Map(
      points.map((point) => [point, this.#inject(bean, point.wanted, detailsOf(point), point.isOptional)]),
    );
    const lifeCycle = replayLifeCycle(this.program, bean, points, this.#contextUses);
    this.#wireSiblings(bean, lifeCycle.siblings);
    for (const site of lifeCycle.missedLookups) {
      const reason = `${component.name} may call getBean while it is created, and that call could not be followed`;
      this.unresolved.push({ site, reason });
    }
    component.fieldsSetOnInit = lifeCycle.fieldsSetOnInit;
    for (const use of lifeCycle.uses) this.#noteUse(bean, use, (use.point && injections.get(use.point)) ?? []);
    component.injections.sort(compareStages);
  }

  #wireDependsOn(bean: Bean): void {
    const dependsOn = findAnnotation(bean.annotations, "DependsOn");
    if (!dependsOn) return;
    const details: Details = { via: "depends-on", stage: "prepare", site: dependsOn.site, dropsReference: true };
    for (const token of tokensIn(dependsOn)) this.#inject(bean, wantedByName(token), details);
  }

  #wireSiblings(bean: Bean, siblings: SiblingCalls): void {
    for (const [member, call] of siblings) {
      const to = this.beans.find(
        ({ producer }) => producer?.bean === bean.producer?.bean && producer?.method.name === member,
      )?.component;
      if (to) addInjection(bean.component, { ...call, to, token: to.name, via: "factory", stage: "construct", member });
    }
  }

  /** A `@Bean` method needs its configuration bean. */
  #wireProducer({ component, producer }: Bean): void {
    if (!producer || producer.method.static) return;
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
  }

  #inject(bean: Bean, wanted: Wanted, details: Details, isOptional = false): Injection[] {
    const token = wanted.qualifier ?? wanted.unsupported?.name ?? wanted.type?.name ?? wanted.memberName ?? "";
    if (wanted.unreadable) {
      const reason = `${bean.component.name} names a bean by something that could not be followed: ${wanted.unreadable}`;
      this.unresolved.push({ site: details.site, reason });
      return [addInjection(bean.component, { ...details, token })];
    }
    const found = this.candidates.find(bean, wanted);
    const isAmbiguous = found.length > 1 && !wanted.isCollection;
    if (found.length === 0 || isAmbiguous) {
      const why = isAmbiguous
        ? `which matches ${found.map(({ names }) => names[0]).join(", ")} alike`
        : whyNoBean(wanted, isOptional);
      if (why) this.unresolved.push({ site: details.site, reason: `${bean.component.name} asks for ${token}, ${why}` });
      return [addInjection(bean.component, { ...details, token })];
    }
    return found.map((candidate) => {
      const { component: to, scopedProxy } = candidate;
      const isOpen = wanted.qualifier === undefined && this.candidates.isOfType(candidate, wanted.type) === undefined;
      const guess = isOpen ? statement("type-arguments", details.site, { name: to.name, token }) : undefined;
      const proxy =
        scopedProxy && details.via !== "depends-on" ? { name: "a scoped proxy", site: scopedProxy.site } : undefined;
      return addInjection(bean.component, {
        ...details,
        to,
        token,
        deferral: details.deferral ?? proxy,
        assumption: details.assumption ?? guess,
      });
    });
  }

  /** `getBean` is a look-up; using a lazy proxy or a handle is one too; any other use may meet a half-built bean. */
  #noteUse(bean: Bean, { point, use, stage, during }: TimedUse, injections: Injection[]): void {
    const assumption = use.assumption ?? (use.isCertain ? undefined : uncaught(use.site));
    const lookup: Details = { via: "lookup", stage, member: during, site: use.site, assumption };
    if (use.member === "getBean" && use.args) {
      const token = intendedValue(use.args[0]?.value);
      if (is(token, "class")) this.#inject(bean, { type: typeOfClass(token) }, lookup);
      else if (beanNameOf(token) !== undefined) this.#inject(bean, { qualifier: beanNameOf(token) }, lookup);
      else if (!is(token, "external")) this.unresolved.push(notFollowed(use.site, "The argument of getBean", token));
      return;
    }
    // A handle gets its bean only when one of its methods is called.
    if (!point || (point.isHandle && !use.args)) return;
    for (const injection of injections) {
      const { to, token } = injection;
      const earlyUses = point.isHandle ? [] : earlyUsesOf(this.program, to, [use], during);
      if (injection.deferral)
        addInjection(bean.component, {
          ...lookup,
          assumption: assumption ?? injection.assumption ?? assumptionAboutMention(injection, use),
          to,
          token,
          earlyUses,
          dropsReference: !point.isHandle,
        });
      else if (!point.wanted.isCollection) (injection.earlyUses ??= []).push(...earlyUses);
    }
  }
}

/** Whether a proxy gets its bean when a method is only named depends on how the proxy is written. */
function assumptionAboutMention({ to }: Injection, { member, args, site }: MemberUse): Assumption | undefined {
  const isMethod = !args && to?.class && findMember(to.class, ({ name, role }) => name === member && role === "method");
  return isMethod ? statement("proxy-on-read", site, { name: to.name, member }) : undefined;
}

function detailsOf({ via, stage, member, site, deferral, assigns, assumption }: InjectionPoint): Details {
  return { via, stage, member, site, deferral, assigns, assumption };
}

function whyNoBean({ type, qualifier, memberName, unsupported }: Wanted, isOptional: boolean): string | undefined {
  const problem = type?.problem ?? (qualifier === undefined ? unsupported?.problem : undefined);
  if (problem) return `which could not be followed: ${problem}`;
  if (isOptional || CONTEXT_TYPES.test(type?.name ?? "")) return undefined;
  if (qualifier !== undefined) return "and no bean has that name";
  if (type) return type.isForeign ? undefined : "and no bean is of that type";
  return memberName === undefined ? undefined : "which has no type, and no bean has that name";
}
