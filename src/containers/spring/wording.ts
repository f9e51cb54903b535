import type { FatalReason, Wording } from "../../wiring/wording.js";
import type { SpringSettings } from "./options.js";

const IN_CREATION = 'the container fails: "Requested bean is currently in creation".';

const ON_FATAL_CYCLE: Record<FatalReason, string> = {
  constructor: `A bean does not exist until its constructor has returned, so there is nothing to inject into the other beans, and ${IN_CREATION}`,
  factory: `A bean does not exist until its \`@Bean\` method has returned, so there is nothing to inject into the other beans, and ${IN_CREATION}`,
  scope: `A prototype is made anew for each injection and is never shared before it is finished, so ${IN_CREATION}`,
  unsupported: `With \`allowCircularReferences\` off, no bean is injected before it is finished, so ${IN_CREATION}`,
  "depends-on":
    "`@DependsOn` asks for a bean to be created first, but that bean needs its dependant, so the container fails.",
};

export const SPRING_WORDING: Omit<Wording, "howToDefer"> = {
  title: "Spring",
  component: "bean",
  caches: { finished: "singletonObjects", early: "earlySingletonObjects", factories: "singletonFactories" },
  onFatalCycle: (_, reason) => ON_FATAL_CYCLE[reason],
};

export function wordingOf({ wording, lazyDecorator }: SpringSettings): Wording {
  return {
    ...wording,
    howToDefer: ({ via, member }) =>
      via === "depends-on" || via === "lookup" || member === "this" || !lazyDecorator
        ? undefined
        : `mark it \`@${lazyDecorator}()\``,
  };
}
