import { assume } from "../../base/assumptions.js";
import type { Assumption, Caveat } from "../../base/caveat.js";
import { ERASED_CLASS, identityOf, is, NO_CLASS, parametersOf, siteInClass } from "../../interpreter/index.js";
import { likely, type Doubt } from "../../wiring/doubt.js";
import type { Component } from "../../wiring/model.js";
import {
  doubtAt,
  isFromPackage,
  leafReason,
  missAt,
  RequestWalk,
  type CreationCondition,
  type Miss,
} from "../kit/index.js";
import { classOf, type Binding, type ContainerState, type Lookup, type ServiceTarget } from "./bindings/bindings.js";
import type { Registry } from "./bindings/registry.js";
import type { Gap, GapCauses } from "./gap-causes.js";
import { unidentifiedParameter, type InjectionPoint } from "./injection-points.js";
import { caveat } from "./phrases.js";
import { rivalsAmong } from "./planner/matching.js";
import type { PlanLink, Planner, PlanNode } from "./planner/planner.js";

export interface AnsweredLookup {
  lookup: Lookup;
  answers: { node: PlanNode; assumption?: Assumption }[];
}

/** How surely a step of a plan is reached. */
type Way = CreationCondition & Pick<Gap, "isOrderUnknown">;

/** Finds the identifiers that have no binding, or several where only one may answer. */
export class MissingBindings {
  readonly #walk: RequestWalk<Way>;
  readonly #nodes: Map<Component, PlanNode>;
  readonly #bound: Set<string>;

  /** `causes` is given for an application that was started, since only there is anything surely asked for. */
  constructor(
    private readonly registry: Registry,
    private readonly planner: Planner,
    nodes: PlanNode[],
    private readonly causes?: GapCauses,
  ) {
    this.#nodes = new Map(nodes.map((node) => [node.component, node]));
    this.#bound = registry.boundKeys();
    this.#walk = new RequestWalk(({ injections }) => injections);
  }

  find(answered: AnsweredLookup[]): Miss[] {
    const ofLookups = answered.flatMap((each) => this.#ofLookup(each));
    if (this.causes) this.#follow(answered);
    return [...ofLookups, ...[...this.#nodes.values()].flatMap((node) => this.#ofNode(node))];
  }

  #follow(answered: AnsweredLookup[]): void {
    const ways = answered.flatMap((each) =>
      (rivalsOf(each) ? [] : each.answers).map(({ node: { component }, assumption: chosen }): [Component, Way] => {
        const assumption = guardOf(each.lookup) ?? chosen ?? component.assumption;
        return [component, { when: "start", assumption, isOrderUnknown: each.lookup.isAfterAwait }];
      }),
    );
    ways.sort(([, a], [, b]) => Number(!!a.assumption) - Number(!!b.assumption));
    for (const [component, way] of ways) this.#walk.follow(component, way);
    this.#walk.followUnsure(({ assumption }, { deferral }) => ({
      when: "first-use",
      assumption: assumption ?? caveat("factory-called", deferral?.site),
    }));
  }

  #ofLookup(answered: AnsweredLookup): Miss[] {
    const { lookup, answers } = answered;
    const { target, container, site, isAfterAwait } = lookup;
    const rivals = rivalsOf(answered);
    if (is(target.id, "unknown")) return [{ token: target.id, site, doubts: [] }];
    if (!this.causes || is(target.id, "unloaded")) return [];
    if (!rivals && (answers.length > 0 || this.#reasonToDoWithout(target, container))) return [];
    const account = this.causes.of({ ...lookup, rivals, isOrderUnknown: isAfterAwait });
    return [missAt(this.causes.unseen, { token: target.id, site, guard: guardOf(lookup) }, { when: "start" }, account)];
  }

  #ofNode(node: PlanNode): Miss[] {
    const way = this.#walk.reached.get(node.component);
    const gaps = this.planner
      .linksOf(node)
      .filter(({ to, injection, dependency }) => !to && !injection.isBroken && dependency.target.id !== ERASED_CLASS);
    const unidentified = way ? this.#ofUnidentified(node, way) : [];
    return [...gaps.flatMap((link) => this.#ofLink(link, way)), ...unidentified];
  }

  #ofLink({ dependency, injection, asked, time, rivals }: PlanLink, way: Way | undefined): Miss[] {
    const { target, site, point, deferral } = dependency;
    const place = { asker: injection.from, injection, site, token: target.id };
    // A factory's caller chooses what it gets, after all that is waited for here has been created.
    const isChosenLater = deferral && is(target.id, "unknown");
    const reason = isChosenLater ? leafReason("not-requested") : !rivals && this.#reasonToDoWithout(target, asked);
    if (reason && (isChosenLater || !is(target.id, "unknown"))) injection.leaf = { reason };
    else if (way && this.causes && !deferral) {
      const isOrderUnknown = way.isOrderUnknown || !!way.assumption;
      const account = this.causes.of({ isOrderUnknown, target, container: asked, time, rivals });
      account?.doubts.push(doubtAboutAsking(point));
      return [missAt(this.causes.unseen, { ...place, guard: injection.assumption }, way, account)];
    } else if (rivals || is(target.id, "unknown") || (point && this.#isBoundNowhere(target, asked)))
      return [{ ...place, problem: rivals && "ambiguous", doubts: [] }];
    else injection.leaf = { reason: leafReason("not-requested") };
    return [];
  }

  /** A package's identifier is taken to be bound by that package, if anything out of sight can bind at all. */
  #reasonToDoWithout({ id, isOptional, isMulti }: ServiceTarget, container: ContainerState): Caveat | undefined {
    if (isOptional || (isMulti && container.version > 6)) return leafReason("optional");
    const chain = this.registry.chainOf(container);
    const mayBind = chain.some(
      (each) => each.doubts.length > 0 || each.autobinds || this.registry.isPartlyUnseen(each),
    );
    return is(id, "external") && isFromPackage(id) && mayBind
      ? leafReason("from-package", undefined, { package: id.package })
      : undefined;
  }

  /** Where no request is known, any container may be the one that is asked. */
  #isBoundNowhere({ id, isMulti }: ServiceTarget, asked: ContainerState): boolean {
    if (isMulti || is(id, "external") || this.#bound.has(identityOf(id))) return false;
    return !this.registry.chainOf(asked).some((each) => this.registry.isPartlyUnseen(each));
  }

  #ofUnidentified({ binding, component, view, isBuilt }: PlanNode, way: Way): Miss[] {
    const owner = classOf(binding.source);
    const index = owner && !isBuilt ? unidentifiedParameter(owner) : undefined;
    const account = owner && index !== undefined && this.causes?.ofUnidentified(owner, index, view.container);
    if (!account || !this.causes) return [];
    const site = siteInClass(owner, parametersOf(owner)![index]!);
    return [
      missAt(this.causes.unseen, { asker: component, site, token: NO_CLASS }, way, { ...account, evidence: "absent" }),
    ];
  }
}

function rivalsOf({ lookup, answers }: AnsweredLookup): Binding[] | undefined {
  const matches = answers.map(({ node, assumption }) => ({ binding: node.binding, assumption }));
  return rivalsAmong(matches, lookup.target);
}

function guardOf({ isErrorSwallowed, assumption, site }: Lookup): Assumption | undefined {
  return isErrorSwallowed ? assume("error-caught", site) : assumption;
}

/** A decorator that was not followed may be `@optional`. */
function doubtAboutAsking(point: InjectionPoint | undefined): Doubt | undefined {
  if (!point) return undefined;
  const { declaredBy, parameter, member } = point;
  const isHere = (each: { member?: string; parameter?: number }): boolean =>
    parameter === undefined ? each.member === member : each.member === undefined && each.parameter === parameter;
  const foreign = declaredBy.annotations.filter((each) => each.package && each.package !== "inversify");
  const decorator = [...foreign, ...declaredBy.opaqueDecorators].find(isHere);
  return decorator && likely(doubtAt("unread-decorator", decorator.site, { name: declaredBy.name }));
}
