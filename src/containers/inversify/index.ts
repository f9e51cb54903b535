import type { Container } from "../container.js";
import { deferralSyntax } from "./fixes.js";
import { optionsSchema } from "./options.js";
import { phrases } from "./phrases.js";
import { createReader } from "./reader.js";

const PACKAGES = [
  "inversify",
  "inversify-binding-decorators",
  "inversify-express-utils",
  "@inversifyjs/binding-decorators",
  "@inversifyjs/strongly-typed",
];

export const inversify: Container = {
  name: "inversify",
  options: optionsSchema,
  claims: (name) => PACKAGES.includes(name),
  starters: ["inversify#Container", "@inversifyjs/strongly-typed#TypedContainer"],
  startsFromRoots: true,
  phrases,
  deferralSyntax,
  createReader,
};
