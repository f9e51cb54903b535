import { describeCaveat } from "../containers/describe-caveat.js";
import type { Component, EarlyUse, Edge } from "../wiring/model.js";
import type { Wording } from "../wiring/wording.js";
import { CycleFinder } from "../graph/cycles.js";
import { eventsOf } from "../simulate/trace.js";
import type { RuleContext } from "./context.js";
import { tangleIndex, waitsUnder } from "./failing-cycles.js";
import { cycleFields, namesOf, partsOf } from "./finding-fields.js";
import type { Advice, Finding } from "./finding.js";
import { quote } from "../base/phrases.js";

/** An injection that received an unfinished object. */
interface UnfinishedInjection {
  edge: Edge;
  /** Whether a field of the object is unset at that time. */
  isUnset: (field: string) => boolean;
  /** Whether the object is surely unfinished, and not merely in a race with its holder. */
  isSure: () => boolean;
}

export function earlyUse(context: RuleContext): Finding[] {
  const harmed = new Set<Component | Edge>();
  return unfinishedInjections(context).flatMap((injection) => {
    const { edge } = injection;
    // A harm that every holder suffers has one cause, in the target.
    const cause = edge.earlyHarm && edge.via !== "lookup" ? edge.to : edge;
    if (harmed.has(cause)) return [];
    const use = useFinding(context, injection);
    const finding = !edge.earlyHarm || use?.severity === "error" ? use : harmFinding(context, injection);
    if (finding) harmed.add(cause);
    return finding ?? [];
  });
}

function unfinishedInjections({ graph, trace, application }: RuleContext): UnfinishedInjection[] {
  return eventsOf(trace, "early-reference", "placeholder")
    .filter(({ edge }) => edge.earlyHarm ?? edge.earlyUses?.length)
    .map((event) => {
      const { edge } = event;
      if (event.kind !== "early-reference") {
        return {
          edge,
          isUnset: () => true,
          isSure: () => graph.reachableFrom(edge.to, waitsUnder(application.policy)).has(edge.from),
        };
      }
      const { injections, fieldsSetOnInit = [] } = edge.to;
      const pending = injections.slice(injections.indexOf(event.waitingFor)).flatMap(({ assigns = [] }) => assigns);
      return {
        edge,
        isUnset: (field) => pending.includes(field) || fieldsSetOnInit.includes(field),
        isSure: () => true,
      };
    });
}

function edgeFields({ graph, tangles }: RuleContext, edge: Edge): ReturnType<typeof cycleFields> {
  const tangle = tangleIndex(tangles).get(edge.from);
  const cycle = (tangle && new CycleFinder(tangle.edges, graph).through(edge)) ?? [edge];
  const components = [edge.from, edge.to];
  return {
    ...cycleFields([cycle]),
    components: namesOf(components),
    tangle: undefined,
    parts: partsOf([edge]),
    evidence: { cycles: [cycle], edges: [edge], components },
  };
}

function harmFinding(context: RuleContext, { edge, isSure }: UnfinishedInjection): Finding | undefined {
  // A look-up off any cycle usually finds its target built.
  if (edge.via === "lookup" && !isSure()) return undefined;
  const [holder, partner] = [quote(edge.from.name), quote(edge.to.name)];
  return {
    rule: "early-use",
    severity: "warning",
    message: `${holder} does not get the finished ${partner}`,
    // What the holder does with the object may stop the application, under a condition.
    explanation: `${edge.earlyUses?.length ? "" : "The application starts, but "}${partner} is not built when ${holder} asks for it: ${describeCaveat(edge.earlyHarm!)}.`,
    advice: adviceOnHarm(edge, context.application.wording),
    ...edgeFields(context, edge),
  };
}

function adviceOnHarm(edge: Edge, wording: Wording): Advice {
  const { to, via, site } = edge;
  if (via === "lookup") return { text: "Move the look-up out of the constructor, into an init hook", site };
  const deferred = to.injections.find(({ deferral }) => deferral);
  const how = deferred ? undefined : wording.howToDefer(edge);
  if (how) return { text: `Defer the injection: ${how}`, site };
  return {
    text: `Remove the deferred injection from \`${to.name}\`, and break any cycle elsewhere`,
    site: deferred?.site,
  };
}

function useFinding(context: RuleContext, { edge, isUnset, isSure }: UnfinishedInjection): Finding | undefined {
  const unsetIn = ({ needs }: EarlyUse): EarlyUse["needs"] => needs.filter(({ name }) => isUnset(name));
  const harmful = edge.earlyUses?.filter((use) => unsetIn(use).length > 0) ?? [];
  const use = harmful.find((each) => unsetIn(each).some(({ throws }) => throws)) ?? harmful[0];
  // A look-up off any cycle usually finds its target built.
  if (!use || (edge.via === "lookup" && !isSure())) return undefined;
  const field = unsetIn(use).find(({ throws }) => throws) ?? unsetIn(use)[0]!;
  const [holder, partner, isUnfinished] = [quote(edge.from.name), quote(edge.to.name), isSure()];
  const place = use.during === "constructor" ? "the constructor" : `\`${use.during}()\``;
  const used = `\`${edge.to.name}.${use.member}${use.args ? "()" : ""}\``;
  const timing = isUnfinished
    ? `${partner} is not finished, because it is waiting for ${holder}`
    : `${holder} does not wait for ${partner}, so timing decides which is built first`;
  const state = context.application.wording.halfBuilt?.(field.name) ?? `its field \`${field.name}\` is undefined`;
  const effect = field.throws ? "so this use throws a TypeError" : "so this use reads `undefined`";
  const fields = edgeFields(context, edge);
  return {
    rule: "early-use",
    severity: isUnfinished && field.throws ? "error" : "warning",
    message: `${holder} uses ${used} in ${place} while ${partner} ${isUnfinished ? "is" : "may be"} half built`,
    explanation: `${timing}. Until ${partner} is finished, ${state}, ${effect}.`,
    advice: {
      text: `Move this use out of ${place}, to a point where all ${context.application.wording.component}s are finished`,
      site: use.site,
    },
    ...fields,
    site: use.site,
    assumption: fields.assumption ?? use.assumption,
  };
}
