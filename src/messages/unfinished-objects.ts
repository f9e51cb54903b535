import { quote } from "../base/phrases.js";
import { describeCaveat } from "../containers/describe-caveat.js";
import type { Describers } from "./finding.js";
import { adviceToDefer } from "./suggestion.js";

export const UNFINISHED_OBJECTS = {
  replaced({ event, taking }, { application: { wording } }) {
    const { component } = event.creation;
    const [name, holder, wrapper] = [component.name, taking.from.name, component.wrapper?.name];
    const advice = adviceToDefer(
      `Defer the injection, so that \`${holder}\` gets the finished \`${name}\``,
      taking,
      wording,
    );
    if (event.cause !== "wrapped")
      return {
        message: `\`${holder}\` gets a second instance of \`${name}\``,
        explanation: `\`${name}\` is asked for again while it is being created, so it is built twice. The application starts, but \`${holder}\` keeps the instance that is then discarded.`,
        advice,
      };
    const outcome = event.throws
      ? `${wording.title} notices that there are now two objects, and fails.`
      : `The application starts, but calls from \`${holder}\` bypass \`${wrapper}\` for good.`;
    return {
      message: `\`${holder}\` gets \`${name}\` before \`${wrapper}\` has wrapped it`,
      explanation: `To close the cycle, \`${name}\` is handed to \`${holder}\` unfinished. \`${wrapper}\` then replaces \`${name}\` with a proxy. ${outcome}`,
      advice,
    };
  },

  copied({ component: { name }, copy }, { application: { wording } }) {
    const deferral = copy.cause.deferral?.name;
    const texts = [...new Set(copy.losses.map((loss) => describeCaveat(loss)))];
    return {
      message: `\`${name}\` is injected as a copy: ${texts[0]}`,
      explanation:
        `Because \`${name}\` holds a \`${deferral}\`, ${wording.title} hands out an empty placeholder for it, builds the real object, and copies ` +
        `its properties onto the placeholder. The application starts, but on that copy ${texts.slice(0, 3).join("; and ")}.`,
      advice: {
        text: `Remove the \`${deferral}\` from \`${name}\` if no cycle needs it, or move this code out of the constructor and out of \`#private\` fields, into an init hook or a method`,
        site: copy.losses[0]?.site,
      },
    };
  },

  "early-harm"({ edge }, { application: { wording } }) {
    const [holder, partner] = [quote(edge.from.name), quote(edge.to.name)];
    return {
      message: `${holder} does not get the finished ${partner}`,
      // The holder's use of the object may stop the application, under a condition.
      explanation: `${edge.earlyUses?.length ? "" : "The application starts, but "}${partner} is not built when ${holder} asks for it: ${describeCaveat(edge.earlyHarm!)}.`,
      advice:
        edge.via === "lookup"
          ? { text: "Move the look-up out of the constructor, into an init hook", site: edge.site }
          : adviceToDefer("Defer the injection", edge, wording),
    };
  },

  "early-use"({ edge, use, field, isUnfinished }, { application: { wording } }) {
    const [holder, partner] = [quote(edge.from.name), quote(edge.to.name)];
    const place = use.during === "constructor" ? "the constructor" : `\`${use.during}()\``;
    const used = `\`${edge.to.name}.${use.member}${use.isCall ? "()" : ""}\``;
    const timing = isUnfinished
      ? `${partner} is not finished, because it is waiting for ${holder}`
      : `${holder} does not wait for ${partner}, so timing decides which is built first`;
    const state = wording.halfBuilt?.(field.name) ?? `its field \`${field.name}\` is undefined`;
    const effect = field.throws ? "so this use throws a TypeError" : "so this use reads `undefined`";
    return {
      message: `${holder} uses ${used} in ${place} while ${partner} ${isUnfinished ? "is" : "may be"} half built`,
      explanation: `${timing}. Until ${partner} is finished, ${state}, ${effect}.`,
      advice: {
        text: `Move this use out of ${place}, to a point where all ${wording.component}s are finished`,
        site: use.site,
      },
    };
  },
} satisfies Partial<Describers>;
