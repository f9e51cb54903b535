import type { Container } from "../container.js";
import { optionsSchema, settingsOf } from "./options.js";
import { readBeans } from "./reader.js";

export const spring: Container = {
  name: "spring",
  options: optionsSchema,
  claims: () => false,
  isFallback: true,
  starters: [],
  // How a home-made container learns its types is not known, so an annotation is never taken to be read on load.
  adjustBuild: (build) => ({ ...build, emitsMetadata: false }),
  createReader: (context) => ({
    hasStarted: () => false,
    readStarted: () => [],
    readRest: () => [readBeans(context, settingsOf(context.options))],
  }),
};
