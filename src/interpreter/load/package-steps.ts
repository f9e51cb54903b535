import { construct } from "../evaluate/construction.js";
import { applyDecorator } from "../evaluate/decorators.js";
import { memberOf } from "../evaluate/members.js";
import type { InterpreterState } from "../evaluate/state.js";
import type { PackageSteps } from "./installed-code.js";
import { loadFile } from "./load-file.js";
import { requiredValue } from "./required-value.js";

/** A package's files go through the same loader as the user's, as if nothing had led to them. */
export function packageSteps(state: InterpreterState): PackageSteps {
  return {
    load: (origin) => {
      const file = state.fileOf(state.sources.installed.entryOf(origin)!);
      const { unescapedInstances, depth } = state;
      Object.assign(state, { unescapedInstances: undefined, depth: 0 });
      state.inFreshContext(() => state.tasks.complete(() => void loadFile(state, file), true));
      Object.assign(state, { unescapedInstances, depth });
      return requiredValue(state, file, "require");
    },
    member: (holder, key, site) => memberOf(state, holder, key, { site }),
    construct: (callee, { args = [] }, site) => construct(state, callee, args, site),
    decorate: (decorator, target, site) => void applyDecorator(state, decorator, target, site),
  };
}
