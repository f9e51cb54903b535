import type { Container } from "../container.js";
import { fixes } from "./fixes.js";
import { phrases } from "./phrases.js";
import { createReader } from "./reader.js";

export const typedi: Container = {
  name: "typedi",
  claims: (name) => name === "typedi",
  starters: ["typedi#Container", "typedi#Service"],
  startsFromRoots: true,
  buildsInSpec: (value) => value.package === "typedi" && /^(?:Container|$)/.test(value.name),
  phrases,
  fixes,
  createReader,
};
