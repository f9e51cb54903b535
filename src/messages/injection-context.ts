import { quote } from "../base/phrases.js";
import type { RuleContext } from "../rules/context.js";
import type { DetailsOf } from "../rules/details.js";
import type { ContextlessCall } from "../wiring/wrong-objects.js";
import type { Words } from "./finding.js";

export function describeContextlessCall({ call }: DetailsOf<"injection-context">, context: RuleContext): Words {
  const { owner, calls, token, option, isAtStart } = call;
  const needy = quote(`${calls.at(-1)!.name}(${token ?? ""})`);
  const through = calls.length > 1 ? `, through ${quote(calls[0]!.name)},` : "";
  const [where, why] = placeOf(call, context);
  const outcome = isAtStart ? "so the application does not start" : "when this code runs";
  const first = calls[0]!;
  const keep =
    call.place.kind === "after-await" ? "before the first `await`" : "in a field, a constructor or a factory";
  const text =
    option === undefined || calls.length > 1
      ? `Make this call ${keep} and keep its result, or wrap it in \`runInInjectionContext\``
      : option === "injector"
        ? `Pass the call an \`injector\` option, or make this call ${keep}`
        : `Pass the call an injected ${quote(option)}`;
  return {
    message: `${quote(owner)} calls ${needy}${through} ${where}, where there is no injection context`,
    explanation: `${why} ${context.application.wording.title} throws NG0203${isAtStart ? "," : ""} ${outcome}.`,
    advice: { text, site: first.site },
  };
}

/** The place as part of the headline, and a sentence on why it has no context. */
function placeOf({ place: { kind, name, site } }: ContextlessCall, { display }: RuleContext): [string, string] {
  const method = quote(`${name}()`);
  switch (kind) {
    case "top-of-file":
      return ["while its file loads", "No injector exists while a file loads."];
    case "after-await":
      return ["after an `await`", `The context ends at the \`await\` at ${display(site.file)}:${site.line}.`];
    case "callback":
      return [`in a callback of ${quote(name)}`, `${quote(name)} runs its callback later, when the context has ended.`];
    case "hook":
      return [`in ${method}`, "The context ends when the constructor returns, before any hook runs."];
    case "template":
      return [`in ${method}`, `A template or a host binding calls ${method}, after the constructor has returned.`];
    case "guard":
      return [
        `in ${method}`,
        "The router gives a context to a guard that is a function, but not to the method of a class.",
      ];
  }
}
