import type { JudgedContext } from "../analysis/analyse.js";
import type { BasisGap } from "../analysis/basis.js";
import { uniqueBy } from "../base/collections.js";
import { plural } from "../base/phrases.js";
import type { Caution, Summary } from "./report.js";

const NAME_THE_ENTRY = "Name the file that starts the application with --entry, or with `entries` in the config.";
const WITHOUT_START =
  "so a pass says little: a cycle that would stop the application may be only a warning, or be missed.";

/** Says in plain words why a pass means little, and what to do about it. */
export function cautionsOf(
  contexts: JudgedContext[],
  { injections, unresolved }: Summary,
  baseFailure?: string,
): Caution[] {
  const cautions = contexts.flatMap(({ application, basis }) =>
    basis.gaps.map((gap): Caution => ({ kind: gap.kind, message: describeGap(gap, application.wording.title) })),
  );
  if (unresolved > injections / 2 && contexts.length > 0) {
    cautions.push({
      kind: "wiring-not-followed",
      message: `Much of the wiring was not followed (${plural(unresolved, "place")}, against ${plural(injections, "injection")}), so a pass says little: a cycle through those places is not seen. --verbose lists them, and --strict fails on them.`,
    });
  }
  if (contexts.some(({ basis }) => basis.packages?.isPlugAndPlay)) {
    cautions.push({
      kind: "packages-not-read",
      message:
        "Packages were not read, since Yarn's Plug'n'Play keeps them in archives, so a fault that involves a package without a model may be only a warning, or be missed. With `nodeLinker: node-modules` they are read.",
    });
  }
  if (baseFailure !== undefined)
    cautions.push({
      kind: "base-not-checked",
      message: `All findings count as new, since the base could not be checked: ${baseFailure}`,
    });
  return uniqueBy(cautions, ({ message }) => message);
}

function describeGap(gap: BasisGap, title: string): string {
  switch (gap.kind) {
    case "no-entry-point":
      return gap.areEntriesNamed
        ? `No entry point that you named was seen to start ${title}, ${WITHOUT_START} Name the file that creates the container, or one that exports a function which does.`
        : `No entry point was found that starts ${title}, ${WITHOUT_START} ${NAME_THE_ENTRY}`;
    case "not-started":
      return `No entry point was seen to start ${gap.count} of the ${gap.total} components of ${title}, so a pass says little about those: a fatal cycle among them is only a warning. ${NAME_THE_ENTRY}`;
    case "classes-not-followed":
      return `${gap.count} of the ${gap.total} classes with decorators of ${title} were not seen to be registered, so a pass says little: a cycle through them is not seen. Check the folder that registers them, or name the entry point with --entry.`;
    case "unknown-package": {
      const classes = gap.count === 1 ? "1 class was" : `${gap.count} classes were`;
      const origin = `\`@${gap.decorator}\` comes from \`${gap.package}\`, which is not a container that di-cycles knows`;
      const effect = gap.isJudged
        ? `judged by the rules of ${title}, which that package may not follow`
        : "not checked";
      return `${origin}, so ${classes} ${effect}. Say which container it is, or behaves like, with \`containerPackages\` in the config.`;
    }
  }
}
