import type { Container } from "../container.js";
import { isInversifyPackage } from "./api.js";
import { fixes } from "./fixes/index.js";
import { optionsSchema } from "./options.js";
import { phrases } from "./phrases.js";
import { createReader } from "./reader.js";

export const inversify: Container = {
  name: "inversify",
  options: optionsSchema,
  claims: isInversifyPackage,
  starters: ["inversify#Container", "@inversifyjs/strongly-typed#TypedContainer"],
  startsFromRoots: true,
  buildsInSpec: (value) => isInversifyPackage(value.package) && /^(?:(?:Typed)?Container\b|$)/.test(value.name),
  phrases,
  fixes,
  createReader,
};
