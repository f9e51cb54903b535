import { caveatMaker } from "../../base/caveat.js";

/** The assumptions and doubts, in whole sentences. */
export const DOUBTS = {
  "predicate-uncached":
    "Only if the factory at {at} picks this class and does not cache. A factory that caches injects `undefined` into the cycle instead.",
  predicate: "Only if the predicate at {at} picks this class.",
};

/** With the causes of a missing provider, in whole sentences. */
export const phrases = {
  ...DOUBTS,
  "nullish-value":
    "`{token}` is registered at {at} with the value `{value}`, which tsyringe does not take for a value.",
  "parameters-unrecorded": "`{name}` has no `@injectable()`, so nothing records what its constructor needs.",
};

export const caveat = caveatMaker<keyof typeof phrases>();
