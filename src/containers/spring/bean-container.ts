import type { GenericSchema } from "valibot";
import type { Container } from "../container.js";
import { isBeanDecorator } from "./annotations.js";
import { fixes } from "./fixes.js";
import type { SpringSettings } from "./options.js";
import { phrases } from "./phrases.js";
import { readBeans } from "./reader.js";

/** A container that is imported from no known package, and whose decorators are known by their names. */
export function beanContainer(
  name: string,
  options: GenericSchema,
  settingsOf: (options: unknown) => SpringSettings,
): Container {
  return {
    name,
    options,
    claims: () => false,
    isFallback: true,
    marksComponent: isBeanDecorator,
    starters: [],
    // How a home-made container learns its types is not known, so an annotation is never taken to be read on load.
    adjustBuild: (build) => ({ ...build, emitsMetadata: false }),
    phrases,
    fixes: (context) => fixes(settingsOf(context.options)),
    createReader: (context) => ({
      hasStarted: () => false,
      readStarted: () => [],
      readRest: () => [readBeans(context, settingsOf(context.options))],
    }),
  };
}
