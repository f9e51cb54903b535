import { caveatMaker } from "../../base/caveat.js";

/** An assumption is whole sentences, and a harm is a clause. */
export const phrases = {
  "not-asked-for": "Nothing was found that surely asks for this provider. Only if something does.",
  "unread-providers":
    "The providers at {at} could not be evaluated. If they replace one on this cycle, ignore this warning.",
  "lazy-order": "Only if the files that are imported lazily load in this order.",
  "in-no-template": "No template uses `{name}`. Only if it is created all the same.",
  "in-unread-template": "Only if a template that could not be read uses `{name}`.",
  "unread-template": "Only if a template that could not be read puts a form directive on `{name}`.",
  "provider-choice": "Several providers may answer the look-up at {at}. Only if the provider on this cycle does.",
  "failed-request": "The HTTP request at {at} gets the error. Only if the application cannot do without that request.",
  "unread-flags": "The options at {at} could not be evaluated. If they include `skipSelf`, ignore this warning.",
  "bundled-order": "Only if Angular's compiler and the bundler keep this order of files, and this read.",
  "failed-subscription":
    "The subscription at {at} gets the error. Only if the application cannot do without that subscription.",
};

export const caveat = caveatMaker<keyof typeof phrases>();
