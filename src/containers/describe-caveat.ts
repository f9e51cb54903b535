import { SHARED_PHRASES } from "../base/assumptions.js";
import type { Caveat } from "../base/caveat.js";
import { containers } from "./list.js";
import { MISSING_PHRASES } from "./kit/missing/phrases.js";
import { ON_DEMAND_PHRASES } from "./kit/on-demand/phrases.js";

const PHRASES = new Map(
  [SHARED_PHRASES, MISSING_PHRASES, ON_DEMAND_PHRASES, ...containers.map(({ phrases = {} }) => phrases)].flatMap(
    Object.entries<string>,
  ),
);

/** The one place where an assumption, a harm or a cause becomes English. `display` gives a path as reports show it. */
export function describeCaveat({ kind, data, site }: Caveat, display: (path: string) => string = String): string {
  const words: Caveat["data"] = { ...data, at: site ? `${display(site.file)}:${site.line}` : "an unknown place" };
  return (PHRASES.get(kind) ?? kind).replace(/\{(\w+)\}/g, (_, name: string) => words[name] ?? "");
}
