import type { Component, Rules } from "../../wiring/model.js";
import { nestPolicy, type PolicyFacts } from "./creation/policy.js";
import { withPackageWords, type OptionsOwner } from "./packages/package-wording.js";
import { nestWording } from "./wording.js";

export interface RuleFacts {
  policy: PolicyFacts;
  optionsOwners: Map<Component, OptionsOwner>;
}

export function rulesFrom({ policy, optionsOwners }: RuleFacts): Rules {
  const { version } = policy;
  return { policy: nestPolicy(policy), wording: withPackageWords(nestWording(version), version, optionsOwners) };
}
