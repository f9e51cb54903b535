import type { Assumption, Caveat } from "../../base/caveat.js";
import type { MemberUse, Moment, Use } from "../../creation/observation.js";
import { CreationReplay, INJECTED } from "../../creation/replay.js";
import {
  findMember,
  intendedValue,
  is,
  native,
  objectOf,
  type NativeFunction,
  type Program,
  type Value,
} from "../../interpreter/index.js";
import { compareStages, type Component, type Injection, type Unresolved } from "../../wiring/model.js";
import { addInjection, earlyUsesOf, leafReason, notFinished, notFollowed } from "../kit/index.js";
import { beanNameOf, findAnnotation, tokensIn, wantedByName } from "./annotations.js";
import type { Bean } from "./beans.js";
import { whyNotFollowed, type Candidates, type Wanted } from "./candidates.js";
import { replaceGetBean } from "./context-lookups.js";
import { injectionPointsOf, type InjectionPoint } from "./injection-points.js";
import { runLifeCycle, writtenLookups, type BeanReplay, type BeanSlot, type Query } from "./life-cycle.js";
import type { Unanswered } from "./missing-beans.js";
import type { SpringSettings } from "./options.js";
import { caveat } from "./phrases.js";
import { typeOfClass } from "./types.js";

const CONTEXT_TYPES = /(?:ApplicationContext|BeanFactory)$/;

type Details = Omit<Injection, "from" | "to" | "token">;

/** Gives each bean its injections: those that it declares, and those that its code makes while it is created. */
export class Wirer {
  readonly unresolved: Unresolved[] = [];
  readonly unanswered: Unanswered[] = [];
  readonly #replay: BeanReplay;
  readonly #getBean: NativeFunction;
  readonly #byComponent: Map<Component | undefined, Bean>;
  readonly #objects = new Map<Bean, Value>();

  constructor(
    private readonly program: Program,
    private readonly settings: SpringSettings,
    private readonly beans: Bean[],
    private readonly candidates: Candidates,
  ) {
    this.#replay = new CreationReplay(program);
    this.#byComponent = new Map(beans.map((bean) => [bean.component, bean]));
    this.#getBean = native(({ args: [token], site }) => {
      this.#replay.lookUp({ token: intendedValue(token) }, site);
      return INJECTED;
    });
    replaceGetBean(program, this.#getBean);
  }

  /** Wires a bean once, and gives its instance. */
  wire(bean: Bean): Value {
    if (this.#objects.has(bean)) return this.#objects.get(bean);
    this.#objects.set(bean, INJECTED);
    const { component } = bean;
    this.#wireDependsOn(bean);
    this.#wireProducer(bean);
    const points = injectionPointsOf(this.program, this.settings, bean);
    const injected = new Map(points.map((point) => [point, this.#standIn(bean, point)]));
    const observation = this.#replay.observe(bean, () => runLifeCycle(this.#replay, bean, injected));
    const lookups = observation.lookups.filter(({ isAfterCreation }) => !isAfterCreation);
    for (const lookup of lookups) this.#noteLookup(bean, lookup);
    for (const use of observation.uses) if (!use.isWrite && use.member !== "getBean") this.#noteUse(bean, use);
    this.#noteMissedLookups(bean, lookups);
    this.unresolved.push(...notFinished(component, observation));
    component.injections.sort(compareStages);
    this.#objects.set(bean, observation.value);
    return observation.value;
  }

  /** An injected object that is no bean may be the application's context. */
  #standIn(bean: Bean, point: InjectionPoint): Value {
    const injections = this.#inject(bean, point.wanted, detailsOf(point), point.isOptional);
    const [first] = injections;
    const isPlain = !point.isHandle && !point.wanted.isCollection && !first?.assumption;
    const target = isPlain ? this.#byComponent.get(first?.to) : undefined;
    const context = { ...objectOf({ getBean: this.#getBean }, point.site), rest: INJECTED };
    const standIn = this.#replay.standIn(() => (target ? this.wire(target) : context), { bean, point, injections });
    if (!point.isHandle) return standIn;
    return {
      ...standIn,
      onCall: (args, site) => this.program.apply(this.program.member(standIn, "get", site), args, site),
    };
  }

  /** A call of `getBean` that the replay did not meet is made on a context that is only set at run time. */
  #noteMissedLookups(bean: Bean, lookups: Moment[]): void {
    for (const site of writtenLookups(bean)) {
      if (lookups.some((each) => each.site.file === site.file && each.site.line === site.line)) continue;
      const reason = `\`${bean.component.name}\` may call \`getBean\` while it is created, and that call could not be followed`;
      this.unresolved.push({ site, reason });
    }
  }

  #wireDependsOn(bean: Bean): void {
    const dependsOn = findAnnotation(bean.annotations, "DependsOn");
    if (!dependsOn) return;
    const details: Details = { via: "depends-on", stage: "prepare", site: dependsOn.site, dropsReference: true };
    for (const token of tokensIn(dependsOn)) this.#inject(bean, wantedByName(token), details);
  }

  #wireSibling({ component, producer: own }: Bean, member: string, { site, assumption }: Moment): void {
    const to = this.beans.find(
      ({ producer }) => producer?.bean === own?.bean && producer?.method.name === member,
    )?.component;
    const isKnown = component.injections.some((each) => each.to === to && each.member === member && !each.assumption);
    if (to && !isKnown)
      addInjection(component, { to, token: to.name, via: "factory", stage: "construct", member, site, assumption });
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
    const found = wanted.unreadable ? [] : this.candidates.find(bean, wanted);
    const isAmbiguous = found.length > 1 && !wanted.isCollection;
    if (found.length === 0 || isAmbiguous) {
      const reason = isAmbiguous ? undefined : reasonToDoWithout(wanted, isOptional);
      const injection = addInjection(bean.component, { ...details, token, leaf: reason && { reason } });
      if (!reason) this.unanswered.push({ asker: bean, wanted, injection, isAmbiguous });
      return [injection];
    }
    return found.map((candidate) => {
      const { component: to, scopedProxy } = candidate;
      const isOpen = wanted.qualifier === undefined && this.candidates.isOfType(candidate, wanted.type) === undefined;
      const guess = isOpen ? caveat("type-arguments", details.site, { name: to.name, token }) : undefined;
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

  #noteLookup(bean: Bean, lookup: Moment & { query: Query }): void {
    if ("sibling" in lookup.query) return this.#wireSibling(bean, lookup.query.sibling, lookup);
    const { token } = lookup.query;
    if (is(token, "class")) this.#inject(bean, { type: typeOfClass(token) }, lookupAt(lookup));
    else if (beanNameOf(token) !== undefined) this.#inject(bean, { qualifier: beanNameOf(token) }, lookupAt(lookup));
    else if (!is(token, "external")) this.unresolved.push(notFollowed(lookup.site, "The argument of `getBean`", token));
  }

  /** Using a lazy proxy or a handle is a look-up. Any other use may meet a half-built bean. */
  #noteUse(bean: Bean, use: Use<BeanSlot>): void {
    const { point, injections } = use.slot;
    // A handle gets its bean only when one of its methods is called.
    if (point.isHandle && !use.args) return;
    for (const injection of injections) {
      const { to, token, deferral } = injection;
      const earlyUses = point.isHandle ? [] : earlyUsesOf(this.#replay, to, [use]);
      const assumption = use.assumption ?? injection.assumption ?? assumptionAboutMention(injection, use);
      const details = { ...lookupAt(use), assumption, to, token, earlyUses, dropsReference: !point.isHandle };
      if (deferral) addInjection(bean.component, details);
      else if (use.slot.bean === bean && !point.wanted.isCollection) (injection.earlyUses ??= []).push(...earlyUses);
    }
  }
}

/** Whether a proxy gets its bean when a method is only named depends on how the proxy is written. */
function assumptionAboutMention({ to }: Injection, { member, args, site }: MemberUse): Assumption | undefined {
  const isMethod = !args && to?.class && findMember(to.class, ({ name, role }) => name === member && role === "method");
  return isMethod ? caveat("proxy-on-read", site, { name: to.name, member }) : undefined;
}

function lookupAt({ phase, site, assumption }: Moment): Details {
  return { via: "lookup", stage: phase.stage, member: phase.name, site, assumption };
}

function detailsOf({ via, stage, member, site, deferral, assigns, assumption }: InjectionPoint): Details {
  return { via, stage, member, site, deferral, assigns, assumption };
}

function reasonToDoWithout(wanted: Wanted, isOptional: boolean): Caveat | undefined {
  const { type, qualifier, memberName } = wanted;
  if (whyNotFollowed(wanted)) return undefined;
  if (CONTEXT_TYPES.test(type?.name ?? "")) return leafReason("built-in");
  if (isOptional) return leafReason("optional");
  const needsNoBean = qualifier === undefined && (type ? type.isForeign : memberName === undefined);
  return needsNoBean ? caveat("foreign-type") : undefined;
}
