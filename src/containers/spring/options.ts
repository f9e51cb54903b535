import * as v from "valibot";
import { described } from "../../config/schema.js";
import type { Policy } from "../../wiring/policy.js";
import type { Wording } from "../../wiring/wording.js";
import { SPRING_WORDING } from "./wording.js";

const names = v.array(v.string());

export const decoratorsSchema = v.strictObject({
  component: described(names, "Decorators that make a class a bean."),
  inject: described(names, "Decorators that mark an injection point."),
  lazy: described(names, "Decorators that inject a lazy proxy, as @Lazy does."),
  scope: described(names, "Decorators whose argument names a scope, as @Scope's does."),
  earlyWrapper: described(names, "Decorators whose proxy is also the early reference, as @Transactional's is."),
  lateWrapper: described(names, "Decorators that wrap a bean only once it is initialised, as @Async does."),
});

const contextSchema = v.strictObject({
  name: v.pipe(v.string(), v.description("The context's name.")),
  include: v.pipe(names, v.description("Globs of the files whose beans it holds.")),
  parent: described(v.string(), "The context whose beans it also sees. By default, that of all files in no context."),
});

export const optionsSchema = v.strictObject({
  allowCircularReferences: described(
    v.boolean(),
    "Whether a bean can be injected before it is finished. Default: true.",
  ),
  allowRawInjectionDespiteWrapping: described(
    v.boolean(),
    "Whether start-up goes on after a raw injection. Default: false.",
  ),
  exceptionTranslation: described(
    v.boolean(),
    "Whether exception translation wraps each @Repository late. If this is not set, a fault that rests on it is a warning.",
  ),
  lazyInit: described(v.boolean(), "Whether every bean is created on first use. Default: false."),
  decorators: described(decoratorsSchema, "Your own decorators' names, added to Spring's."),
  contexts: described(v.array(contextSchema), "Child contexts. Each sees its parent's beans, never the reverse."),
});

type Role = keyof v.InferOutput<typeof decoratorsSchema>;
export type ContextOption = v.InferOutput<typeof contextSchema>;

/** All that differs between the containers that are read by their decorators' names. */
export interface SpringSettings extends Pick<Policy, "onReentry" | "onRawInjection"> {
  exposesEarly: boolean;
  lazyInit: boolean;
  /** Undefined if it is not known whether a `@Repository` is wrapped. */
  translatesExceptions: boolean | undefined;
  defaultScope: "singleton" | "prototype";
  /** The one to advise. */
  lazyDecorator?: string;
  wording: Omit<Wording, "howToDefer">;
  decorators: Record<Role, string[]>;
  contexts: ContextOption[];
}

export const SPRING_DECORATORS: Record<Role, string[]> = {
  component: [
    "Component",
    "Service",
    "Repository",
    "Controller",
    "RestController",
    "Configuration",
    "Injectable",
    "Named",
    "Singleton",
  ],
  inject: ["Autowired", "Inject", "Resource"],
  lazy: ["Lazy", "LazyInject"],
  scope: ["Scope"],
  earlyWrapper: ["Transactional", "Cacheable", "CachePut", "CacheEvict", "Secured", "PreAuthorize"],
  lateWrapper: ["Async", "Validated"],
};

export function settingsOf(options: unknown): SpringSettings {
  const given = v.parse(optionsSchema, options ?? {});
  const decorators = { ...SPRING_DECORATORS };
  for (const role of Object.keys(decorators) as Role[])
    decorators[role] = [...decorators[role], ...(given.decorators?.[role] ?? [])];
  return {
    exposesEarly: given.allowCircularReferences ?? true,
    onReentry: "fail",
    onRawInjection: given.allowRawInjectionDespiteWrapping ? "tolerate" : "fail",
    defaultScope: "singleton",
    lazyDecorator: given.decorators?.lazy?.[0] ?? "Lazy",
    wording: SPRING_WORDING,
    translatesExceptions: given.exceptionTranslation,
    lazyInit: given.lazyInit ?? false,
    decorators,
    contexts: given.contexts ?? [],
  };
}
