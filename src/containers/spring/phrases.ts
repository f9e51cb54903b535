import { caveatMaker } from "../../base/caveat.js";

/** An assumption is whole sentences, and a harm is a clause. */
export const phrases = {
  "unread-scope": "The scope at {at} could not be evaluated. Only if it makes `{name}` a {scope}.",
  "conditional-bean": "Only if `@{condition}` at {at} lets `{name}` be registered.",
  "type-arguments": "Only if `{name}` is the kind of `{token}` that is asked for at {at}.",
  "proxy-on-read": "Only if the proxy gets `{name}` as soon as `{member}` is read at {at}, before any call.",
  "passed-by-hand": "Some code passes `{member}` to `{name}` by hand. Only if the container injects it too, at {at}.",
  "unknown-options":
    "The options at {at} are not understood. If they change which bean is injected, or when, ignore this warning.",
  "unknown-decorator":
    "`@{name}` at {at} could not be evaluated. If it changes which bean is injected, or when, ignore this warning.",
};

export const caveat = caveatMaker<keyof typeof phrases>();
