import type { Edge } from "../../wiring/model.js";
import type { FatalReason, Wording } from "../../wiring/wording.js";

export const typediWording: Wording = {
  title: "TypeDI",
  component: "service",
  caches: { finished: "service values", early: "values that await their properties" },
  onFatalCycle,
  howToDefer: ({ to, via, token, member }) => {
    const identifier = to.class?.name === token ? token : "…";
    if (via === "lookup") return "move this `Container.get()` into the method that needs it";
    // A property alone is no cure: entered at a constructor, the cycle still builds that service twice.
    const isInjected = via === "constructor" || via === "field";
    return isInjected
      ? `replace the injection with a getter: \`get ${member}() { return Container.get(${identifier}); }\``
      : undefined;
  },
};

function onFatalCycle(cycle: Edge[], reason: FatalReason): string {
  const cause =
    reason === "scope"
      ? "A transient service is never cached, so nothing ends the cycle"
      : "TypeDI caches a service only once it is constructed, and has no check for cycles";
  const hint = cycle.some(({ via, tokenFile }) => via === "constructor" && tokenFile === undefined)
    ? " `@Inject(() => …)` puts off reading the name, not creating the service."
    : "";
  return `${cause}: resolving throws "Maximum call stack size exceeded".${hint}`;
}
