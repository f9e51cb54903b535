import type { Policy } from "../policy.js";
import type { Wording } from "../wording.js";
import type { Settings } from "./options.js";

export function policyOf({ exposesEarly, onReentry, onRawInjection }: Settings): Policy {
  return {
    handsOut: ({ deferral }) => (deferral ? "stand-in" : "instance"),
    exposesEarly: ({ scope }) => exposesEarly && scope === "singleton",
    onReentry,
    onRawInjection,
    isSensitiveToOrder: "to-registration",
  };
}

export function wordingOf({ wording, lazyDecorator }: Settings): Wording {
  return {
    ...wording,
    howToDefer: ({ via, member }) =>
      via === "depends-on" || via === "lookup" || member === "this" || !lazyDecorator
        ? undefined
        : `mark it @${lazyDecorator}()`,
  };
}
