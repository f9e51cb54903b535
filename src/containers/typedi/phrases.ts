import { caveatMaker } from "../../base/caveat.js";

/** An assumption is whole sentences, and a harm is a clause. */
export const phrases = {
  "needs-service":
    "Only if TypeDI is 0.9 or later. No package.json gives its version, and earlier versions construct any class.",
};

export const caveat = caveatMaker<keyof typeof phrases>();
