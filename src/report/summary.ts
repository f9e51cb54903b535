import { plural } from "../base/phrases.js";
import type { Report } from "./report.js";

/** Such as "1 error, 0 warnings, 2 resolvable cycles". */
export function findingCounts({ summary: { errors, warnings, infos }, findings }: Report): string {
  const resolvable = findings.filter(({ rule, severity }) => rule === "resolvable-cycle" && severity === "info").length;
  const counts = [plural(errors, "error"), plural(warnings, "warning"), plural(resolvable, "resolvable cycle")];
  if (infos > resolvable) counts.push(plural(infos - resolvable, "hint"));
  return counts.join(", ");
}

/** Such as "in 9 components (20 injections, 0 not resolved); 1 suppressed". */
export function extentOf({ summary: { components, injections, unresolved, suppressed, baselined } }: Report): string {
  const hidden = [suppressed > 0 && `${suppressed} suppressed`, baselined > 0 && `${baselined} baselined`].filter(
    Boolean,
  );
  const extent = `in ${plural(components, "component")} (${plural(injections, "injection")}, ${unresolved} not resolved)`;
  return hidden.length > 0 ? `${extent}; ${hidden.join(", ")}` : extent;
}
