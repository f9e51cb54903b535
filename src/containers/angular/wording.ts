import type { Edge } from "../model.js";
import type { Wording } from "../wording.js";
import { injectionsByRequest } from "./creator.js";

export const angularWording: Wording = {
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

function onFatalCycle(cycle: Edge[]): string {
  const { from, via } = cycle[0]!;
  const error = `"NG0200: Circular dependency detected for \`${from.token ?? from.name}\`"`;
  if (via === "import")
    return `NgModules may not import each other, even through \`forwardRef\`. A development build throws ${error}.`;
  const sender = cycle.find((edge) => injectionsByRequest.has(edge))?.from;
  if (sender)
    return `\`${sender.name}\` sends an HTTP request while it is being created, which runs the interceptors at once. The request fails with ${error}.`;
  if (cycle.length === 1)
    return `The look-up starts at the injector that holds \`${from.name}\`, and finds it unfinished. Angular throws ${error}.`;
  return `Angular throws ${error}. Neither \`forwardRef\` nor \`optional\` prevents the error.`;
}

function ownSuggestion(cycle: Edge[]): ReturnType<NonNullable<Wording["ownSuggestion"]>> {
  for (const edge of cycle) {
    const site = injectionsByRequest.get(edge);
    const text = `Send this request once \`${edge.from.name}\` is created, for example from an app initializer, or bypass the interceptors with \`new HttpClient(inject(HttpBackend))\``;
    if (site) return { text, site };
  }
  const { from, via, token, site } = cycle[0]!;
  if (via === "import") return { text: "Move what these NgModules share to a third NgModule that both import", site };
  const control = cycle.find((edge) => edge.token === "NG_VALUE_ACCESSOR");
  if (control)
    return {
      text: "Remove the `NG_VALUE_ACCESSOR` provider, and set `ngControl.valueAccessor = this` in the constructor",
      site: control.site,
    };
  if (cycle.length > 1) return undefined;
  if (via === "alias") return { text: `Remove this provider: it makes \`${token}\` an alias of itself`, site };
  const isReplacement = from.module === "root" && (from.token !== undefined || from.kind === "factory");
  const text = isReplacement
    ? `This provider replaces \`${token}\`, so provide the original under a token of its own, and inject the new token`
    : `To get the \`${token}\` of an injector further up, ask with \`{ skipSelf: true }\` or \`@SkipSelf()\`; otherwise remove the injection`;
  return { text, site };
}
