import type { Policy } from "../../wiring/policy.js";
import type { SpringSettings } from "./options.js";

export function policyOf({ exposesEarly, onReentry, onRawInjection }: SpringSettings): Policy {
  return {
    handsOut: ({ deferral }) => (deferral ? "stand-in" : "instance"),
    exposesEarly: ({ scope }) => exposesEarly && scope === "singleton",
    onReentry,
    onRawInjection,
    isSensitiveToOrder: "to-registration",
  };
}
