import type { Assumption } from "../../../base/caveat.js";
import { memoize } from "../../../base/memoize.js";
import type { Site } from "../../../base/site.js";
import { identityOf, is, type ClassValue } from "../../../interpreter/index.js";
import {
  isBoundAt,
  isOpen,
  type Binding,
  type Constraint,
  type ContainerState,
  type PlanStep,
  type ServiceTarget,
} from "../bindings/bindings.js";
import type { Registry } from "../bindings/registry.js";
import { declaredScope } from "../bindings/scopes.js";
import { caveat } from "../phrases.js";

/** A place in a plan from which something is asked for. */
export interface PlanOrigin {
  /** The container that was asked. Every step of the plan starts there, even for a parent's binding. */
  container: ContainerState;
  time: number;
  parent?: PlanStep;
  /** Whether some step above passes a constraint's test. */
  hasAncestor?: (constraint: Constraint) => boolean | undefined;
}

export interface Match {
  binding: Binding;
  assumption?: Assumption;
}

/** The bindings of an identifier in the nearest container that has any. */
export function visibleBindings(
  registry: Registry,
  { container, time }: PlanOrigin,
  key: string,
  isChained = false,
): Binding[] {
  const found: Binding[] = [];
  for (const { bindings } of registry.chainOf(container)) {
    for (const binding of bindings.get(key) ?? []) if (isBoundAt(binding, time)) found.push(binding);
    if (found.length > 0 && !isChained) break;
  }
  return found;
}

/** The bindings that answer a target. `id` differs from the target's where `toService` has redirected it. */
export function matchesOf(registry: Registry, origin: PlanOrigin, target: ServiceTarget, id = target.id): Match[] {
  const visible = visibleBindings(registry, origin, identityOf(id), target.isChained);
  if (visible.length === 0 && origin.container.autobinds && is(id, "class")) {
    const holder = registry.chainOf(origin.container).findLast(({ autobinds }) => autobinds) ?? origin.container;
    const assumption = isOpen(holder) ? caveat("autobound", holder.site, { name: id.name }) : undefined;
    return [{ binding: selfBinding(holder, id), assumption }];
  }
  const matches: Match[] = [];
  for (const binding of visible) {
    const { constraint, possibleUnbinding } = binding;
    const holds = !constraint || target.ignoresConstraints || isSatisfied(constraint, { target, binding }, origin);
    if (holds === false) continue;
    const unproved = holds ? undefined : caveat("constraint", constraint?.site);
    const mayBeUnbound = possibleUnbinding && possibleUnbinding.since <= origin.time;
    matches.push({ binding, assumption: unproved ?? (mayBeUnbound ? possibleUnbinding.assumption : undefined) });
  }
  const isGuess = !target.isMulti && matches.length > 1 && visible[0]?.container.isGuessed;
  return isGuess ? [likeliest(matches, origin.parent?.binding)] : matches;
}

/** The bindings that surely answer a target which takes only one, if there are several. */
export function rivalsAmong(matches: Match[], { isMulti }: ServiceTarget): Binding[] | undefined {
  if (isMulti || matches.length < 2) return undefined;
  const certain = matches.filter(({ binding, assumption }) => !assumption && !binding.assumption);
  return certain.length > 1 ? certain.map(({ binding }) => binding) : undefined;
}

function isSatisfied(constraint: Constraint, step: PlanStep, { parent, hasAncestor }: PlanOrigin): boolean | undefined {
  const answers = {
    target: () => constraint.test(step, parent),
    parent: () => !!parent && constraint.test(parent),
    ancestor: () => !!hasAncestor && hasAncestor(constraint),
  };
  const answer = answers[constraint.about]();
  return answer === undefined ? undefined : answer !== constraint.isNegated;
}

/** Modules that bind one identifier are alternatives, or one replaces the other. The nearest is taken to be meant. */
function likeliest(matches: Match[], asker: Binding | undefined): Match {
  const rank = ({ binding }: Match): number =>
    (asker ? sharedFolders(asker.site, binding.site) : 0) +
    (binding.isOverride ? 0.5 : 0) +
    (binding.module && binding.module === asker?.module ? 0.25 : 0);
  return matches.reduce((best, match) => (rank(match) > rank(best) ? match : best));
}

function sharedFolders(a: Site, b: Site): number {
  const [first = [], second = []] = [a, b].map(({ file }) => file.split(/[\\/]/).slice(0, -1));
  const parting = first.findIndex((name, index) => name !== second[index]);
  return parting < 0 ? first.length : parting;
}

/** The binding that a container makes for a class when it is first asked for it. */
export function selfBinding(container: ContainerState, owner: ClassValue): Binding {
  return memoize(container.selfBindings, owner, () => ({
    id: owner,
    site: owner.site,
    container,
    source: { kind: "class", method: "toSelf", value: owner, site: owner.site },
    scope: declaredScope(owner) ?? container.defaultScope,
    since: 0,
    until: Infinity,
    undefinedTokens: [],
  }));
}
