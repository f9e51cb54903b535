import { isInstalled } from "../../../base/installed-paths.js";
import type { Value } from "../../../interpreter/index.js";
import { is } from "../../../interpreter/index.js";
import type { Framework, InternalsPolicy } from "../../kit/index.js";
import { isDeclared } from "./partial-declarations.js";

export const ANGULAR_FRAMEWORK: Framework = {
  own: /^@angular\/(?!material|cdk|aria|service-worker|fire|google-maps|youtube-player|flex-layout)|^@ngrx\/signals/,
  marks: /^@angular\/|fesm\d+/,
};

/** As with a model, a package's service is a component if the user injects it and it leads back to the user's code. */
export const ANGULAR_INTERNALS: InternalsPolicy = {
  keeps: (_, { isInjectedByUser, leadsToUser }) => isInjectedByUser && leadsToUser,
};

/** The static members by which View Engine, or a full compilation, defines a class. */
const OTHER_DEFINITIONS = ["decorators", "ngInjectableDef", "ɵprov", "ɵmod", "ɵinj", "ɵfac"];

/** Whether a package's class is defined for Angular in a form that is not read. */
export function hasUnreadDefinition(owner: Value): boolean {
  if (!is(owner, "class") || !isInstalled(owner.site.file) || isDeclared(owner)) return false;
  return OTHER_DEFINITIONS.some((key) => owner.properties.has(key));
}
