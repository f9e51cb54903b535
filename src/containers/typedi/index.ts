import type { Container } from "../container.js";
import { deferralSyntax } from "./fixes/index.js";
import { phrases } from "./phrases.js";
import { createReader } from "./reader.js";

export const typedi: Container = {
  name: "typedi",
  claims: (name) => name === "typedi",
  starters: ["typedi#Container", "typedi#Service"],
  startsFromRoots: true,
  phrases,
  deferralSyntax,
  createReader,
};
