import { caveatMaker } from "../../../base/caveat.js";

/** Why a token has no provider, in any container. A container may have further causes among its own phrases. */
const CAUSES = {
  "not-provided": "Nothing provides `{token}`.",
  "same-name":
    "The `{token}` that is provided at {at} is another {what} of the same name, and tokens match by identity.",
  "other-kind-of-token":
    "The `{token}` that is provided at {at} is a {what}, and the token that is asked for is a {asked}.",
  "other-token": "`{token}` is provided at {at}, but only under the token `{other}`.",
  misspelt: "Nothing provides `{token}`, but `{meant}` is provided at {at}.",
  "no-class": "The type `{token}` is no class, so at run time nothing says what to inject.",
  "several-providers": "`{token}` has {count} providers, the last at {at}, and nothing chooses between them.",
  "not-found": "No provider of `{token}` was found.",
  "not-followed": "The token could not be followed: {why}.",
};

/** Why an injection that leads to no component is no fault. */
const LEAVES = {
  "from-module": "`{name}` at {at} provides it.",
  "from-open-module": "`{name}` at {at} is taken to provide it, as `{package}` has no complete model.",
  "from-package": "It is taken to come from the package `{package}`.",
  "from-read-package": "The installed package `{package}` provides it.",
  "built-in": "The container itself provides it.",
  optional: "No provider was found, and the injection does without.",
  answered: "No component is registered for it, and the container needs none.",
  "not-requested": "No provider was found here, but nothing was seen to create the class that asks.",
};

/** The doubts that may supply a token. Each says what settles it. */
export const DOUBTS = {
  "package-code":
    "`{name}` at {at} may supply the token, since `{package}` has no complete model. A model in the config's `packages` settles this.",
  "package-unfollowed":
    "The code of `{package}` at {at} could not be followed, and may supply the token. A model in the config's `packages` settles this.",
  "package-token":
    "The value of `{token}` is not known, so it may equal a token that is provided. A model of `{package}` in the config's `packages` settles this.",
  "unread-entry":
    "The entry at {at} could not be evaluated, and may supply the token. Writing the entry out settles this.",
  "unread-decorator":
    "The decorator at {at} could not be followed, and may change how `{name}` is provided or what it asks for.",
  "absent-file": "The file that is imported at {at} could not be read, and may supply the token.",
  "other-release":
    "The range of `{package}` in {at} leads to a published release, and the workspace's own version was read in its place. An install settles this.",
  "token-held": "The code at {at} has hold of the token, and may register it.",
  "maybe-same-token": "The `{token}` that is provided at {at} may be the same token.",
  "maybe-class": "The type at {at} was taken for no class, but a compiler may find a class for it.",
};

export const MISSING_PHRASES = { ...CAUSES, ...LEAVES, ...DOUBTS };

export const missingCause = caveatMaker<keyof typeof CAUSES>();
export const leafReason = caveatMaker<keyof typeof LEAVES>();
export const doubtAt = caveatMaker<keyof typeof DOUBTS>();
