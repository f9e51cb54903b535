import { caveatMaker } from "../../base/caveat.js";

/** The assumptions and doubts, in whole sentences. */
export const DOUBTS = {
  "no-get": "No `get()` was found that leads here. Only if something asks the container for this service.",
  "unread-change":
    "The change to the container at {at} could not be evaluated. If it replaces a binding on this cycle, ignore this warning.",
  "change-during-creation":
    "The container is changed at {at} while a service is being created. If that breaks the cycle, ignore this warning.",
  autobound: "The container at {at} has bindings that could not be read. Only if none of them binds `{name}`.",
  constraint: "Only if the constraint at {at} holds.",
  "other-extensions": "Only if no other Theia extension of the application binds or rebinds the identifier.",
  "unread-bindings": "The call at {at} could not be followed, and may change the container's bindings.",
  "package-module": "The module of `{package}` that is loaded at {at} may bind the identifier.",
  "host-modules": "Theia's own modules are loaded beside the module at {at}, and may bind the identifier.",
  "container-escaped":
    "The container is handed at {at} to code that could not be followed, which may bind the identifier.",
  "unread-parent": "The parent container at {at} could not be followed, and may bind the identifier.",
  "unread-options":
    "The options of the container at {at} could not be evaluated, and may make it bind classes by itself.",
  "default-value":
    "Only if the installed Inversify is 6.1 or later. Older versions pass over the parameter at {at}, because of a default value.",
  "factory-called": "Only if the factory or lazy property at {at} is used.",
};

/** With the causes of a missing provider, in whole sentences. */
export const phrases = {
  ...DOUBTS,
  "container-module-not-loaded": "`{token}` is bound at {at}, in a module that the container does not load.",
  "provide-not-loaded":
    "`{token}` is named by the decorator at {at}, but the container loads no `buildProviderModule()` after that.",
  "constraint-unmet": "`{token}` is bound at {at}, but the binding's `when…` clause does not hold for this request.",
  "binding-unfinished": "`bind({token})` at {at} is not followed by `to()`, `toSelf()` or the like.",
  "class-not-bound": "Nothing binds `{token}`, and the container does not bind classes by itself.",
};

export const caveat = caveatMaker<keyof typeof phrases>();
