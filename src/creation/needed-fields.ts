import type { Program } from "../interpreter/program.js";
import { findMember } from "../interpreter/values/classes.js";
import { is, unknown, type ClassValue, type Entry, type UnknownValue } from "../interpreter/values/value.js";
import type { MemberUse } from "./observation.js";
import { INJECTED } from "./replay.js";

/** A field that a member needs. `throws` says that the member surely throws while the field is undefined. */
export interface NeededField {
  name: string;
  throws: boolean;
}

/** The fields that a use of an object reads, found by replaying it on an instance that has only those that earlier uses set. */
export function fieldsNeededBy(
  program: Program,
  owner: ClassValue,
  use: MemberUse,
  setSoFar = new Map<string, Entry>(),
): NeededField[] {
  const needed = new Map<string, NeededField>();
  // A decorator may put another function in a method's place.
  const mayBeReplaced = !!findMember(owner, ({ name }) => name === use.member)?.member.decorators;
  const onMissing = (name: string): UnknownValue => {
    if (program.control.isAfterAwait || !isField(owner, name)) return INJECTED;
    const field = needed.get(name) ?? { name, throws: false };
    needed.set(name, field);
    const touch = (isOptional: boolean): UnknownValue => {
      field.throws ||=
        !(use.assumption ?? program.assumption) && !program.control.isErrorCaught && !mayBeReplaced && !isOptional;
      return INJECTED;
    };
    return {
      ...INJECTED,
      onMember: (_key, _site, isOptional) => touch(isOptional),
      onCall: () => touch(false),
    };
  };
  const instance = { ...program.emptyInstance(owner), properties: setSoFar, onMissing };
  const member = program.member(instance, use.member, use.site);
  if (use.args)
    program.call(
      member,
      use.args.map(() => unknown("it is an argument")),
      use.site,
      instance,
    );
  else if (use.isDereferenced && is(member, "unknown")) member.onMember?.("", use.site, false);
  return [...needed.values()];
}

function isField(owner: ClassValue, name: string): boolean {
  return !!findMember(owner, ({ role, name: own, value }) =>
    role === "constructor" && value?.kind === "function"
      ? value.parameters.some(({ isField: declares, target }) => declares && target === name)
      : role === "field" && own === name,
  );
}
