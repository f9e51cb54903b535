import { caveatMaker } from "../../base/caveat.js";

/** A harm is a clause, and the cause of a missing provider is a sentence. */
export const phrases = {
  "endless-proxy": "Midway injects a proxy that builds a new instance on every read",
  "lost-writes": "Midway injects a proxy that forwards only reads, so assignments to `{target}` are lost",
  "not-bound": "`{name}`, at {at}, has `@Provide()`, but is not bound to the container.",
};

export const caveat = caveatMaker<keyof typeof phrases>();
