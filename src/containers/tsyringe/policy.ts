import type { Policy } from "../policy.js";

/** tsyringe has no check for cycles, and caches an object only once its constructor has returned. */
export const tsyringePolicy: Policy = {
  handsOut: ({ deferral }) => (deferral ? "stand-in" : "instance"),
  exposesEarly: () => false,
  onReentry: "fail",
  onRawInjection: "tolerate",
  isSensitiveToOrder: false,
};
