import { memoize } from "../base/memoize.js";
import { describeCaveat } from "../containers/describe-caveat.js";
import type { Component, Copy, Edge } from "../wiring/model.js";
import { CycleFinder } from "../graph/cycles.js";
import type { Tangle } from "../graph/tangles.js";
import { eventsOf, type RawInjectionEvent } from "../simulate/trace.js";
import type { RuleContext } from "./context.js";
import { waitingTangles } from "./failing-cycles.js";
import { cycleFields, namesOf } from "./finding-fields.js";
import type { Finding } from "./finding.js";
import { suggestion } from "./suggestion.js";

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

function replacementFinding(
  { application: { wording } }: RuleContext,
  event: RawInjectionEvent,
  cycles: Edge[][],
): Finding {
  const { component, request } = event.creation;
  const taking = cycles[0]!.at(-1)!;
  const [name, holder, wrapper] = [component.name, taking.from.name, component.wrapper?.name];
  const fields = cycleFields(cycles);
  const outcome = event.throws
    ? `${wording.title} notices that there are now two objects, and fails.`
    : `The application starts, but calls from \`${holder}\` bypass \`${wrapper}\` for good.`;
  const how = wording.howToDefer(taking);
  return {
    rule: "raw-injection",
    severity: event.throws ? "error" : "warning",
    ...(event.cause === "wrapped"
      ? {
          message: `\`${holder}\` gets \`${name}\` before \`${wrapper}\` has wrapped it`,
          explanation: `To close the cycle, \`${name}\` is handed to \`${holder}\` unfinished. \`${wrapper}\` then replaces \`${name}\` with a proxy. ${outcome}`,
        }
      : {
          message: `\`${holder}\` gets a second instance of \`${name}\``,
          explanation: `\`${name}\` is asked for again while it is being created, so it is built twice. The application starts, but \`${holder}\` keeps the instance that is then discarded.`,
        }),
    advice: how
      ? { text: `Defer the injection, so that \`${holder}\` gets the finished \`${name}\`: ${how}`, site: taking.site }
      : suggestion(cycles[0]!, wording),
    ...fields,
    site: taking.site,
    assumption: fields.assumption ?? request.assumption,
  };
}

function copyFinding(
  { application: { wording } }: RuleContext,
  component: Component,
  { cause, losses }: Copy,
): Finding {
  const { name } = component;
  const [first] = losses;
  const deferral = cause.deferral?.name;
  const texts = [...new Set(losses.map((loss) => describeCaveat(loss)))];
  return {
    rule: "raw-injection",
    severity: "warning",
    message: `\`${name}\` is injected as a copy: ${texts[0]}`,
    explanation:
      `Because \`${name}\` holds a \`${deferral}\`, ${wording.title} hands out an empty placeholder for it, builds the real object, and copies ` +
      `its properties onto the placeholder. The application starts, but on that copy ${texts.slice(0, 3).join("; and ")}.`,
    advice: {
      text: `Remove the \`${deferral}\` from \`${name}\` if no cycle needs it, or move this code out of the constructor and out of \`#private\` fields, into an init hook or a method`,
      site: first?.site,
    },
    components: namesOf([component]),
    site: first?.site ?? component.site,
    path: [
      {
        from: name,
        to: cause.to?.name ?? cause.token,
        via: cause.via,
        member: cause.member,
        deferredBy: deferral,
        site: cause.site,
      },
    ],
    assumption: component.assumption,
    parts: [name],
    evidence: { cycles: [], edges: [], components: [component] },
  };
}
