import type { Harm } from "../../../base/caveat.js";
import type { Construction } from "../../../creation/observation.js";
import { thisUses, type ThisUses } from "../../../creation/this-uses.js";
import type { Expression, FunctionSyntax } from "../../../facts/syntax.js";
import { walk } from "../../../facts/walk.js";
import { findMember, functionOf, lineageOf, siteInClass, type ClassValue } from "../../../interpreter/index.js";
import { caveat } from "../phrases.js";

/** These call their callback before they return, while the original object is still the only one. */
const CALLS_AT_ONCE = /^(?:forEach|map|flatMap|filter|reduce|some|every|find|findIndex|sort|from)$/;

/**
 * NestJS builds a provider that holds a `forwardRef` and then copies it onto its placeholder with `Object.assign`.
 * This lists what that breaks: `#private` members, a returned proxy, and state shared with the discarded `this`.
 */
export function lossesOfCopy(owner: ClassValue, construction: Construction, injectedFields: string[]): Harm[] {
  const onOriginal = usesOfOriginal(owner, construction);
  const hasPrivateName = findMember(owner, ({ name }) => name.startsWith("#"));
  // Most classes have nothing to lose, and then their methods need not be read.
  const isAtRisk = hasPrivateName ?? onOriginal.reads.size + onOriginal.writes.size + construction.lateWrites.size > 0;
  const onCopy = isAtRisk ? usesOfCopy(owner, onOriginal) : merge([]);
  const losses: Harm[] = [];
  if (construction.result !== construction.instance) {
    const found = findMember(owner, ({ role }) => role === "constructor");
    losses.push(caveat("lost-return-value", found ? siteInClass(found.owner, found.member) : owner.site));
  }
  for (const [name, site] of onCopy.reads) {
    const isInstanceMember = findMember(owner, (member) => member.name === name && !member.static);
    if (name.startsWith("#") && isInstanceMember) losses.push(caveat("lost-private-member", site, { name }));
  }
  for (const [name, site] of [...onOriginal.writes, ...construction.lateWrites]) {
    const isSeenOnCopy = onCopy.reads.has(name) || !findMember(owner, (member) => member.name === name)?.member.private;
    if (isSeenOnCopy) losses.push(caveat("write-to-original", site, { name }));
  }
  for (const [name, site] of onOriginal.reads) {
    const isSetOnCopy = onCopy.writes.has(name) || injectedFields.includes(name);
    if (isSetOnCopy) losses.push(caveat("read-from-original", site, { name }));
  }
  return losses;
}

function merge(all: ThisUses[]): ThisUses {
  return {
    reads: new Map(all.flatMap(({ reads }) => [...reads])),
    writes: new Map(all.flatMap(({ writes }) => [...writes])),
  };
}

/** The fields used by the closures and bound methods that outlive the constructor. */
function usesOfOriginal(owner: ClassValue, { closures }: Construction): ThisUses {
  const finished = new Set<Expression>();
  const bound: ThisUses[] = [];
  for (const each of lineageOf(owner)) {
    for (const { role, value } of each.syntax.members) {
      if (!value || (closures.length === 0 && role !== "constructor" && role !== "field")) continue;
      walk(value, each.site.file, (node) => {
        if (node.kind !== "call" || node.callee.kind !== "member" || typeof node.callee.key !== "string") return true;
        if (CALLS_AT_ONCE.test(node.callee.key)) for (const argument of node.args) finished.add(argument);
        const isBound =
          node.callee.key === "bind" && node.args[0]?.kind === "this" && (role === "constructor" || role === "field");
        if (isBound) bound.push(thisUses(owner, wrapped(node.callee.object, node.at), each.site.file));
        return true;
      });
    }
  }
  const kept = closures.filter(({ syntax }) => !finished.has(syntax));
  return merge([...bound, ...kept.map(({ syntax, scope }) => thisUses(owner, syntax, scope.file.source.path))]);
}

function wrapped(body: Expression, at: FunctionSyntax["at"]): FunctionSyntax {
  return { kind: "function", parameters: [], body, at };
}

/**
 * The fields used by methods that run on the copy. Methods called from the constructor or its closures run on the
 * original, and are left out.
 */
function usesOfCopy(owner: ClassValue, onOriginal: ThisUses): ThisUses {
  const methods = lineageOf(owner).flatMap((each) =>
    each.syntax.members.flatMap((member) => {
      const syntax = member.static || member.role === "field" ? undefined : functionOf(member);
      return syntax ? [{ member, uses: thisUses(owner, syntax, each.site.file) }] : [];
    }),
  );
  const ofConstructor = merge(methods.filter(({ member }) => member.role === "constructor").map(({ uses }) => uses));
  const exposed = methods.filter(
    ({ member }) => member.role !== "constructor" && (!member.private || member.decorators),
  );
  const isOnlyOnCopy = (name: string): boolean => !ofConstructor.reads.has(name) && !onOriginal.reads.has(name);
  const writers = exposed.filter(({ member }) => isOnlyOnCopy(member.name));
  return { reads: merge(exposed.map(({ uses }) => uses)).reads, writes: merge(writers.map(({ uses }) => uses)).writes };
}
