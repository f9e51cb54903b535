import { siteIn, type Site } from "../base/site.js";
import type { ClassMemberSyntax, Expression } from "../facts/syntax.js";
import { walk } from "../facts/walk.js";
import { lineageOf } from "../interpreter/values/classes.js";
import type { ClassValue } from "../interpreter/values/value.js";
import { namedByConstructors } from "./this-uses.js";

/** A place where a class names one of its injections. */
interface MemberMention {
  /** The member of the injected object that is named. Undefined where the whole object is used or handed on. */
  member?: string;
  /** The method that holds the place, or "constructor". */
  method: string;
  site: Site;
}

/** How a class uses one of its injections. */
export interface Usage {
  /** The members of the injected object that it names. */
  members: string[];
  /** The methods that name any of them, in the order of the source. */
  usedIn: string[];
  isUsedInConstructor: boolean;
}

/** `name` is that of the field or constructor parameter that holds the injection. */
export function usageOf(owner: ClassValue, name: string): Usage {
  const mentions = mentionsOf(owner, [name]).filter(({ member }) => member !== undefined);
  const usedIn = [...new Set(mentions.map(({ method }) => method))];
  const duringConstruction = namedByConstructors(owner);
  const isUsedInConstructor = usedIn.some((user) => user === "constructor" || duringConstruction.has(user));
  return { members: [...new Set(mentions.map(({ member }) => member!))], usedIn, isUsedInConstructor };
}

/** Every place in a class and its base classes that names one of these fields or parameters. */
export function mentionsOf(owner: ClassValue, names: string[]): MemberMention[] {
  return lineageOf(owner).flatMap(({ syntax, site }) =>
    syntax.members.flatMap((member) => mentionsIn(member, names, site.file)),
  );
}

function mentionsIn({ role, name: ownName, value }: ClassMemberSyntax, names: string[], file: string): MemberMention[] {
  const method = role === "field" && value?.kind !== "function" ? "constructor" : ownName;
  const isInjected = (node: Expression): boolean =>
    (node.kind === "member" && node.object.kind === "this" && names.includes(node.key as string)) ||
    (node.kind === "name" && names.includes(node.name) && role === "constructor");
  const mentions: MemberMention[] = [];
  if (!value) return mentions;
  walk(value, file, (node) => {
    // `this.orders = orders` is part of the injection.
    if (node.kind === "assign" && isInjected(node.target) && isInjected(node.value)) return false;
    if (node.kind === "member" && typeof node.key === "string" && isInjected(node.object)) {
      mentions.push({ member: node.key, method, site: siteIn(file, node.at) });
      return false;
    }
    const isWhole = (node.kind === "member" || node.kind === "name") && isInjected(node);
    const isDestructured =
      node.kind === "declare" &&
      node.value?.kind === "this" &&
      typeof node.target === "object" &&
      node.target.elements.some(({ key }) => typeof key !== "string" || names.includes(key));
    if (isWhole || isDestructured) mentions.push({ method, site: siteIn(file, node.at) });
    return true;
  });
  return mentions;
}
