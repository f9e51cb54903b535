import type { DeferralContext, DeferralSyntax } from "../deferral.js";
import { settingsOf } from "./options.js";

export function deferralSyntax({ options }: DeferralContext): DeferralSyntax {
  // @LazyInject also marks the injection point, so it can be neither added nor removed by itself.
  const markers = settingsOf(options).decorators.lazy.filter((name) => name !== "LazyInject");
  return { packages: [], markers: markers.toReversed(), breaksCycles: true, removable: ["@Lazy", "@lazy"] };
}
