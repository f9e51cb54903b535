import type { Policy } from "../policy.js";

/** Nothing is cached until it is finished, so only a function that is called later breaks a cycle. */
export const inversifyPolicy: Policy = {
  handsOut: ({ deferral }) => (deferral ? "stand-in" : "instance"),
  exposesEarly: () => false,
  onReentry: "fail",
  onRawInjection: "tolerate",
  isSensitiveToOrder: false,
};
