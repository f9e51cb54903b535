import type { Policy } from "../policy.js";

/** Angular marks a provider before its factory runs and hands out nothing unfinished, so every eager cycle throws. */
export const angularPolicy: Policy = {
  handsOut: ({ deferral }) => (deferral ? "stand-in" : "instance"),
  exposesEarly: () => false,
  onReentry: "fail",
  onRawInjection: "tolerate",
  isSensitiveToOrder: false,
};
