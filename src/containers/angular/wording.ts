import type { Edge, Rules } from "../../wiring/model.js";
import { finishedOnlyPolicy } from "../../wiring/policy.js";
import type { Wording } from "../../wiring/wording.js";
import type { AngularInjection } from "./injectors/creator.js";
import type { AngularComponent } from "./injectors/records.js";

const angularWording: Wording = {
  title: "Angular",
  component: "provider",
  caches: { finished: "injector records" },
  onFatalCycle,
  howToDefer: ({ from, to, via, token }) =>
    from !== to && from.class && (via === "constructor" || via === "field")
      ? `inject \`Injector\` in its place, and call \`injector.get(${token})\` where \`${token}\` is needed`
      : undefined,
  ownSuggestion,
};

export const angularRules: Rules = { policy: finishedOnlyPolicy, wording: angularWording };

function onFatalCycle(cycle: Edge[]): string {
  const { from, via } = cycle[0]!;
  const error = `"NG0200: Circular dependency detected for \`${from.token ?? from.name}\`"`;
  if (via === "import")
    return `NgModules may not import each other, even through \`forwardRef\`. A development build throws ${error}.`;
  const sending = cycle.find(requestOf);
  if (sending) {
    const interceptor = interceptorOn(cycle, sending);
    return `\`${sending.from.name}\` sends an HTTP request while it is being created, which runs ${interceptor} at once. The request fails with ${error}.`;
  }
  if (cycle.length === 1)
    return `The look-up starts at the injector that holds \`${from.name}\`, and finds it unfinished. Angular throws ${error}.`;
  return `Angular throws ${error}. Neither \`forwardRef\` nor \`optional\` prevents the error.`;
}

/** The interceptor that closes the cycle, as a noun phrase. */
function interceptorOn(cycle: Edge[], sending: Edge): string {
  const listed = cycle.find(({ from }) => from.name === "HTTP_INTERCEPTORS")?.to;
  if (listed && recipeOf(listed)?.kind === "package") return "a package's interceptor";
  const name = listed ? listed.class?.name : requestOf(sending)?.interceptor;
  return name === undefined ? "an interceptor" : `the interceptor \`${name}\``;
}

function requestOf({ request }: AngularInjection): AngularInjection["request"] {
  return request;
}

function recipeOf({ recipe }: AngularComponent): AngularComponent["recipe"] {
  return recipe;
}

type Suggestion = ReturnType<NonNullable<Wording["ownSuggestion"]>>;

function ownSuggestion(cycle: Edge[]): Suggestion {
  return aboutRequest(cycle) ?? aboutView(cycle) ?? aboutForms(cycle) ?? aboutProviders(cycle) ?? aboutPackage(cycle);
}

function aboutRequest(cycle: Edge[]): Suggestion {
  const sending = cycle.find(requestOf);
  const site = sending && requestOf(sending)?.site;
  if (!sending || !site) return undefined;
  const { name } = sending.from;
  const later =
    recipeOf(sending.from)?.kind === "package"
      ? `Leave out the option that makes \`${name}\` load at once, and load from an app initializer`
      : `Send this request once \`${name}\` is created, for example from an app initializer`;
  return {
    text: `${later}, or bypass ${interceptorOn(cycle, sending)} with \`new HttpClient(inject(HttpBackend))\``,
    site,
  };
}

function aboutView(cycle: Edge[]): Suggestion {
  const creating = cycle.find((edge: AngularInjection) => edge.createsView);
  if (!creating) return undefined;
  const { from, to, site } = creating;
  const text = `This call creates \`${to.name}\` at once. Make it after \`${from.name}\` has been constructed, for example in \`ngOnInit\``;
  return { text, site };
}

function aboutForms(cycle: Edge[]): Suggestion {
  const listed = cycle.find(({ token }) => /^NG_(?:VALUE_ACCESSOR|(?:ASYNC_)?VALIDATORS)$/.test(token));
  if (!listed) return undefined;
  const { token, from, site } = listed;
  const instead =
    token === "NG_VALUE_ACCESSOR"
      ? "set `ngControl.valueAccessor = this` in the constructor"
      : `add the validator to the \`control\` of \`${from.name}\` in \`ngOnInit\``;
  return { text: `Remove the \`${token}\` provider, and ${instead}`, site };
}

/** Neither a package's service nor an entry of a multi provider is a class that the user can split. */
function aboutPackage(cycle: Edge[]): Suggestion {
  const isForeign = ({ to }: Edge): boolean => /^(?:package|multi)$/.test(recipeOf(to)?.kind ?? "");
  const into = cycle.findIndex(isForeign);
  // The last injection before that which a class of the user's makes, or else the injection itself.
  const before = [...cycle.slice(into + 1), ...cycle.slice(0, into + 1)];
  const edge = into < 0 ? undefined : (before.findLast(({ from }) => from.class) ?? cycle[into]);
  if (!edge) return undefined;
  const { from, token, site } = edge;
  const recipe = recipeOf(cycle[into]!.to);
  if (recipe?.kind === "package" && recipe.advice) return { text: recipe.advice.replace(/\.$/, ""), site };
  const holder = from.class ? `\`${from.name}\`` : `the factory of \`${from.token ?? from.name}\``;
  return {
    text: `Creating \`${token}\` needs ${holder}. Inject \`Injector\` in its place, and call \`injector.get(${token})\` only after ${holder} has ${from.class ? "been created" : "returned"}`,
    site,
  };
}

function aboutProviders(cycle: Edge[]): Suggestion {
  const { from, via, token, site } = cycle[0]!;
  if (via === "import") return { text: "Move what these NgModules share to a third NgModule that both import", site };
  if (cycle.length > 1) return undefined;
  if (via === "alias") return { text: `Remove this provider: it makes \`${token}\` an alias of itself`, site };
  const isReplacement = from.module === "root" && (from.token !== undefined || from.kind === "factory");
  const text = isReplacement
    ? `This provider replaces \`${token}\`, so provide the original under a token of its own, and inject the new token`
    : `To get the \`${token}\` of an injector further up, ask with \`{ skipSelf: true }\` or \`@SkipSelf()\`; otherwise remove the injection`;
  return { text, site };
}
