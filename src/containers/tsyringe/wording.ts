import type { Edge } from "../../wiring/model.js";
import type { Point } from "../kit/index.js";
import type { Wording } from "../../wiring/wording.js";

export const tsyringeWording: Wording = {
  title: "tsyringe",
  component: "service",
  caches: { finished: "resolved instances" },
  onFatalCycle,
  howToDefer: ({ from, to, via, deferral, token, dropsReference, member }) => {
    if (deferral || from === to) return undefined;
    if (dropsReference) return `move this use of \`${member}\` out of the constructor`;
    if (via === "lookup") return "move this `resolve()` into the method that needs it";
    if (via !== "constructor" || to.kind !== "class") return undefined;
    // `delay` resolves the class itself, so it bypasses a registration under another token, and that registration's
    // lifecycle.
    if (to.token === undefined) return `inject it with \`@inject(delay(() => ${to.name}))\``;
    const lifecycle = to.scope === "singleton" ? `, with \`${to.name}\` marked \`@singleton()\`` : "";
    return `register the token \`${token}\` as \`{ useToken: delay(() => ${to.name}) }\`${lifecycle}`;
  },
};

function onFatalCycle(cycle: Edge[]): string {
  if (cycle.every(({ via }) => via === "alias"))
    return 'tsyringe throws "Token registration cycle detected!" when the last of these aliases is registered.';
  const touch = cycle.find(({ dropsReference }) => dropsReference);
  const cause = touch
    ? `The constructor of \`${touch.from.name}\` uses the delayed \`${touch.to.name}\`, which is then resolved at once. `
    : "";
  const error = cycle.some(({ via }) => via === "constructor")
    ? 'a long chain of "Cannot inject the dependency"'
    : '"Maximum call stack size exceeded"';
  return `${cause}tsyringe has no check for cycles: it resolves the services in turn until the stack overflows, and throws ${error}.`;
}

const ERRORS = {
  undefined: "Attempted to construct an undefined constructor",
  "no-class": "TypeInfo not known",
  delayed: "Attempt to `delay` undefined",
};

/** `name` is that of the class that was meant, where `delay` can name it. */
export function onUndefinedToken(owner: string, cause: keyof typeof ERRORS, name?: string): Point["onUndefined"] {
  return {
    isFatal: true,
    consequence: `${cause === "delayed" ? "Loading" : `Resolving \`${owner}\``} throws "${ERRORS[cause]}".`,
    suggestion: name && `Inject it with \`@inject(delay(() => ${name}))\`.`,
  };
}
