import { basename, dirname } from "node:path";
import { quote } from "../base/phrases.js";
import type { Cause } from "../triage/causes/find-causes.js";
import { wordsOf } from "./finding.js";

/** One line, which holds no count, since `--quiet` may leave some of the findings out. */
export function describeCause({ details, findings: [first] }: Cause): string {
  switch (details.kind) {
    case "list": {
      const { action, name, list, module } = details.edit;
      const verb = action === "add" ? "is missing from" : "does not belong in";
      return `${quote(name)} ${verb} the ${quote(list)} of ${quote(module)}`;
    }
    case "package-import":
      return `${quote(details.module)} lacks an import of ${quote(details.holder)}`;
    case "token":
      return `${quote(details.token)} has no provider in the places that ask for it`;
    case "misplaced":
      if (details.from)
        return `${quote(details.name)} has moved from ${quote(details.from)} to ${quote(details.module)}`;
      return `${quote(details.name)} is listed in ${quote(details.module)}, apart from what it needs and from what needs it`;
    case "import": {
      const { step, isBarrel } = details;
      return `${nameOf(step.from)} imports ${isBarrel ? "the barrel " : ""}${nameOf(step.to)}, whose imports lead back to it`;
    }
    case "way-in":
      return `A changed import of ${nameOf(details.step.to)} in ${nameOf(details.step.from)} leads into a ring of imports`;
    case "new-step": {
      const { from, to, via } = details.step;
      return `${quote(from)} ${via === "import" ? "imports" : "depends on"} ${quote(to)} in a line that this change wrote`;
    }
    case "request-scope":
      return `${quote(details.name)} is request-scoped, and so is all that injects it`;
    case "testing-module":
      return "A testing module lacks several providers";
    case "fault":
      return wordsOf(first).message;
  }
}

/** The cause's own place gives the whole path. */
function nameOf(file: string): string {
  const name = basename(file);
  return name.startsWith("index.") ? `${basename(dirname(file))}/${name}` : name;
}
