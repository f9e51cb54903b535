import { memoize } from "../base/memoize.js";
import { CycleFinder } from "../graph/cycles.js";
import type { Tangle } from "../graph/tangles.js";
import { eventsOf, type RawInjectionEvent } from "../simulate/trace.js";
import type { Component, Copy, Edge } from "../wiring/model.js";
import type { RuleContext } from "./context.js";
import { waitingTangles } from "./failing-cycles.js";
import { cycleFields, namesOf } from "./finding-fields.js";
import type { Finding } from "./finding.js";
import { canDefer, suggestion } from "./suggestion.js";

export function rawInjection(context: RuleContext): Finding[] {
  const copied = new Set(eventsOf(context.trace, "copy").map(({ creation }) => creation.component));
  return [
    ...replaced(context),
    ...[...copied].flatMap((component) =>
      component.copy?.losses.length ? [copyFinding(context, component, component.copy)] : [],
    ),
  ];
}

/** Objects that were injected, and then replaced by a wrapper or a second instance. */
function replaced(context: RuleContext): Finding[] {
  const events = eventsOf(context.trace, "raw-injection");
  if (events.length === 0) return [];
  const waiting = waitingTangles(context);
  const finders = new Map<Tangle, CycleFinder>();
  return events.flatMap((event) => {
    const tangle = waiting.get(event.creation.component);
    if (!tangle) return [];
    const finder = memoize(finders, tangle, () => new CycleFinder(tangle.edges, context.graph));
    // Each cycle is turned to end with the injection that takes the raw object.
    const cycles = finder.covering(event.takers).map((cycle) => [...cycle.slice(1), cycle[0]!]);
    return cycles.length > 0 ? [replacementFinding(context, event, cycles)] : [];
  });
}

export function replacementFinding(context: RuleContext, event: RawInjectionEvent, cycles: Edge[][]): Finding {
  const { wording } = context.application;
  const taking = cycles[0]!.at(-1)!;
  const fields = cycleFields(cycles);
  return {
    rule: "raw-injection",
    severity: event.throws ? "error" : "warning",
    details: { kind: "replaced", event, taking },
    foundIn: context,
    suggestion: canDefer(taking, wording) ? undefined : suggestion(cycles[0]!, wording),
    ...fields,
    site: taking.site,
    assumption: fields.assumption ?? event.creation.component.wrapper?.assumption ?? event.creation.request.assumption,
  };
}

function copyFinding(context: RuleContext, component: Component, copy: Copy): Finding {
  const { name } = component;
  const { cause, losses } = copy;
  return {
    rule: "raw-injection",
    severity: "warning",
    details: { kind: "copied", component, copy },
    foundIn: context,
    components: namesOf([component]),
    site: losses[0]?.site ?? component.site,
    path: [
      {
        from: name,
        to: cause.to?.name ?? cause.token,
        via: cause.via,
        member: cause.member,
        deferredBy: cause.deferral?.name,
        site: cause.site,
      },
    ],
    assumption: component.assumption,
    parts: [name],
    evidence: { cycles: [], edges: [], components: [component] },
  };
}
