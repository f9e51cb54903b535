import { caveatMaker } from "../../base/caveat.js";

/** The assumptions and doubts, in whole sentences. */
export const DOUBTS = {
  "unread-scope": "The scope at {at} could not be evaluated. Only if it makes `{name}` a {scope}.",
  "conditional-bean": "Only if `@{condition}` at {at} lets `{name}` be registered.",
  "exception-translation":
    "Only if exceptions are translated, as Spring Boot has it, which wraps the `@Repository` at {at}. `spring.exceptionTranslation` in the config settles this.",
  "type-arguments": "Only if `{name}` is the kind of `{token}` that is asked for at {at}.",
  "proxy-on-read": "Only if the proxy gets `{name}` as soon as `{member}` is read at {at}, before any call.",
  "passed-by-hand": "Some code passes `{member}` to `{name}` by hand. Only if the container injects it too, at {at}.",
  "untyped-bean": "The `@Bean` method at {at} declares no type, and may make this bean. A return type settles this.",
  "bean-elsewhere": "Only if no file outside those that were checked declares a bean of the class `{name}`.",
  "foreign-container":
    "Only if the container of `{package}` constructs no class that lacks its decorator. `containerPackages` in the config settles this.",
  "unknown-options":
    "The options at {at} are not understood. If they change which bean is injected, or when, ignore this warning.",
  "unknown-decorator":
    "`@{name}` at {at} could not be evaluated. If it changes which bean is injected, or when, ignore this warning.",
};

/** With the reasons why an injection has no bean. */
export const phrases = {
  ...DOUBTS,
  "bean-out-of-sight": "The bean `{token}`, at {at}, is in another context, or has other type arguments.",
  "foreign-type": "Its type is none of the project's, so it is taken to be supplied from outside.",
};

export const caveat = caveatMaker<keyof typeof phrases>();
