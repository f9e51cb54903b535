import type { Assumption } from "../../../base/caveat.js";
import { memoize } from "../../../base/memoize.js";
import { alternativesOf, identityOf, is, nameOf } from "../../../interpreter/index.js";
import { addInjection, fileOfToken } from "../../kit/index.js";
import { compareStages, type Component, type Injection } from "../../../wiring/model.js";
import {
  classOf,
  FINALLY,
  type Binding,
  type Constraint,
  type ContainerState,
  type Lookup,
  type PlanStep,
  type ServiceTarget,
} from "../bindings/bindings.js";
import { declaredDependencies, lookupDependencies, type Dependency } from "./dependencies.js";
import { matchesOf, rivalsAmong, type Match, type PlanOrigin } from "./matching.js";
import type { Registry } from "../bindings/registry.js";
import { Views, type BindingView } from "../bindings/views.js";

/** A binding as one plan meets it. It is one component, shared by every plan in which it would go the same way. */
export interface PlanNode extends PlanStep {
  view: BindingView;
  component: Component;
  /** For each constraint on ancestors, whether this step or one above it passes the test. */
  ancestry: Ancestry;
  /** For an alias: the step that injects it, which constraints on its target take for the parent. */
  askedBy?: PlanStep;
  /** A singleton that an earlier `get` built, so that none of its code runs again. */
  isBuilt: boolean;
  /** Undefined until the node is expanded. */
  links?: PlanLink[];
}

/** A dependency, with one binding that answers it or with none. */
export interface PlanLink {
  dependency: Dependency;
  injection: Injection;
  /** The container in which the identifier was looked up, and the identifier's identity. */
  asked: ContainerState;
  key: string;
  to?: PlanNode;
  /** The bindings that all answer, where only one may. */
  rivals?: Binding[];
  /** The time at which the identifier was looked up. */
  time: number;
}

type Ancestry = (boolean | undefined)[];

const KINDS = {
  class: "class",
  constant: "value",
  alias: "alias",
  dynamic: "factory",
  factory: "factory",
  resolved: "factory",
} as const;

/** Follows look-ups to all that they need, as Inversify's planner does. */
export class Planner {
  readonly #views: Views;
  readonly #nodes = new Map<BindingView, Map<Binding, Map<string, PlanNode>>>();
  /** The nodes of each view's base that are known to go the same way in the view. */
  readonly #unchanged = new Map<BindingView, Set<PlanNode>>();
  readonly #built = new Map<Binding, PlanNode>();
  readonly #ancestorConstraints: Constraint[];
  #comparisons = 0;

  constructor(private readonly registry: Registry) {
    this.#views = new Views(registry);
    // Each constraint on ancestors may double the nodes, so those past the limit are left undecided.
    this.#ancestorConstraints = registry
      .allBindings()
      .flatMap(({ constraint }) => (constraint?.about === "ancestor" ? [constraint] : []))
      .filter(({ site }, index) => !registry.program.limits.isOver("ancestorConstraints", index + 1, site));
  }

  /** The nodes that answer one of the application's own look-ups. */
  answer({ container, time, target, binding }: Omit<Lookup, "site">): { node: PlanNode; assumption?: Assumption }[] {
    const view = this.#views.of(container, time);
    const matches: Match[] = binding ? [{ binding }] : matchesOf(this.registry, view, target);
    return matches.map((match) => ({
      node: this.#nodeFor({ target, binding: match.binding }, view, []),
      assumption: match.assumption,
    }));
  }

  /** Notes that a node's singleton exists from now on. */
  markBuilt(node: PlanNode): void {
    if (node.binding.scope === "singleton" && !this.#built.has(node.binding)) this.#built.set(node.binding, node);
  }

  linksOf(node: PlanNode): PlanLink[] {
    if (node.links) return node.links;
    const links: PlanLink[] = (node.links = []);
    const origin = this.#originOf(node);
    const dependencies = [
      ...declaredDependencies(this.registry, node, node.view.container),
      ...(node.isBuilt ? [] : this.#lookUpsOf(node, origin)),
    ];
    for (const dependency of dependencies.sort(compareStages)) links.push(...this.#link(node, dependency, origin));
    return links;
  }

  #lookUpsOf(node: PlanNode, origin: PlanOrigin): Dependency[] {
    const { view } = node;
    if (this.registry.program.limits.isOver("repeatedContainers", this.#views.repeatsIn(view), view.container.site))
      return [];
    return this.#views.creatingIn(view, () => lookupDependencies(this.registry, node, origin));
  }

  #originOf(node: PlanNode): PlanOrigin {
    const hasAncestor = (constraint: Constraint): boolean | undefined =>
      node.ancestry[this.#ancestorConstraints.indexOf(constraint)];
    return { container: node.view.container, time: node.view.time, parent: node, hasAncestor };
  }

  #link(from: PlanNode, dependency: Dependency, own: PlanOrigin): PlanLink[] {
    const { container, redirection, site, via, stage, member, deferral } = dependency;
    const isNewer = container && container.createdAt > from.view.time;
    const time = deferral ? FINALLY : (dependency.askedAt ?? (isNewer ? FINALLY : from.view.time));
    const view = container ? this.#views.of(container, time) : from.view;
    // A `get` has no parent, and a redirection keeps that of its alias.
    const origin: PlanOrigin = container ? view : redirection === undefined ? own : { ...own, parent: from.askedBy };
    return alternativesOf({ value: redirection ?? dependency.target.id, site }).flatMap(({ value: id, assumption }) => {
      const target: ServiceTarget = redirection === undefined ? { ...dependency.target, id } : dependency.target;
      const matches = dependency.binding
        ? [{ binding: dependency.binding }]
        : matchesOf(this.registry, origin, target, id);
      const rivals = rivalsAmong(matches, target);
      return (matches.length === 0 || rivals ? [undefined] : matches).map((match: Match | undefined): PlanLink => {
        const step = match && { target, binding: match.binding };
        const to = step && this.#nodeFor(step, view, container ? [] : from.ancestry, origin.parent);
        const injection = addInjection(from.component, {
          to: to?.component,
          token: nameOf(id),
          via,
          stage,
          member,
          site,
          deferral,
          tokenFile: dependency.point && fileOfToken(dependency.point.target.id),
          assumption: dependency.assumption ?? assumption ?? match?.assumption,
        });
        const narrowed = { ...dependency, target: { ...target, id } };
        return {
          dependency: narrowed,
          injection,
          asked: view.container,
          key: identityOf(id),
          to,
          rivals,
          time: view.time,
        };
      });
    });
  }

  #nodeFor(step: PlanStep, view: BindingView, above: Ancestry, parent?: PlanStep): PlanNode {
    const { binding, target } = step;
    const built = this.#built.get(binding);
    // Version 6 ends the plan at a singleton that exists. Later ones do so only in the container that planned it.
    if (built && (view.container.version === 6 || built.view.container === view.container)) return built;
    const ancestry = this.#ancestorConstraints.map((constraint, index) =>
      eitherHolds(index < above.length ? above[index] : false, constraint.test(step)),
    );
    const isRedirected = binding.source?.kind === "alias" && view.container.version > 6;
    const askedBy = isRedirected ? parent : undefined;
    const key = [
      ...[target.id, target.name, ...target.tags.flat()].map((value) =>
        is(value, "unknown") ? "?" : identityOf(value),
      ),
      ...ancestry,
      ...(isRedirected ? [target.isMulti, identityOf(askedBy?.target.id)] : []),
    ].join();
    const byBinding = memoize(this.#nodes, view, () => new Map<Binding, Map<string, PlanNode>>());
    const nodes = memoize(byBinding, binding, () => new Map<string, PlanNode>());
    const known = nodes.get(key);
    if (known) return known;
    const inBase = view.base && this.#views.inherits(view, binding) && this.#nodeFor(step, view.base, above, parent);
    const isShared = inBase && !this.#goesDifferently(inBase, view);
    return memoize(nodes, key, () =>
      isShared
        ? inBase
        : { target, binding, view, ancestry, askedBy, isBuilt: !!built, component: componentOf(binding, view) },
    );
  }

  /** Whether anything that a node of the base waits for is bound differently in the view. */
  #goesDifferently(start: PlanNode, view: BindingView): boolean {
    const isTooDeep =
      this.#views.repeatsIn(view) > 1 ||
      this.registry.program.limits.isOver("planComparisons", this.#comparisons, view.container.site);
    if (isTooDeep) return this.#injectsDifferently(start, view);
    const unchanged = memoize(this.#unchanged, view, () => new Set<PlanNode>());
    const reached = new Set([start]);
    this.#comparisons++;
    try {
      for (const node of reached) {
        for (const { to, asked, key, dependency } of unchanged.has(node) ? [] : this.linksOf(node)) {
          if (dependency.deferral) continue;
          if (this.#views.changes(view, asked, key)) return true;
          if (to) reached.add(to);
        }
      }
    } finally {
      this.#comparisons--;
    }
    for (const node of reached) unchanged.add(node);
    return false;
  }

  /** The same for the node's declared injections alone. This replays no code, and so leads to no further container. */
  #injectsDifferently(node: PlanNode, view: BindingView): boolean {
    return declaredDependencies(this.registry, node, node.view.container).some(
      ({ target, redirection = target.id, container = node.view.container, deferral }) =>
        !deferral && this.#views.changes(view, container, identityOf(redirection)),
    );
  }
}

function eitherHolds(a: boolean | undefined, b: boolean | undefined): boolean | undefined {
  return a || b ? true : a === undefined || b === undefined ? undefined : false;
}

function componentOf({ id, source, scope, site, assumption }: Binding, { container }: BindingView): Component {
  const owner = classOf(source);
  const token = nameOf(id);
  // `export default class {}` is known only by its identifier.
  const name = owner && owner.name !== "default" ? owner.name : token;
  return {
    name,
    token: token === name ? undefined : token,
    kind: KINDS[source?.kind ?? "constant"],
    scope,
    module: container.label,
    site: owner?.site ?? site,
    registeredAt: site,
    class: owner,
    injections: [],
    assumption,
  };
}
