import type { Assumption, Caveat } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";
import { propertyEntry, truthOf } from "../../interpreter/values/choices.js";
import { annotationsOn, parametersOf, siteInClass } from "../../interpreter/values/classes.js";
import { identityOf, nameOf } from "../../interpreter/values/identity.js";
import { is, type Value } from "../../interpreter/values/value.js";
import { missingCause } from "../missing-causes.js";
import type { Injection, MissingProvider, Request } from "../model.js";
import { diagnoseMiss, seenCause, typeIsNoClass, type Registered } from "../on-demand/miss-causes.js";
import { isNameable } from "../on-demand/registrations.js";
import type { Mention } from "../on-demand/token-mentions.js";
import type { UnseenProviders } from "../on-demand/unseen-providers.js";
import {
  bindingsOf,
  classOf,
  isBoundAt,
  type Binding,
  type ContainerState,
  type Lookup,
  type Target,
} from "./bindings.js";
import { isInversifyAnnotation, unidentifiedParameter, type InjectionPoint } from "./injection-points.js";
import { rivalsAmong } from "./matching.js";
import { caveat } from "./phrases.js";
import type { Planner, PlanNode } from "./planner.js";
import type { Registry } from "./registry.js";

export interface AnsweredLookup {
  lookup: Lookup;
  answers: { node: PlanNode; assumption?: Assumption }[];
}

/** How surely a step of a plan is reached. */
interface Reach extends Pick<Request, "when" | "assumption"> {
  /** Set if what comes later in the source may run before the `get`. */
  isOrderUnknown?: boolean;
}

/** A target that no binding answers, or that several do. */
interface Gap extends Reach {
  target: Target;
  container: ContainerState;
  time: number;
  site: Site;
  rivals?: Binding[];
  injection?: Injection;
}

/** Finds the unbound and ambiguous identifiers that the application's look-ups surely lead to. */
export class MissingBindings {
  readonly #found: MissingProvider[] = [];
  readonly #searched = new Set<PlanNode>();
  /** What factories and lazy properties get when they are used. */
  readonly #postponed: [PlanNode, Reach][] = [];
  #registered?: Registered[];

  constructor(
    private readonly registry: Registry,
    private readonly planner: Planner,
    private readonly unseen: UnseenProviders,
  ) {}

  find(answered: AnsweredLookup[]): MissingProvider[] {
    // `try { container.get(X) } catch {}` is how code asks for what may be missing.
    const fatal = answered.filter(({ lookup }) => !lookup.isErrorSwallowed);
    const conditional: [PlanNode, Reach][] = [];
    for (const { lookup, answers } of fatal) {
      const reach: Reach = { when: "start", isOrderUnknown: lookup.isAfterAwait };
      const matches = answers.map(({ node, assumption }) => ({ binding: node.binding, assumption }));
      const rivals = rivalsAmong(matches, lookup.target);
      if (!lookup.assumption && (rivals || answers.length === 0)) this.#judge({ ...lookup, ...reach, rivals });
      for (const { node, assumption: chosen } of rivals ? [] : answers) {
        const assumption = lookup.assumption ?? chosen ?? node.component.assumption;
        if (assumption) conditional.push([node, { when: "start", assumption, isOrderUnknown: true }]);
        else this.#search(node, reach);
      }
    }
    for (const [node, reach] of conditional) this.#search(node, reach);
    for (const [node, reach] of this.#postponed) this.#search(node, reach);
    return this.#found;
  }

  #search(start: PlanNode, reach: Reach): void {
    const pending = [start];
    for (const node of pending) {
      if (this.#searched.has(node)) continue;
      this.#searched.add(node);
      this.#checkParameters(node, reach);
      for (const { dependency, injection, to, asked, time, rivals } of this.planner.linksOf(node)) {
        const { target, site, point, deferral } = dependency;
        if (injection.assumption || injection.isBroken || to?.component.assumption || mayBeSkipped(point)) continue;
        if (to && deferral) this.#postponed.push([to, asPostponed(reach, deferral.site)]);
        else if (to) pending.push(to);
        else if (!deferral) this.#judge({ ...reach, target, container: asked, time, site, rivals, injection });
      }
    }
  }

  #judge(gap: Gap): void {
    const { target, container, site, injection, when, rivals } = gap;
    if (!this.unseen.canTrace(target.id) || this.#mayDiffer(container, target.id)) return;
    const account = rivals ? this.#whyAmbiguous(gap, rivals) : this.#whyUnbound(gap);
    if (!account) return;
    const assumption = gap.assumption ?? account.assumption;
    this.#found.push({
      ...account,
      token: nameOf(target.id),
      asker: injection?.from,
      injection,
      site,
      when,
      assumption,
    });
  }

  /** Whether the container or a parent may treat the identifier otherwise than was seen. */
  #mayDiffer(container: ContainerState, id: Value): boolean {
    return this.registry.chainOf(container).some((each) => {
      const { handle, isOpen, hasEscaped, isGuessed, mayBindAnything } = each;
      const [parent, options] = ["parent", "options"].map((key) => handle.properties.get(key)?.value);
      if (isGuessed || mayBindAnything || (parent && !this.registry.containerOf(parent))) return true;
      return isNameable(id) ? isOpen || hasEscaped : is(id, "class") && mayAutobind(options);
    });
  }

  #whyUnbound({ target, container, time, isOrderUnknown }: Gap): Account | undefined {
    const { id, isOptional, isMulti } = target;
    if (isOptional || (isMulti && container.version > 6)) return undefined;
    const key = identityOf(id);
    const own = this.registry.chainOf(container).flatMap(({ bindings }) => bindings.get(key) ?? []);
    if (isOrderUnknown && own.some(({ since }) => since > time)) return undefined;
    const registered = (this.#registered ??= this.registry.allBindings().map(asRegistered));
    const seen = this.#causeAmong(own, id, time) ?? seenCause(id, { anywhere: registered });
    const isInIdleModule = ({ within, reach }: Mention): boolean =>
      reach !== "run" && !!within?.madeBy?.endsWith("ContainerModule") && !this.unseen.mentions.isReferenced(within);
    const token = nameOf(id);
    const fallback = is(id, "class") ? caveat("class-not-bound", undefined, { token }) : undefined;
    const suggestion =
      seen?.kind === "constraint-unmet" ? "Ask with the name or tag that the clause needs" : `Bind \`${token}\``;
    const found = diagnoseMiss(this.unseen, { token: id, registered, seen, fallback, suggestion }, isInIdleModule);
    if (!found) return undefined;
    const idle = seen
      ? undefined
      : this.unseen.mentions.of(id).find((each) => isInIdleModule(each) && each.callee === "bind");
    return {
      problem: "missing",
      cause: idle ? caveat("module-not-loaded", idle.site, { token }) : found.cause,
      consequence: `Inversify throws "${container.version > 6 ? "No bindings found" : "No matching bindings found"}".`,
      suggestion: idle ? `Load \`${idle.within?.name}\` ahead of the \`get()\` that leads here` : found.suggestion,
      assumption: isMulti ? container.versionGuess : undefined,
    };
  }

  /** The cause, if the container that was asked has ever had a binding of the identifier. */
  #causeAmong(bindings: Binding[], id: Value, time: number): Caveat | undefined {
    const token = nameOf(id);
    const constrained = bindings.find((binding) => isBoundAt(binding, time));
    if (constrained) return caveat("constraint-unmet", constrained.site, { token });
    const unfinished = bindings.find(({ source }) => !source);
    if (unfinished) return caveat("binding-unfinished", unfinished.site, { token });
    const later = bindings.filter(({ since }) => since > time);
    return seenCause(id, { later: later.map(asRegistered), removed: bindings.map(asRegistered) });
  }

  #whyAmbiguous({ target: { id }, container, isOrderUnknown }: Gap, rivals: Binding[]): Account | undefined {
    const mayChange = ({ isAfterAwait, until }: Binding): boolean =>
      isOrderUnknown ? until < Infinity : !!isAfterAwait;
    if (rivals.some(mayChange) || this.unseen.maySupply(id, ({ reach }) => reach === "run")) return undefined;
    const [token, count] = [nameOf(id), String(rivals.length)];
    return {
      problem: "ambiguous",
      cause: missingCause("several-providers", rivals.at(-1)?.site, { token, count }),
      consequence: `Inversify throws "${container.version > 6 ? "Ambiguous bindings found" : "Ambiguous match found"}".`,
      suggestion:
        "Replace the earlier binding with `rebind()`, tell the bindings apart by name, or take them all with `@multiInject()`",
    };
  }

  /** A parameter with no `@inject` is asked for by its emitted type, which for an interface is `Object`. */
  #checkParameters({ binding, component, view: { container }, isBuilt }: PlanNode, reach: Reach): void {
    const owner = classOf(binding.source);
    const index = owner && !isBuilt ? unidentifiedParameter(owner) : undefined;
    if (!owner || index === undefined || this.unseen.mayBeDecoratedUnseen(owner)) return;
    const parameters = parametersOf(owner) ?? [];
    const isRead = annotationsOn(owner).some((each) => isInversifyAnnotation(each, "injectable"));
    const hasDefault = parameters.slice(0, index + 1).some(({ fallback, rest }) => fallback ?? rest);
    const found = isRead && !hasDefault ? typeIsNoClass(this.registry.program, owner, index) : undefined;
    const bindsGlobal = ({ id }: Binding): boolean => is(id, "unknown") || (is(id, "external") && id.package === "");
    if (
      !found ||
      this.#mayDiffer(container, owner) ||
      this.registry.chainOf(container).flatMap(bindingsOf).some(bindsGlobal)
    )
      return;
    this.#found.push({
      problem: "missing",
      asker: component,
      token: found.name ?? "",
      site: siteInClass(owner, parameters[index]!),
      cause: found.cause,
      consequence: "Inversify finds no binding for the parameter, and throws.",
      suggestion: "Name a bound identifier with `@inject(…)`, or mark the parameter `@unmanaged()`",
      when: reach.when,
      assumption: reach.assumption,
    });
  }
}

type Account = Pick<MissingProvider, "problem" | "cause" | "consequence" | "suggestion" | "assumption">;

function asRegistered({ id, site, source }: Binding): Registered {
  return { token: id, site, type: classOf(source) };
}

function asPostponed({ assumption }: Reach, site: Site): Reach {
  return { when: "first-use", assumption: assumption ?? caveat("factory-called", site), isOrderUnknown: true };
}

/** The user's code may set the option after it has made the container. */
function mayAutobind(options: Value): boolean {
  const isSet = (name: string): boolean => truthOf(propertyEntry(options, name)?.value) !== false;
  return !is(options, "object") || !!options.rest || isSet("autoBindInjectable") || isSet("autobind");
}

/** Before 6.2, a parameter with a default value gets nothing unless it is marked. A decorator that was not followed may be `@optional`. */
function mayBeSkipped(point: InjectionPoint | undefined): boolean {
  if (!point) return false;
  const { declaredBy, parameter, member, typeName } = point;
  const isHere = (each: { member?: string; parameter?: number }): boolean =>
    parameter === undefined ? each.member === member : each.member === undefined && each.parameter === parameter;
  const hasDefault = (parametersOf(declaredBy) ?? []).slice(0, (parameter ?? -1) + 1).some(({ fallback }) => fallback);
  const isForeign = declaredBy.annotations.some(
    (each) => isHere(each) && !!each.package && each.package !== "inversify",
  );
  return (hasDefault && !!typeName) || isForeign || declaredBy.opaqueDecorators.some(isHere);
}
