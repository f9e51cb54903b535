import { groupBy } from "../../../base/collections.js";
import { siteKey, type Site } from "../../../base/site.js";
import type { Program } from "../../../interpreter/index.js";

/** Whether the current code is in a function that was handed to a package, which may call it many times. */
export function isInPackageCallback({ assumption }: Program): boolean {
  return assumption?.kind === "handed-callback";
}

/** The child containers that are made many times: again at one place, or in code that runs for each request. */
export function repeatedAmong<Child extends { site?: Site }>(
  children: Child[],
  isPerRequest: (child: Child) => boolean,
): Set<Child> {
  const places = groupBy(children, ({ site }) => site && siteKey(site));
  return new Set([...places.values()].flatMap((all) => (all.length > 1 ? all : all.filter(isPerRequest))));
}
