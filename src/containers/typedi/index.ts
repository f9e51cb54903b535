import type { Container } from "../container.js";
import { createReader } from "./reader.js";

export const typedi: Container = {
  name: "typedi",
  claims: (name) => name === "typedi",
  starters: ["typedi#Container", "typedi#Service"],
  isGlobal: true,
  createReader,
};
