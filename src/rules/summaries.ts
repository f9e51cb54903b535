import { RULE_NAMES } from "./finding.js";

const SUMMARIES = {
  "fatal-cycle": "The container throws or hangs on a cycle.",
  "raw-injection": "A component holds an object that is not the finished component.",
  "undefined-token": "A circular file import leaves a token, module or base class undefined when it is read.",
  "missing-provider": "The container is asked for a token that it has no provider for.",
  "early-use": "A constructor or init hook uses an injected component that may be half built.",
  "order-dependent": "A cycle starts today, but fails in another order of creation or import.",
  "resolvable-cycle": "A cycle that the container survives.",
  "needless-deferral": "An injection is deferred, though no cycle needs the deferral.",
  "duplicate-provider": "A class is built twice by accident, and the instances do not share their state or their work.",
  "scope-mismatch": "Request scope spreads to a class that cannot work so, or a singleton keeps a short-lived object.",
  "injection-context": "A function that needs an injection context is called where there is none.",
  "uninjected-parameter": "A parameter silently gets undefined, or the value that another should get.",
};

/** Each rule with one sentence on it, for the config's schema and for CI tools. */
export const RULES = RULE_NAMES.map((name) => ({ name, summary: SUMMARIES[name] }));
