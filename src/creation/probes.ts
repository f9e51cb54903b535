import type { Site } from "../base/site.js";
import { emptyInstance } from "../interpreter/evaluate/construction.js";
import type { InterpreterState } from "../interpreter/evaluate/state.js";
import type { Program } from "../interpreter/program.js";
import { findMember } from "../interpreter/values/classes.js";
import type { Assumption } from "../base/statement.js";
import { unknown, type ClassValue, type Entry, type UnknownValue } from "../interpreter/values/value.js";

/** Code did something with an injected object. */
export interface MemberUse {
  member: string;
  /** Set if the member was called. */
  args?: Entry[];
  site: Site;
  /** Set if the use happens only under a condition. */
  assumption?: Assumption;
  /** Whether it surely happens, with nothing there to catch an exception. */
  isCertain: boolean;
}

const INJECTED = "it is an injected object";

function isCertain(state: InterpreterState): boolean {
  return !state.assumption && !state.isErrorCaught;
}

/** A stand-in for an injected object. It adds to `uses` what is done with it before any `await`. */
export function probe(state: InterpreterState, uses: MemberUse[]): UnknownValue {
  return {
    ...unknown(INJECTED),
    onMember: (member, site) => {
      if (state.isAfterAwait) return unknown(INJECTED);
      const use: MemberUse = { member, site, assumption: state.assumption, isCertain: isCertain(state) };
      uses.push(use);
      const onCall = (args: Entry[]): UnknownValue => {
        use.args = args;
        return unknown(INJECTED);
      };
      return { ...unknown(INJECTED), onCall };
    },
  };
}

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
  const { state } = program;
  const needed = new Map<string, NeededField>();
  // A decorator may put another function in a method's place.
  const mayBeReplaced = !!findMember(owner, ({ name }) => name === use.member)?.member.decorators;
  const onMissing = (name: string): UnknownValue => {
    if (state.isAfterAwait || !isField(owner, name)) return unknown(INJECTED);
    const field = needed.get(name) ?? { name, throws: false };
    needed.set(name, field);
    const touch = (isOptional: boolean): UnknownValue => {
      field.throws ||= use.isCertain && !mayBeReplaced && isCertain(state) && !isOptional;
      return unknown(INJECTED);
    };
    return {
      ...unknown(INJECTED),
      onMember: (_key, _site, isOptional) => touch(isOptional),
      onCall: () => touch(false),
    };
  };
  const instance = { ...emptyInstance(state, owner), properties: setSoFar, onMissing };
  const member = program.member(instance, use.member, use.site);
  if (use.args)
    program.call(
      member,
      use.args.map(() => unknown("it is an argument")),
      use.site,
      instance,
    );
  return [...needed.values()];
}

function isField(owner: ClassValue, name: string): boolean {
  return !!findMember(owner, ({ role, name: own, value }) =>
    role === "constructor" && value?.kind === "function"
      ? value.parameters.some(({ isField: declares, target }) => declares && target === name)
      : role === "field" && own === name,
  );
}
