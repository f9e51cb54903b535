import { caveatMaker } from "../../base/caveat.js";

/** An assumption is whole sentences, and a harm is a clause. */
export const phrases = {
  "optional-injection": "The injection at {at} is optional, and may swallow NestJS's error.",
  "unused-transient": "Nothing injects the transient `{name}`. Only if something resolves it.",
  "outside-source-root": "Only if SWC also compiles this entry point, which lies outside `{sourceRoot}`.",
  "conditional-module": "Only if the condition at {at} lets the module in.",
  "unread-import":
    "The import at {at} could not be evaluated. If it exports another provider of the token, ignore this warning.",
  "own-parameter-decorator": "Only if `@{name}` at {at} leaves the parameter's type as its token.",
  "unread-provider":
    "The provider at {at} could not be evaluated. If it replaces a provider on this cycle, ignore this warning.",
  "built-from-options": "Only if `{token}` is built from the options of `{module}` at {at}.",
  "lost-return-value": "the object that its constructor returns is dropped",
  "lost-private-member": "`{name}` is lost, so using it throws a TypeError",
  "write-to-original": "code started by its constructor sets `{name}` on the discarded original",
  "read-from-original":
    "a function made in its constructor reads `{name}` from the discarded original, where it is never updated",
  "unfilled-placeholder": "`ModuleRef.get` does not wait, and returns an empty placeholder that is never filled in",
  "null-for-factory":
    "a factory with `forwardRef` in its `inject` list has no placeholder, so `null` is injected in its place",
  "unconstructed-placeholder":
    "it holds a `forwardRef` and depends on a request-scoped provider, so NestJS {version} can inject it before its constructor has run",
};

export const caveat = caveatMaker<keyof typeof phrases>();
