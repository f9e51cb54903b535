import type { Site } from "../base/site.js";
import type { Edge } from "../wiring/model.js";
import { mentionsOf } from "../creation/usage.js";
import { findMember } from "../interpreter/values/classes.js";
import type { ClassValue } from "../interpreter/values/value.js";
import type { Link } from "./links.js";

/** A place where one side of a link uses the other. */
export interface LinkUse {
  /** The component that makes the use, and the component that it uses. */
  by: string;
  of: string;
  /** Undefined where the whole object is used, or where the member is not known. */
  member?: string;
  method?: string;
  site: Site;
}

export function usesAcross({ served }: Link): LinkUse[] {
  return served.flatMap((edge) => {
    const parties = { by: edge.from.name, of: edge.to.name };
    const owner = edge.from.class;
    const names = heldAs(edge);
    if (!owner || names.length === 0) return [{ ...parties, site: edge.site }];
    const mentions = mentionsOf(owner, names);
    const mayBeUsedOutside = mentions.length === 0 && names.some((name) => isPublicField(owner, name));
    return mayBeUsedOutside
      ? [{ ...parties, site: edge.site }]
      : mentions.map((mention) => ({ ...parties, ...mention }));
  });
}

/** The parameter and the fields that hold an injected object. */
function heldAs({ via, member, assigns = [] }: Edge): string[] {
  const isMember = via === "constructor" || via === "field" || via === "setter";
  return isMember && member !== undefined ? [...new Set([member, ...assigns])] : [];
}

function isPublicField(owner: ClassValue, name: string): boolean {
  const field = findMember(owner, (member) => member.name === name && member.role === "field")?.member;
  return !!field && !field.private;
}
