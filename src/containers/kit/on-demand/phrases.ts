import { caveatMaker } from "../../../base/caveat.js";

/** The assumptions and doubts of the containers that create on demand. */
export const DOUBTS = {
  "unreached-request": "Only if the call at {at} runs. Start-up was not seen to reach it.",
  "container-handed-over":
    "The container is handed to code that could not be followed at {at}. If that code replaces a registration on this cycle, ignore this warning.",
  "replaced-by-computed-load":
    "Start-up loads files by a computed path. Only if those do not include the registration of `{token}` at {at}.",
  "replaced-first": "Only if the registration of `{token}` at {at} does not run first.",
  "package-may-register":
    "Only if no package registers `{token}`. `{package}` is not installed, so it is not known whether it uses the container.",
  "package-uses-container": "`{package}` uses the container too, and may register `{token}`.",
  "unread-registration": "The token of the registration at {at} could not be evaluated, and may be this token.",
  "untraced-token": "`{token}` is not declared by the project, so it is not known which code registers it.",
  "unsure-order":
    "The order in which start-up runs is a guess, so the registration of `{token}` at {at} may come in time.",
  "guessed-version":
    "Only if the version of {container} is {version}. No package.json gives it; `{key}.version` in the config does.",
};

/** With the causes of a missing provider, in whole sentences. */
export const ON_DEMAND_PHRASES = {
  ...DOUBTS,
  "registered-later": "`{token}` is registered at {at}, but only after it is asked for.",
  "registered-elsewhere": "`{token}` is registered at {at}, in another container than the one that is asked.",
  "registration-removed": "`{token}` is registered at {at}, but the registration is removed before it is asked for.",
  "registration-not-run": "`{token}` is registered at {at}, but start-up never runs that code.",
  "file-not-imported": "`{token}` is registered at {at}, but start-up never imports that file.",
  "parameter-is-no-class":
    "The type of the parameter `{name}` is no class, so at run time nothing says what to inject.",
  "decorator-missing": "`{token}`, at {at}, has no `@{decorator}()`.",
};

export const onDemand = caveatMaker<keyof typeof ON_DEMAND_PHRASES>();
