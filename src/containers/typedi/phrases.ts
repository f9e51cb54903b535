import { caveatMaker } from "../../base/caveat.js";

/** The assumptions and doubts, in whole sentences. */
export const DOUBTS = {
  "controller-requested":
    "Only if a request comes for the controller, which the server at {at} then takes from TypeDI.",
  "needs-service":
    "Only if TypeDI is 0.9 or later. No package.json gives its version, and earlier versions construct any class.",
};

export const phrases = { ...DOUBTS };

export const caveat = caveatMaker<keyof typeof phrases>();
