import { caveatMaker } from "../../base/caveat.js";

/** The assumptions and doubts, in whole sentences. */
export const DOUBTS = {
  "not-asked-for": "Nothing was found that surely asks for this provider. Only if something does.",
  "unread-providers":
    "The providers at {at} could not be evaluated. If they replace a provider on this cycle, ignore this warning.",
  "opened-as-dialog":
    "Only if the call at {at} comes to open `{name}`. With no `viewContainerRef` or `injector`, a dialog sees no providers of the component that opens it.",
  "lazy-order": "Only if the files that are imported lazily load in this order.",
  "in-no-template": "No template uses `{name}`. Only if it is created all the same.",
  "in-unread-template": "Only if a template that could not be read uses `{name}`.",
  "unread-template": "Only if a template that could not be read puts a form directive on `{name}`.",
  "provider-choice": "Several providers may answer the look-up at {at}. Only if the provider on this cycle does.",
  "failed-request": "The HTTP request at {at} gets the error. Only if the application cannot do without that request.",
  "unmodelled-package":
    "`{package}` has no model. Only if its `{name}` is built from the provider that it is given at {at}.",
  "unread-flags": "The options at {at} could not be evaluated. If they include `skipSelf`, ignore this warning.",
  "bundled-order": "Only if Angular's compiler and the bundler keep this order of files, and this read.",
  "read-may-be-dropped": "Only if the build keeps the read at {at}. It drops entries that no template needs at once.",
  "undefined-is-used": "Only if the application cannot do without `{name}` at {at}.",
  "not-shown": "Nothing was found that surely creates `{name}`. Only if something does.",
  "failed-subscription":
    "The subscription at {at} gets the error. Only if the application cannot do without that subscription.",
  "answered-by-element":
    "In the templates that were seen, an element above provides `{token}`. Only if the injection is also made outside such an element.",
  "elements-above": "It is not known which elements lie above this look-up, and any of those may supply the token.",
  "unread-injector": "The providers or the parent of the injector that is made at {at} are not known.",
  "unread-platform": "The platform of the application at {at} is made out of sight, and may supply the token.",
  "unread-definition": "The definition of `{name}` at {at} could not be read in full, and may make it provide itself.",
};

/** With the causes of a missing provider, in whole sentences. */
export const phrases = {
  ...DOUBTS,
  // Why a token has no provider.
  "not-in-test-bed": "The testing module does not provide `{token}`.",
  "ends-at-self": "`{token}` has a provider, but `self` keeps the search to the injector of {asker}.",
  "ends-at-host":
    "`{token}` has a provider, but `host` ends the search at the `viewProviders` of the component whose template holds {asker}.",
  "module-not-imported": "`{token}` is provided by `{module}`, which no injector above {asker} imports.",
  "not-inside": "`{token}` provides itself only to its own element and those inside, and {asker} is shown outside it.",
  "provided-below":
    "`{token}` is provided by `{holder}`, but {asker} is provided further up, and a look-up never goes down.",
  "view-only": "`{token}` is among the `viewProviders` of `{holder}`, which only its own template sees.",
  "provided-elsewhere": "`{token}` is provided by `{holder}`, which is not above {asker}.",
};

export const caveat = caveatMaker<keyof typeof phrases>();
