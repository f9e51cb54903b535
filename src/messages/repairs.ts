import type { RuleName } from "../rules/finding.js";
import type { Repair } from "../wiring/wrong-objects.js";

/** Ends the advice on a warning that has an evident edit, since a plain `--fix` takes on only errors. */
export function fixNote(repair: Repair[] | undefined, rule: RuleName): string {
  return repair ? `. \`--fix --fix-type ${rule}\` tries this edit` : "";
}
