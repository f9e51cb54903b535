import { lineageOf } from "../../interpreter/values/classes.js";
import { is, type ClassValue } from "../../interpreter/values/value.js";
import { plainTarget, type Target } from "./bindings.js";
import { meantTarget } from "./identifiers.js";
import { metadataOf } from "./injection-points.js";
import { matchesOf, type Origin } from "./matching.js";
import { leadsToContainer, mayKeepContext, namesContainer, namesInjection, wordsOfMembers } from "./reach.js";
import type { Registry } from "./registry.js";

/** How many aliases in a row are followed. */
const MOST_HOPS = 3;

/** Whether running some members of a class may end in a look-up. `depth` is how many injected objects are looked into. */
export function mayLookUp(
  registry: Registry,
  owner: ClassValue,
  members: string[],
  origin: Origin,
  depth = 1,
): boolean {
  if (members.length === 0) return false;
  const { all, code } = wordsOfMembers(owner, members);
  if (registry.lazyPropertiesOf(owner).some(({ member }) => all.has(member))) return true;
  if (code.some(([node, scope]) => namesContainer(registry, node, scope))) return true;
  const isWayIn = (target: Target, hops = MOST_HOPS): boolean =>
    matchesOf(registry, origin, target).some(({ binding: { source } }) => {
      if (source?.kind === "alias") return hops > 0 && isWayIn(plainTarget(source.value), hops - 1);
      if (source?.kind === "constant") return leadsToContainer(registry, source.value);
      if (source?.kind !== "class") return source?.kind === "factory" || mayKeepContext(source?.value);
      const { value } = source;
      return (
        depth > 0 && is(value, "class") && mayLookUp(registry, value, membersCalled(value, all), origin, depth - 1)
      );
    });
  return metadataOf(owner, origin.container.version).points.some(
    ({ member = "", target }) => namesInjection(all, owner, member) && isWayIn(meantTarget(registry.program, target)),
  );
}

function membersCalled(owner: ClassValue, words: Set<string>): string[] {
  const members = lineageOf(owner).flatMap(({ syntax }) => syntax.members);
  return members
    .filter((each) => each.role !== "constructor" && !each.private && words.has(each.name))
    .map(({ name }) => name);
}
