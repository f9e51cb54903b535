import * as v from "valibot";
import { described } from "../../config/schema.js";
import type { Container } from "../container.js";
import type { FatalReason } from "../../wiring/wording.js";
import { beanContainer } from "./bean-container.js";
import { decoratorsSchema, SPRING_DECORATORS, type SpringSettings } from "./options.js";

const optionsSchema = v.strictObject({
  decorators: described(
    decoratorsSchema,
    "Your decorators' names, by the roles of spring.decorators. A role that is left out keeps the usual names.",
  ),
  earlyReferences: described(
    v.boolean(),
    "Whether an instance can be injected once its constructor has returned, before it is finished. Default: true.",
  ),
  onReentry: described(
    v.picklist(["fail", "build-again"]),
    'What happens when a component is needed while its constructor waits. Default: "fail".',
  ),
  onRawInjection: described(
    v.picklist(["fail", "tolerate"]),
    'What happens when an instance is wrapped after it was injected. Default: "fail".',
  ),
  creation: described(v.picklist(["start", "first-use"]), 'When singletons are created. Default: "start".'),
  defaultScope: described(
    v.picklist(["singleton", "prototype"]),
    'The scope of a component that names none. Default: "singleton".',
  ),
});

const FAILS = "the container cannot finish creating it.";

const ON_FATAL_CYCLE: Record<FatalReason, string> = {
  constructor: `An instance does not exist until its constructor has returned, so there is nothing to hand to the others, and ${FAILS}`,
  factory: `An instance does not exist until its factory has returned, so there is nothing to hand to the others, and ${FAILS}`,
  scope: `A prototype is made anew for each injection and is never shared before it is finished, so ${FAILS}`,
  unsupported: `With \`earlyReferences\` off, nothing is injected before it is finished, so ${FAILS}`,
  "depends-on": `Each is declared to need the other first, so ${FAILS}`,
};

function settingsOf(options: unknown): SpringSettings {
  const given = v.parse(optionsSchema, options ?? {});
  const decorators = { ...SPRING_DECORATORS, ...given.decorators };
  return {
    decorators,
    exposesEarly: given.earlyReferences ?? true,
    onReentry: given.onReentry ?? "fail",
    onRawInjection: given.onRawInjection ?? "fail",
    lazyInit: given.creation === "first-use",
    translatesExceptions: false,
    defaultScope: given.defaultScope ?? "singleton",
    contexts: [],
    lazyDecorator: decorators.lazy[0],
    wording: {
      title: "The container",
      titleInSummary: "your own container",
      component: "component",
      caches: { finished: "finished instances", early: "early references", factories: "unfinished instances" },
      onFatalCycle: (_, reason) => ON_FATAL_CYCLE[reason],
    },
  };
}

/** A team's own container: decorators known by name, as Spring's are, with the policy's answers from the config. */
export const custom: Container = beanContainer("custom", optionsSchema, settingsOf);
