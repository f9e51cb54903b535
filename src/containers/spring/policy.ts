import type { Policy } from "../../wiring/policy.js";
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
