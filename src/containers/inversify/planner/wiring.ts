import type { Assumption } from "../../../base/caveat.js";
import { is, type ClassValue } from "../../../interpreter/index.js";
import { isEdge, type Request, type TestedContainer, type UndefinedToken, type Wiring } from "../../../wiring/model.js";
import { finishedOnlyPolicy } from "../../../wiring/policy.js";
import { assumeNotReplaced, weighMisses, type Miss, type UnseenProviders } from "../../kit/index.js";
import { FINALLY, isBoundAt, plainTarget, type Binding, type Lookup } from "../bindings/bindings.js";
import { lazyIdentifierOf } from "../bindings/identifiers.js";
import type { Registry } from "../bindings/registry.js";
import { GapCauses } from "../gap-causes.js";
import { MissingBindings, type AnsweredLookup } from "../missing-bindings.js";
import { caveat } from "../phrases.js";
import { inversifyWording } from "../wording.js";
import { objectFactsOf } from "./objects.js";
import { Planner, type PlanLink, type PlanNode } from "./planner.js";
import { undefinedInPlan } from "./undefined-tokens.js";

const UNSEEN: Assumption = caveat("no-get");

/** Gathers the plans of one application into its wiring. */
export class WiringBuilder {
  readonly #planner: Planner;
  readonly #requests: Request[] = [];
  /** Each node that a plan has reached, with what must be assumed for that. */
  readonly #reached = new Map<PlanNode, Assumption | undefined>();
  readonly #answered: AnsweredLookup[] = [];
  readonly #planned = new Set<Binding>();
  /** The nodes that factories and lazy properties get when they are used. */
  readonly #postponed: PlanNode[] = [];

  constructor(private readonly registry: Registry) {
    this.#planner = new Planner(registry);
  }

  get classes(): Set<ClassValue | undefined> {
    const classAt = ({ component, binding: { source } }: PlanNode): ClassValue | undefined =>
      is(source?.value, "object") ? source.value.instanceOf : component.class;
    return new Set([...this.#reached.keys()].map(classAt));
  }

  /** The look-ups of a spec, each with what it gets. */
  get asks(): TestedContainer["asks"] {
    return this.#answered.flatMap(({ lookup: { site, test = "" }, answers }) =>
      answers.length > 0 ? answers.map(({ node }) => ({ site, test, component: node.component })) : { site, test },
    );
  }

  addLookups(lookups: Lookup[]): void {
    for (const lookup of lookups) {
      const answers = this.#planner.answer(lookup);
      this.#answered.push({ lookup, answers });
      for (const { node, assumption } of answers)
        this.#request(node, lookup.assumption ?? assumption ?? node.component.assumption);
    }
  }

  /** Plans the bindings that no look-up has reached. With `isAsked` false, it is known that nothing asks for them. */
  addUnreached(bindings: Binding[], isAsked = true): void {
    const drain = (): void => {
      for (let node = this.#postponed.pop(); node; node = this.#postponed.pop())
        if (!this.#reached.has(node)) this.#request(node, UNSEEN, isAsked);
    };
    drain();
    for (const binding of bindings) {
      if (this.#planned.has(binding) || !isBoundAt(binding, FINALLY)) continue;
      const lookup = { container: binding.container, time: FINALLY, target: plainTarget(binding.id), binding };
      for (const { node } of this.#planner.answer(lookup)) this.#request(node, UNSEEN, isAsked);
      drain();
    }
  }

  #request(start: PlanNode, guess: Assumption | undefined, isAsked = true): void {
    if (isAsked) this.#requests.push({ component: start.component, when: "start", assumption: guess });
    const pending: [PlanNode, Assumption | undefined][] = [[start, guess]];
    const built: PlanNode[] = [];
    for (const [node, assumption] of pending) {
      if (this.#reached.has(node) && (assumption || !this.#reached.get(node))) continue;
      this.#reached.set(node, assumption);
      this.#planned.add(node.binding);
      if (!assumption || assumption === UNSEEN) built.push(node);
      for (const { to, injection } of this.#planner.linksOf(node)) {
        if (to && injection.deferral) this.#postponed.push(to);
        else if (to) pending.push([to, assumption ?? injection.assumption ?? to.component.assumption]);
      }
    }
    for (const node of built) this.#planner.markBuilt(node);
  }

  /** `unseen` is given for an application that was started, since only there can a binding be surely missing. */
  build(version: number, undefinedTokens: UndefinedToken[], unseen?: UnseenProviders): Wiring {
    const nodes = [...this.#reached.keys()];
    const links = nodes.flatMap((node) => this.#planner.linksOf(node));
    for (const node of nodes) this.#checkSource(node);
    const causes = unseen && new GapCauses(this.registry, unseen);
    const misses = new MissingBindings(this.registry, this.#planner, nodes, causes).find(this.#answered);
    if (unseen) assumeNotUnbound(unseen, links, this.#answered, misses);
    const { missingProviders, unresolved } = weighMisses(this.registry.program, misses);
    const inPlans = [...this.#reached].flatMap(([node, assumption]) => [
      ...node.binding.undefinedTokens.map((token) => ({ ...token, assumption })),
      ...this.#planner.linksOf(node).flatMap((link) => undefinedInPlan(link, assumption)),
    ]);
    const lazy = links.filter(({ dependency }) => lazyIdentifierOf(dependency.point?.target.id));
    return {
      components: nodes.map(({ component }) => component),
      requests: this.#requests,
      undefinedTokens: [...undefinedTokens, ...inPlans],
      missingProviders,
      ...objectFactsOf(this.registry, nodes, !!unseen),
      unresolved: [...this.registry.unresolved, ...unresolved],
      policy: finishedOnlyPolicy,
      wording: inversifyWording(version, new Set(lazy.map(({ injection }) => injection))),
    };
  }

  #checkSource({ binding: { source } }: PlanNode): void {
    if (source && source.kind !== "constant" && is(source.value, "unknown"))
      this.registry.notFollowed(source.site, `The argument of \`${source.method}()\``, source.value);
  }
}

function assumeNotUnbound(
  unseen: UnseenProviders,
  links: PlanLink[],
  answered: AnsweredLookup[],
  misses: Miss[],
): void {
  const edges = links.flatMap(({ injection, dependency }) =>
    isEdge(injection) ? [[injection, dependency.target.id] as const] : [],
  );
  const requested = answered.flatMap(({ lookup, answers }) =>
    answers.map(({ node }) => ({ component: node.component, token: lookup.target.id })),
  );
  // A further `bind` replaces nothing.
  const unbinds = (callee: string): boolean => /^(?:re|un)bind/.test(callee);
  assumeNotReplaced(unseen, new Map(edges), requested, misses, unbinds);
}
