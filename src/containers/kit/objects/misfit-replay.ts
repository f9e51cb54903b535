import type { Site } from "../../../base/site.js";
import { CreationReplay, INJECTED } from "../../../creation/replay.js";
import { mayLeave, statementsOf } from "../../../facts/function-body.js";
import type { Expression } from "../../../facts/syntax.js";
import { walk } from "../../../facts/walk.js";
import {
  findMember,
  foreignBaseOf,
  is,
  lineageOf,
  type ClassValue,
  type FunctionValue,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import type { UninjectedParameter } from "../../../wiring/wrong-objects.js";
import { constructorCallee, type Misfit } from "./misfits.js";

/** Whether an instance surely has no such member: no code of its class names the member, or hands the instance on. */
function lacksMember(program: Program, owner: ClassValue, key: string): boolean {
  const mayAdd = ({ syntax, site: { file }, opaqueDecorators }: ClassValue): boolean =>
    opaqueDecorators.length > 0 ||
    syntax.members.some(({ name, role, value }) => {
      if (name === key) return true;
      if (!value) return false;
      const isParameter = value.kind === "function" && value.parameters.some(({ target }) => target === key);
      const mayReturn = role === "constructor" && value.kind === "function" && mayLeave(statementsOf(value, file));
      return isParameter || mayReturn || mayTouch(value, file, key);
    });
  if (key in Object.prototype || foreignBaseOf(owner) !== undefined || lineageOf(owner).some(mayAdd)) return false;
  // A mixin may have put it on the prototype.
  return is(program.member(program.emptyInstance(owner), key, owner.site), "unknown");
}

/** Whether some code uses that member of `this`, a computed member, or `this` as a whole. */
function mayTouch(code: Expression, file: string, key: string): boolean {
  let touches = false;
  walk(code, file, (node) => {
    if (node.kind === "member" && node.object.kind === "this" && typeof node.key === "string" && node.key !== key)
      return false;
    touches ||= node.kind === "this";
    return !touches;
  });
  return touches;
}

/** The container's next steps with an object that it has made. */
export interface FollowUp {
  /** The methods that it calls and waits for. */
  hooks?: string[];
  /** Set if it waits for the promise of a factory. */
  awaits?: "surely";
  /** The container calls the function that a factory gives, and waits for the result. */
  callsResult?: boolean;
}

/**
 * Replays a creation in which each misfit is undefined, or lacks what its wrong object lacks, and then what follows.
 * Gives the first misfit that is surely read from, which throws, or else the first that asks for a class.
 */
export function worstOf(
  program: Program,
  made: ClassValue | FunctionValue,
  misfits: Misfit[],
  { hooks = [], awaits, callsResult }: FollowUp,
): Pick<UninjectedParameter, "name" | "site" | "gets" | "throwsAt" | "takesPlainValues"> {
  const replay = new CreationReplay<Value>(program);
  let first: (Misfit & { throwsAt: Site }) | undefined;
  const undefinedIn = (misfit: Misfit): Value => {
    const use = (site: Site, isOptional?: boolean): Value => {
      if (!isOptional && replay.surelyStopsAt(site)) first ??= { ...misfit, throwsAt: site };
      return INJECTED;
    };
    return {
      ...INJECTED,
      onMember: (_key, site, isOptional) => use(site, isOptional),
      onCall: (_args, site, isOptional) => use(site, isOptional),
    };
  };
  const wrongObjectIn = (misfit: Misfit, given: ClassValue): Value => ({
    ...INJECTED,
    onMember: (key) => (lacksMember(program, given, key) ? undefinedIn(misfit) : INJECTED),
  });
  const { parameters } = (is(made, "class") ? constructorCallee(made)! : made).syntax;
  const args = parameters.map((_, index) => {
    const misfit = misfits.find((each) => each.index === index);
    if (misfit?.givenClass) return wrongObjectIn(misfit, misfit.givenClass);
    return misfit && misfit.gets === undefined ? undefinedIn(misfit) : INJECTED;
  });
  const site = misfits[0]!.site;
  replay.observe(made, () => {
    if (!is(made, "class")) {
      const result = replay.run({ stage: "construct", name: "factory", awaits }, made, args, site);
      if (callsResult) replay.run({ stage: "initialize", name: "factory", awaits: "surely" }, result, [], site);
      return result;
    }
    const { instance } = replay.construct(made, args);
    // The container fills a decorated field before it calls a hook.
    for (const { role, name, decorators } of lineageOf(made).flatMap(({ syntax }) => syntax.members))
      if (role === "field" && decorators) instance.properties.set(name, { value: INJECTED, site });
    for (const name of hooks) {
      // A decorator may put another function in a method's place.
      const hook = findMember(made, (member) => member.name === name)?.member;
      if (hook && !hook.decorators)
        replay.runMethod({ stage: "initialize", name, awaits: "surely" }, instance, [], site);
    }
    return instance;
  });
  const { name, site: at, gets } = first ?? misfits.find(({ hasClassType }) => hasClassType) ?? misfits[0]!;
  const takesPlainValues = misfits.some(({ index }) => parameters[index]?.type?.kind === "other-type");
  return { name, site: at, gets, throwsAt: first?.throwsAt, takesPlainValues };
}
