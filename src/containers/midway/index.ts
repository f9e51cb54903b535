import type { Container } from "../container.js";
import { isMidwayCore } from "./annotations.js";
import { fixes } from "./fixes.js";
import { optionsSchema } from "./options.js";
import { phrases } from "./phrases.js";
import { createReader } from "./reader.js";

export const midway: Container = {
  name: "midway",
  options: optionsSchema,
  claims: isMidwayCore,
  starters: [
    "@midwayjs/core#Configuration",
    "@midwayjs/decorator#Configuration",
    "@midwayjs/core#MidwayContainer",
    "@midwayjs/core#defineConfiguration",
  ],
  phrases,
  fixes,
  createReader,
};
