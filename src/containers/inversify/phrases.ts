import { caveatMaker } from "../../base/caveat.js";

/** An assumption is whole sentences, and a harm is a clause. */
export const phrases = {
  "no-get": "No `get()` was found that leads here. Only if something asks the container for this service.",
  "unread-change":
    "The change to the container at {at} could not be evaluated. If it replaces a binding on this cycle, ignore this warning.",
  "change-during-creation":
    "The container is changed at {at} while a service is being created. If that breaks the cycle, ignore this warning.",
  autobound: "The container at {at} has bindings that could not be read. Only if none of them binds `{name}`.",
  constraint: "Only if the constraint at {at} holds.",
};

export const caveat = caveatMaker<keyof typeof phrases>();
