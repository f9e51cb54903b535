import type { SharedFinding } from "../analysis/analyse.js";
import { memoize } from "../base/memoize.js";
import { siteKey } from "../base/site.js";
import type { Edge } from "../wiring/model.js";
import { lineageOf } from "../interpreter/values/classes.js";
import { cutsOf, type Cut } from "../rules/suggestion.js";
import type { Change } from "../edit/change.js";
import { provideAsClass } from "../containers/nestjs/fixes/class-provider.js";
import { defer } from "../edit/defer.js";
import type { EditPoint, Locate } from "../edit/edit-point.js";
import { injectFactory } from "../containers/inversify/fixes/factory.js";
import { lookUpThroughInjector } from "../containers/angular/fixes/injector-look-up.js";
import { lookUpInGlobalContainer, useThis } from "../containers/typedi/fixes/global-look-up.js";
import { injectAsProperty } from "../edit/members/property.js";
import { deferRegistration } from "../containers/tsyringe/fixes/registration.js";
import { skipSelf } from "../containers/angular/fixes/skip-self.js";

/** One way to stop an injection from waiting for its target. */
type Remedy = (editPoint: EditPoint, edge: Edge, locate: Locate) => Change[];

/** Sets of changes that may break a finding's cycles. Those that change least of a class come first. */
export function forCycle(finding: SharedFinding, locate: Locate): Change[][] {
  const { rule, evidence, mayFailToday, contexts } = finding;
  const [cycle] = evidence.cycles;
  const syntax = cycle?.map(({ site }) => locate(site)).find(Boolean)?.syntax;
  if (!cycle || !syntax) return [];
  const using = (remedy: Remedy): ((edge: Edge) => Change[]) => {
    const known = new Map<Edge, Change[]>();
    return (edge) =>
      memoize(known, edge, () => {
        const editPoint = edge.deferral || edge.via === "depends-on" ? undefined : locate(edge.site);
        return editPoint ? remedy(editPoint, edge, locate) : [];
      });
  };
  const deferring = using(syntax.breaksCycles || rule === "order-dependent" ? deferInjection : () => []);
  const offCycle =
    syntax.marksHolder && mayFailToday
      ? cycle.flatMap(({ from }) => contexts[0].graph.edgesFrom(from).filter(({ via }) => via === "constructor"))
      : [];
  const deferrals = [...cutsBy(deferring, finding), ...offCycle.map(deferring)];
  const asProperty = using(injectAsProperty);
  return [
    cycle.flatMap(using(skipSelf)),
    ...deferrals,
    // With a constructor left on the cycle, the outcome depends on where the container enters it.
    cycle.flatMap(asProperty),
    ...cutsBy(asProperty, finding),
    ...cutsBy(using(findOnFirstUse), finding),
    ...cutsBy(using(provideAsClass), finding),
  ];
}

function deferInjection(editPoint: EditPoint, edge: Edge, locate: Locate): Change[] {
  const { via, to } = edge;
  const classes = editPoint.syntax.handsOutProxy && to.class ? lineageOf(to.class) : [];
  const hasPrivateMembers = classes.some(({ syntax }) => syntax.members.some(({ name }) => name.startsWith("#")));
  if (hasPrivateMembers) return [];
  const own = via === "lookup" ? [] : defer(editPoint);
  return own.length > 0 ? own : deferRegistration(edge, locate);
}

/** Makes the member of an injection a getter, in the container's own way. */
function findOnFirstUse(editPoint: EditPoint, edge: Edge, locate: Locate): Change[] {
  // A class that asks for the token that it is registered under wants another provider, and would get itself.
  if (edge.from === edge.to && edge.to.token !== undefined) return [];
  const remedies: Remedy[] = [useThis, lookUpThroughInjector, lookUpInGlobalContainer, injectFactory];
  return remedies.flatMap((remedy) => remedy(editPoint, edge, locate));
}

/** The changes for each injection of the first cycle, best first. */
function cutsBy(changesFor: (edge: Edge) => Change[], finding: SharedFinding): Change[][] {
  const { cycles } = finding.evidence;
  const cutsIn = (cycle: Edge[]): Edge[] => rankedCuts(cycle, finding).filter((edge) => changesFor(edge).length > 0);
  const singles = cutsIn(cycles[0]!).map(changesFor);
  // One cut for every cycle at once saves a large tangle many rounds.
  const cover: Edge[] = [];
  for (const cycle of singles.length > 0 ? cycles : [])
    if (!cover.some((edge) => cycle.includes(edge))) cover.push(...cutsIn(cycle).slice(0, 1));
  return singles.toSpliced(2, 0, cover.flatMap(changesFor));
}

/** Best first: not used during construction, then on most of the finding's cycles, then the one that its advice names. */
function rankedCuts(cycle: Edge[], { evidence, advice, site }: SharedFinding): Edge[] {
  const cyclesThrough = ({ edge }: Cut): number => evidence.cycles.filter((each) => each.includes(edge)).length;
  const isNamed = ({ edge }: Cut): number => Number(siteKey(edge.site) === siteKey(advice?.site ?? site));
  return cutsOf(cycle)
    .sort(
      (a, b) =>
        Number(isUsedEarly(a)) - Number(isUsedEarly(b)) ||
        cyclesThrough(b) - cyclesThrough(a) ||
        isNamed(b) - isNamed(a),
    )
    .map(({ edge }) => edge);
}

function isUsedEarly({ edge, usage }: Cut): boolean {
  return !!usage?.isUsedInConstructor || !!edge.earlyUses?.length;
}
