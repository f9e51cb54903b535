import type { Assumption } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";
import { parametersOf, siteInClass } from "../../interpreter/index.js";
import type { MissingProvider, Request } from "../../wiring/model.js";
import { classOf, type Lookup } from "./bindings/bindings.js";
import type { Account, Gap, GapCauses } from "./gap-causes.js";
import { unidentifiedParameter, type InjectionPoint } from "./injection-points.js";
import { rivalsAmong } from "./planner/matching.js";
import { caveat } from "./phrases.js";
import type { Planner, PlanNode } from "./planner/planner.js";

export interface AnsweredLookup {
  lookup: Lookup;
  answers: { node: PlanNode; assumption?: Assumption }[];
}

/** How surely a step of a plan is reached. */
type Reach = Pick<Request, "when" | "assumption"> & Pick<Gap, "isOrderUnknown">;

/** Finds the unbound and ambiguous identifiers that the application's look-ups surely lead to. */
export class MissingBindings {
  readonly #found: MissingProvider[] = [];
  readonly #searched = new Set<PlanNode>();
  /** What factories and lazy properties get when they are used. */
  readonly #postponed: [PlanNode, Reach][] = [];

  constructor(
    private readonly planner: Planner,
    private readonly causes: GapCauses,
  ) {}

  find(answered: AnsweredLookup[]): MissingProvider[] {
    // `try { container.get(X) } catch {}` is how code asks for what may be missing.
    const fatal = answered.filter(({ lookup }) => !lookup.isErrorSwallowed);
    const conditional: [PlanNode, Reach][] = [];
    for (const { lookup, answers } of fatal) {
      const reach: Reach = { when: "start", isOrderUnknown: lookup.isAfterAwait };
      const matches = answers.map(({ node, assumption }) => ({ binding: node.binding, assumption }));
      const rivals = rivalsAmong(matches, lookup.target);
      if (!lookup.assumption && (rivals || answers.length === 0))
        this.#report(this.causes.of({ ...lookup, ...reach, rivals }), reach, { site: lookup.site });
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
        else if (!deferral) {
          const account = this.causes.of({ ...reach, target, container: asked, time, rivals });
          this.#report(account, reach, { asker: injection.from, injection, site });
        }
      }
    }
  }

  #checkParameters({ binding, component, view, isBuilt }: PlanNode, reach: Reach): void {
    const owner = classOf(binding.source);
    const index = owner && !isBuilt ? unidentifiedParameter(owner) : undefined;
    if (!owner || index === undefined) return;
    const site = siteInClass(owner, parametersOf(owner)![index]!);
    this.#report(this.causes.ofUnidentified(owner, index, view.container), reach, { asker: component, site });
  }

  #report(
    account: Account | undefined,
    { when, assumption }: Reach,
    place: Pick<MissingProvider, "asker" | "injection" | "site">,
  ): void {
    if (account) this.#found.push({ ...account, ...place, when, assumption: assumption ?? account.assumption });
  }
}

function asPostponed({ assumption }: Reach, site: Site): Reach {
  return { when: "first-use", assumption: assumption ?? caveat("factory-called", site), isOrderUnknown: true };
}

/**
 * Before 6.2, a parameter with a default value gets nothing unless it is marked.
 * A decorator that was not followed may be `@optional`.
 */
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
