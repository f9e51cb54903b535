import type { Site } from "../../../base/site.js";
import { accessesIn, isThis } from "../../../creation/member-accesses.js";
import { CreationReplay, INJECTED } from "../../../creation/replay.js";
import { mayLeave, statementsOf } from "../../../facts/function-body.js";
import { namesIn } from "../../../facts/function-names.js";
import type { Expression, FunctionSyntax, ParameterSyntax } from "../../../facts/syntax.js";
import { typeNameOf } from "../../../facts/type-name.js";
import { walk } from "../../../facts/walk.js";
import {
  constructorOf,
  findMember,
  foreignBaseOf,
  functionOf,
  identityOf,
  intendedValue,
  is,
  isUnreadable,
  lineageOf,
  nameOf,
  NO_CLASS,
  parameterName,
  type ClassValue,
  type Entry,
  type FunctionValue,
  type Program,
  type Scope,
  type Value,
} from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import type { Named, Repair, UninjectedParameter } from "../../../wiring/wrong-objects.js";

/** A function that the container calls with arguments by position. */
export interface Callee {
  syntax: FunctionSyntax;
  scope: Scope;
  /** For a constructor: the class that declares it. */
  owner?: ClassValue;
}

/** The value that the container passes at one position. */
export interface Argument {
  token: Value;
  /** The class of the object, where that is known and is not the token. */
  class?: ClassValue;
}

/** A parameter that gets `undefined`, or what another should get. */
type Misfit = Pick<UninjectedParameter, "name" | "site" | "gets"> & {
  index: number;
  hasClassType: boolean;
  /** The class of the object that it gets in place of its own. */
  givenClass?: ClassValue;
};

/** The constructor that `new` runs, if it is the user's own. */
export function constructorCallee(start: ClassValue): Required<Callee> | undefined {
  const owner = lineageOf(start).find((each) => constructorOf(each));
  const syntax = owner && functionOf(constructorOf(owner));
  return owner && syntax && { syntax, scope: owner.scope, owner };
}

/** The required parameters that are used, and get nothing or an argument that belongs to another. */
function misfitsOf(program: Program, callee: Callee, args: Argument[]): Misfit[] {
  const { syntax, scope } = callee;
  const { parameters } = syntax;
  if (parameters.length === 0 || (args.length >= parameters.length && args.length < 2 && !callee.owner)) return [];
  const types = parameters.map((parameter) => classTypeOf(program, parameter, scope));
  const isMisplaced = (index: number): boolean => {
    const [type, given] = [types[index], args[index]!];
    if (type === undefined || mayFit(given, type)) return false;
    const isClass = is(given.token, "class") || !!given.class;
    const belongsElsewhere = types.some((other) => other !== undefined && isSame(given.token, other));
    const meant = args.findIndex(({ token }) => isSame(token, type));
    // A token says nothing of its value, unless the parameter beside the entry that was meant cannot take that entry.
    const isSwapped = meant >= 0 && (isClass || parameters[meant]?.type?.kind === "other-type");
    return belongsElsewhere || isSwapped || (isClass && !!callee.owner && is(type, "class"));
  };
  return parameters.flatMap((parameter, index) => {
    const given = args[index];
    if (parameter.rest || (given ? !isMisplaced(index) : mayBeLeftOut(parameter))) return [];
    if (!isUsed(callee, parameter)) return [];
    const site = scope.site(parameter.at);
    return {
      index,
      name: parameterName(parameter, index),
      site,
      gets: given && nameOf(given.token),
      hasClassType: types[index] !== undefined,
      givenClass: given?.class,
    };
  });
}

function mayBeLeftOut({ fallback, optional, type }: ParameterSyntax): boolean {
  return !!fallback || !!optional || type?.kind === "nullable-type";
}

/** The class, of the user's or of a package's, that a parameter's type names. */
function classTypeOf(program: Program, { type }: ParameterSyntax, scope: Scope): Value {
  if (type?.kind !== "type-reference" || type.name.length > 1) return undefined;
  const value = intendedValue(program.peek(type.name[0]!, scope));
  return is(value, "class") || (is(value, "external") && value !== NO_CLASS) ? value : undefined;
}

function isSame(a: Value, b: Value): boolean {
  return identityOf(a) === identityOf(b);
}

/** Classes fit if either extends or implements the other. */
function mayFit({ token, class: built }: Argument, type: Value): boolean {
  const descendsFrom = (heir: Value, base: Value): boolean =>
    is(heir, "class") &&
    lineageOf(heir).some(
      (each) => each === base || each.syntax.supertypes.some((supertype) => typeNameOf(supertype) === nameOf(base)),
    );
  return [token, built].some((each) => isSame(each, type) || descendsFrom(each, type) || descendsFrom(type, each));
}

function isUsed({ syntax, scope, owner }: Callee, { target, isField }: ParameterSyntax): boolean {
  if (typeof target !== "string") return true;
  const { path } = scope.file.source;
  if (namesIn({ ...syntax, parameters: [] }, path).free.has(target)) return true;
  // Any code may read a field that the class itself does not.
  return !!isField && !!owner && (isField !== "private" || methodsUsing(owner, target).length > 0);
}

/** The methods and computed fields of a class that use one of its fields. */
export function methodsUsing(start: ClassValue, field: string): string[] {
  return lineageOf(start).flatMap(({ syntax, site: { file } }) =>
    syntax.members.flatMap(({ name, value }) => {
      if (!value || !namesIn(value, file).members.has(field)) return [];
      return accessesIn(value, file, isThis).some(({ member }) => member === field) ? name : [];
    }),
  );
}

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
interface FollowUp {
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
function worstOf(
  program: Program,
  made: ClassValue | FunctionValue,
  misfits: Misfit[],
  { hooks = [], awaits, callsResult }: FollowUp,
): Pick<UninjectedParameter, "name" | "site" | "gets" | "throwsAt" | "takesPlainValues"> {
  const replay = new CreationReplay<Value>(program);
  let first: (Misfit & { throwsAt: Site }) | undefined;
  const undefinedIn = (misfit: Misfit): Value => {
    const use = (site: Site, isOptional?: boolean): Value => {
      const moment = replay.momentAt(site);
      if (moment && !moment.isAfterCreation && !moment.assumption && !isOptional)
        first ??= { ...misfit, throwsAt: site };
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

/** A provider whose own list, under `key`, gives the arguments of its factory or of its class's constructor. */
export interface ListedFactory extends FollowUp {
  component: Component;
  factory: Value;
  /** The provider. */
  site: Site;
  key: string;
  list: (Entry & Argument)[];
}

/** The first parameter of a factory that its list leaves out or misplaces. A list that is not known in full says nothing. */
export function uninjectedByList(program: Program, listed: ListedFactory): UninjectedParameter[] {
  const { component, site, key, list } = listed;
  const factory = intendedValue(listed.factory);
  if (!is(factory, "function") && !is(factory, "class")) return [];
  const callee: Callee | undefined = is(factory, "class") ? constructorCallee(factory) : factory;
  if (!callee || list.some(({ value, assumption }) => assumption ?? isUnreadable(value))) return [];
  const misfits = misfitsOf(program, callee, list);
  if (misfits.length === 0) return [];
  const worst = { ...worstOf(program, factory, misfits, listed), declaredBy: callee.owner?.name };
  const repair = listRepair(program, callee, listed, misfits);
  return [{ ...worst, component, cause: "list", remedy: key, remedySite: site, repair }];
}

/** The list in which each parameter gets the class that its type names. The entries that fit no type keep their order. */
function listRepair(program: Program, factory: Callee, listed: ListedFactory, misfits: Misfit[]): Repair[] | undefined {
  const { site, key, list } = listed;
  const { syntax, scope } = factory;
  const parameters = syntax.parameters.slice(0, Math.max(list.length, misfits.at(-1)!.index + 1));
  const types = parameters.map((parameter) => classTypeOf(program, parameter, scope));
  const spare = new Set(list.keys());
  const take = (index: number): number | undefined => (spare.delete(index) ? index : undefined);
  const fitting = types.map((type) =>
    type === undefined ? undefined : take(list.findIndex((entry, index) => spare.has(index) && mayFit(entry, type))),
  );
  const entries = parameters.map(({ type }, index): number | Named | undefined => {
    const isFine = index < list.length && !misfits.some((misfit) => misfit.index === index);
    const kept = fitting[index] ?? (isFine ? take(index) : undefined);
    if (kept !== undefined) return kept;
    if (types[index] === undefined || type?.kind !== "type-reference") return take([...spare][0] ?? -1);
    return { name: type.name.join("."), site: scope.site(type.at) };
  });
  if (!entries.every((entry) => entry !== undefined)) return undefined;
  return [{ action: "list-arguments", site, key, entries: [...entries, ...spare] }];
}

/** The first parameter of a class's constructor that its arguments leave out or misplace. */
export function firstMisfit(
  program: Program,
  owner: ClassValue,
  args: Argument[],
  hooks?: string[],
): Pick<UninjectedParameter, "name" | "site" | "gets" | "throwsAt" | "takesPlainValues" | "declaredBy"> | undefined {
  const callee = constructorCallee(owner);
  const misfits = callee ? misfitsOf(program, callee, args) : [];
  return misfits.length > 0
    ? { ...worstOf(program, owner, misfits, { hooks }), declaredBy: callee?.owner.name }
    : undefined;
}
