import type { Container } from "../container.js";
import { fixes } from "./fixes.js";
import { phrases } from "./phrases.js";
import { createReader } from "./reader.js";

const STARTERS = ["container", "injectable", "singleton", "scoped", "autoInjectable", "registry"];

export const tsyringe: Container = {
  name: "tsyringe",
  claims: (name) => name === "tsyringe",
  starters: STARTERS.map((name) => `tsyringe#${name}`),
  startsFromRoots: true,
  buildsInSpec: (value) => value.package === "tsyringe" && /^(?:container|$)/.test(value.name),
  phrases,
  fixes,
  createReader,
};
