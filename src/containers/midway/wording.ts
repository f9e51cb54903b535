import type { Edge } from "../../wiring/model.js";
import type { FatalReason, Wording } from "../../wiring/wording.js";
import { camelCase } from "./annotations.js";

export function midwayWording(version: number): Wording {
  return {
    title: "Midway",
    component: "service",
    caches: version < 4 ? { finished: "object cache", early: "proxies" } : { finished: "object cache" },
    halfBuilt: (member) => `Midway's proxy gives \`undefined\` for every member, including \`${member}\``,
    onFatalCycle: (cycle, reason) => onFatalCycle(cycle, reason, version),
    howToDefer: ({ to, via, deferral, dropsReference, member }) => {
      if (dropsReference) return `move this use of \`${member}\` to a method that runs after creation`;
      if (via === "lookup") return "move this look-up into the method that needs it";
      if (deferral || via === "factory") return undefined;
      // In 4.0.0 a class with the form `@LazyInject(() => C)` can be built only once.
      return version < 4
        ? `replace the injection with \`await applicationContext.getAsync(${to.name})\` in the method that needs it`
        : `inject it with \`@LazyInject("${to.token ?? camelCase(to.name)}")\`, as every injection on the cycle should be`;
    },
  };
}

function onFatalCycle(cycle: Edge[], reason: FatalReason, version: number): string {
  const touch = cycle.find(({ dropsReference }) => dropsReference);
  if (touch) {
    const cause = `\`${touch.from.name}\` uses the \`@LazyInject\` proxy of \`${touch.to.name}\` before \`${touch.to.name}\` is cached`;
    return `${cause}, so Midway builds the cycle again: the stack overflows, or an async \`@Init\` is refused with "not valid by context.get".`;
  }
  if (cycle.some(({ via }) => via === "lookup" || via === "factory"))
    return "Midway does not see a cycle that a look-up closes, so it creates these objects again and again, until the stack or the memory runs out.";
  if (version < 4) {
    const cause = reason === "scope" ? "a prototype is never cached" : "the proxy's target is not cached";
    return `Midway 3 closes the cycle with a proxy, but ${cause}, so awaiting the proxy asks for another proxy, until "Maximum call stack size exceeded".`;
  }
  const lazy = cycle.find(({ deferral }) => deferral);
  const hint = lazy
    ? ` The \`@LazyInject\` in \`${lazy.from.name}\` is followed at once: it helps only when \`${lazy.to.name}\` is already being created.`
    : "";
  return `Midway 4 throws "Circular dependency detected", for properties and singletons too.${hint}`;
}
