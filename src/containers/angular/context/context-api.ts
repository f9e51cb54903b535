import type { CallSyntax } from "../../../facts/syntax.js";
import { CORE } from "../metadata.js";

/** The functions that need an injection context, each with the position of the options that can take its place. */
const OPTIONS_AT = new Map<string, number | undefined>([
  [`${CORE}#inject`, undefined],
  [`${CORE}#assertInInjectionContext`, undefined],
  [`${CORE}#effect`, 1],
  [`${CORE}#afterRender`, 1],
  [`${CORE}#afterEveryRender`, 1],
  [`${CORE}#afterNextRender`, 1],
  [`${CORE}#afterRenderEffect`, 1],
  [`${CORE}#resource`, 0],
  [`${CORE}#rxResource`, 0],
  [`${CORE}#toSignal`, 1],
  [`${CORE}#toObservable`, 1],
  [`${CORE}#takeUntilDestroyed`, 0],
  ["@angular/common#httpResource", 1],
  ["@ngrx/signals#rxMethod", 1],
]);

/** The names under which those functions are exported. */
export const CONTEXT_API_NAMES = [...OPTIONS_AT.keys()].map((name) => name.slice(name.indexOf("#") + 1));

/** These run their callback later, with no context. */
export const RUNS_LATER = {
  globals: /^(?:setTimeout|setInterval|queueMicrotask|requestAnimationFrame|requestIdleCallback)$/,
  methods: /^(?:then|catch|finally|addEventListener|setTimeout|setInterval|requestAnimationFrame|onDestroy)$/,
  api: /^@angular\/core#(?:effect|computed|after(?:Next|Every)?Render(?:Effect)?)$/,
};

/** These run their callback before they return, and so pass on the context that they have. */
export const RUNS_AT_ONCE = {
  methods: /^(?:forEach|map|flatMap|filter|reduce|some|every|find|findIndex|run|runOutsideAngular)$/,
  api: /^@angular\/core#untracked$/,
};

/**
 * Whether a call of a package's function needs a context. If it does, this gives the option that would do instead.
 * Options that are not written out in the call may hold an injector.
 */
export function needOf(api: string, { args }: CallSyntax): { option?: string } | undefined {
  if (!OPTIONS_AT.has(api) || args.some(({ kind }) => kind === "spread")) return undefined;
  const position = OPTIONS_AT.get(api);
  if (position === undefined) return {};
  const options = args[position];
  if (api === `${CORE}#takeUntilDestroyed`) return options ? undefined : { option: "DestroyRef" };
  const mayReplace = (key: unknown): boolean =>
    typeof key !== "string" || key === "injector" || (key === "manualCleanup" && api === `${CORE}#toSignal`);
  const needs = !options || (options.kind === "object" && !options.properties.some(({ key }) => mayReplace(key)));
  return needs ? { option: "injector" } : undefined;
}
