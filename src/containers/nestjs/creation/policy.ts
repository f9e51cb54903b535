import { isEdge, type Component, type Edge, type Injection } from "../../../wiring/model.js";
import type { Handout, Policy } from "../../../wiring/policy.js";

/** `forwardRef` marks the provider that holds it, not the edge or the target. Nobody waits for a marked provider. */
export function isMarked({ kind, injections }: Component): boolean {
  return kind !== "module" && injections.some(({ deferral }) => deferral);
}

/** A `forwardRef` on a property is seen only once the constructor's arguments are built. */
function isMarkedLate({ injections }: Component, version: number, defers: (injection: Injection) => boolean): boolean {
  const parameters = injections.filter(({ via }) => via !== "field" && via !== "lookup");
  return !parameters.some(defers) && (parameters.length > 0 || version <= 10);
}

/** From version 11 until this release, transient providers that inject each other recurse in spite of `forwardRef`. */
export const FIRST_TO_PAIR_TRANSIENTS = "12.7.0";

interface PolicyBasis {
  version: number;
  transientsRecurse: boolean;
  /** Each provider, with the place of its module in the order of scanning. */
  orders: Map<Component, number>;
}

/** All that the policy goes by. The marks are read before the components of installed packages are folded away. */
export interface PolicyFacts extends PolicyBasis {
  /** The injections that count as if they had no `forwardRef`. */
  undeferred: ReadonlySet<Injection>;
  marked: Set<Component>;
  markedLate: Set<Component>;
  recursing: Set<Component>;
}

function defersUnless(undeferred: ReadonlySet<Injection>): (injection: Injection) => boolean {
  return (injection) => !!injection.deferral && !undeferred.has(injection);
}

export function policyFacts(basis: PolicyBasis, undeferred: ReadonlySet<Injection> = new Set()): PolicyFacts {
  const components = [...basis.orders.keys()];
  const defers = defersUnless(undeferred);
  const marked = components.filter((each) => isMarked(each) && each.injections.some(defers));
  return {
    ...basis,
    undeferred,
    marked: new Set(marked),
    markedLate: new Set(marked.filter((component) => isMarkedLate(component, basis.version, defers))),
    recursing: basis.transientsRecurse ? transientsInUse(components) : new Set(),
  };
}

export function nestPolicy(facts: PolicyFacts): Policy {
  const { version, orders, undeferred, marked, markedLate: late, recursing } = facts;
  const defers = defersUnless(undeferred);
  const orderOf = (component: Component): number => orders.get(component) ?? 0;
  const handsOut = ({ from, to, via }: Edge): Handout => {
    if (via === "lookup") return "placeholder";
    if (from === to || (recursing.has(from) && recursing.has(to))) return "instance";
    return marked.has(to) ? "placeholder" : "instance";
  };
  const policy: Policy = {
    handsOut,
    exposesEarly: ({ kind }) => kind === "module",
    onReentry: "fail",
    onRawInjection: "tolerate",
    isSensitiveToOrder: false,
    without: (deferred) => nestPolicy(policyFacts(facts, deferred)),
  };
  const missesMark = (edge: Edge, isInCreation: boolean): boolean => {
    const { from, to, via } = edge;
    if (via === "lookup") return false;
    // Resolved first, a request-scoped provider with no forwardRef of its own waits even for a marked one.
    // A provider that injects a request-scoped provider is request-scoped too.
    if (to.scope === "request" && !marked.has(from)) return true;
    if (late.has(to)) return !(version <= 10 && defers(edge) && late.has(from));
    // Up to version 10, a look-up in another module tests the mark before that module's providers have set it.
    return version <= 10 && !isInCreation && orderOf(to) > orderOf(from);
  };
  const worstCase: Policy["worstCase"] = {
    policy: {
      ...policy,
      handsOut: (edge, isInCreation) => (missesMark(edge, isInCreation) ? "instance" : handsOut(edge)),
    },
    condition: (cycle) => unluckyTiming(cycle, marked, late, version),
  };
  const isPerRequest = [...marked].some(({ scope }) => scope === "request");
  return late.size > 0 || version <= 10 || isPerRequest ? { ...policy, worstCase } : policy;
}

/** Completes "It fails if…". `late` holds the providers that are marked late. */
function unluckyTiming(cycle: Edge[], marked: Set<Component>, late: Set<Component>, version: number): string {
  const holder = cycle.find(({ to }) => marked.has(to))?.to;
  const unmarked = cycle.find(({ from, to }) => to.scope === "request" && !marked.has(from))?.from;
  if (unmarked && holder?.scope === "request") return `a request asks for \`${unmarked.name}\` first`;
  return holder && late.has(holder)
    ? `NestJS asks for \`${holder.name}\` before it has seen the \`forwardRef\` on its property`
    : `NestJS ${version} asks for \`${holder?.name}\` from another module before it has seen its \`forwardRef\``;
}

/** The transient providers that some other provider needs. From version 11, each injection among them makes a new one. */
export function transientsInUse(components: Component[]): Set<Component> {
  if (components.every(({ scope }) => scope !== "prototype")) return new Set();
  const reached = new Set(components.filter(({ scope }) => scope !== "prototype"));
  for (const component of reached) for (const edge of component.injections.filter(isEdge)) reached.add(edge.to);
  return new Set([...reached].filter(({ scope }) => scope === "prototype"));
}
