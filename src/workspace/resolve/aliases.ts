import { objectAt, stringsIn } from "../json.js";
import { withForwardSlashes } from "../workspace.js";

/** One entry of tsconfig's `paths`. With no `*` in its pattern it has no suffix. */
export interface Alias {
  prefix: string;
  suffix?: string;
  targets: string[];
}

export function aliasesIn(paths: unknown): Alias[] {
  return Object.entries(objectAt(paths)).map(([pattern, targets]) => {
    const [prefix = "", suffix] = pattern.split("*");
    return { prefix, suffix, targets: stringsIn(targets).map(withForwardSlashes) };
  });
}

/** The paths that the aliases give for a specifier. An exact pattern wins, then the longest prefix. */
export function applyAliases(aliases: Alias[], specifier: string): { targets: string[]; isCatchAll: boolean } {
  const rank = ({ prefix, suffix }: Alias): number => (suffix === undefined ? Infinity : prefix.length);
  const matching = aliases.filter(({ prefix, suffix }) =>
    suffix === undefined ? prefix === specifier : specifier.startsWith(prefix) && specifier.endsWith(suffix),
  );
  if (matching.length === 0) return { targets: [], isCatchAll: false };
  const { prefix, suffix = "", targets } = matching.reduce((best, each) => (rank(each) > rank(best) ? each : best));
  const matched = specifier.slice(prefix.length, specifier.length - suffix.length);
  return { targets: targets.map((target) => target.replace("*", () => matched)), isCatchAll: matched === specifier };
}
