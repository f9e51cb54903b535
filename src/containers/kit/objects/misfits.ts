import { accessesIn, isThis } from "../../../creation/member-accesses.js";
import { namesIn } from "../../../facts/function-names.js";
import type { FunctionSyntax, ParameterSyntax } from "../../../facts/syntax.js";
import { typeNameOf } from "../../../facts/type-name.js";
import {
  constructorOf,
  functionOf,
  identityOf,
  intendedValue,
  is,
  lineageOf,
  nameOf,
  NO_CLASS,
  parameterName,
  type ClassValue,
  type Program,
  type Scope,
  type Value,
} from "../../../interpreter/index.js";
import type { UninjectedParameter } from "../../../wiring/wrong-objects.js";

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
export type Misfit = Pick<UninjectedParameter, "name" | "site" | "gets"> & {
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
export function misfitsOf(program: Program, callee: Callee, args: Argument[]): Misfit[] {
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
export function classTypeOf(program: Program, { type }: ParameterSyntax, scope: Scope): Value {
  if (type?.kind !== "type-reference" || type.name.length > 1) return undefined;
  const value = intendedValue(program.peek(type.name[0]!, scope));
  return is(value, "class") || (is(value, "external") && value !== NO_CLASS) ? value : undefined;
}

function isSame(a: Value, b: Value): boolean {
  return identityOf(a) === identityOf(b);
}

/** Classes fit if either extends or implements the other. */
export function mayFit({ token, class: built }: Argument, type: Value): boolean {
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
