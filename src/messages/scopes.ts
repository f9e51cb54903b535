import { quote } from "../base/phrases.js";
import type { Component, Injection } from "../wiring/model.js";
import { isPerRequest, scopeChainOf } from "../wiring/scopes.js";
import type { Duty, Named } from "../wiring/wrong-objects.js";
import type { Describers } from "./finding.js";

/** Why a component has another scope than that of a plain singleton, unless it declares that scope itself. */
export function whyScoped(component: Component): string | undefined {
  const { name, scopedBy, isPerContainer } = component;
  if (isPerContainer) return `${quote(name)} is declared to have one instance for each container that asks for it.`;
  if (!scopedBy) return undefined;
  const chain = scopeChainOf(component);
  const names = [name, ...chain.map(targetName)].map(quote);
  const source = chain.at(-1)!.to ? `${names.at(-1)}, which is declared request-scoped` : "the request itself";
  return `${quote(name)} is built for each request, because it needs ${source}: ${names.join(" → ")}.`;
}

function targetName({ to, token }: Injection): string {
  return to?.name ?? token;
}

/** The end of the headline, and a sentence on what the container does. */
function harmOf(duty: Duty | undefined, { name }: Named, title: string): [headline: string, outcome: string] {
  const method = quote(`${name}()`);
  switch (duty?.kind) {
    case "job":
      return [
        `its job ${method} is never scheduled`,
        "Jobs are scheduled at start-up, when the class has no instance.",
      ];
    case "strategy":
      return [
        "it never registers with Passport",
        "A strategy registers when it is built, so every login through it fails.",
      ];
    case "gateway":
      return [
        "the gateway runs without its dependencies",
        "No request builds a gateway, so its injected fields stay undefined.",
      ];
    case "global-enhancer":
      return [
        `it cannot serve as ${quote(name)}`,
        duty.isFatal
          ? `${title} refuses to start.`
          : `${title} uses it unbuilt, so each request that needs its dependencies fails.`,
      ];
    case "look-up":
      return [
        "`get` cannot find its instance",
        duty.isFatal
          ? '`get` throws "… is marked as a scoped provider".'
          : "`get` throws, or gives an object whose constructor never ran.",
      ];
    case undefined:
      return [
        `its field ${quote(name)} starts afresh each time`,
        "Whatever one request adds to the field, the next does not see.",
      ];
    default:
      return [`its ${method} never runs`, `${title} calls that hook only on what it builds at start-up.`];
  }
}

export const SCOPES = {
  "request-scope-spread"({ component, chain, duty, need }, { application: { wording } }) {
    const name = quote(component.name);
    const [headline, outcome] = harmOf(duty, need, wording.title);
    const [first] = chain;
    const scope = isPerRequest(component) ? "request-scoped" : "transient";
    const text =
      duty?.kind === "look-up"
        ? "Use `await resolve(…)` in place of `get`"
        : duty?.kind === "global-enhancer"
          ? "Give the provider `scope: Scope.REQUEST`"
          : first
            ? `Keep ${name} a singleton: remove this injection, and get ${quote(targetName(first))} for each request with \`ModuleRef.resolve\``
            : `Move this work to a singleton, or remove the scope from ${name}`;
    return {
      message: `${name} is ${scope}${first ? ` through ${quote(targetName(chain.at(-1)!))}` : ""}, so ${headline}`,
      explanation: `${whyScoped(component) ?? `${name} is declared ${scope}.`} ${outcome}`,
      advice: { text, site: duty?.isFatal === undefined ? (first ?? need).site : duty.site },
    };
  },

  "scope-refused"({ edge: { from, to } }, { application: { wording } }) {
    return {
      message: `the singleton ${quote(from.name)} injects ${quote(to.name)}, which is request-scoped`,
      explanation: `Request scope is the default of ${wording.title}, which throws when it builds ${quote(from.name)}.`,
      advice: {
        text: `Make ${quote(to.name)} a singleton, or let it serve as one with \`@Scope(ScopeEnum.Request, { allowDowngrade: true })\``,
        site: to.site,
      },
    };
  },

  "kept-too-long"({ chain, childContainer: { file, line } }, { display }) {
    const [holder, kept] = [quote(chain[0]!.from.name), quote(chain.at(-1)!.to.name)];
    return {
      message: `the singleton ${holder} keeps the ${kept} of the first container that asks for it`,
      explanation: `Each child container that is made at ${display(file)}:${line} has its own ${kept}. ${holder} is built once, so every later child gets it with the first ${kept}.`,
      advice: {
        text: `Give ${holder} one instance for each child container, or for each injection`,
        site: chain[0]!.from.registeredAt,
      },
    };
  },
} satisfies Partial<Describers>;
