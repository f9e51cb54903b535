import type { Site } from "../../../base/site.js";
import {
  intendedValue,
  is,
  isUnreadable,
  type ClassValue,
  type Entry,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import type { Named, Repair, UninjectedParameter } from "../../../wiring/wrong-objects.js";
import { worstOf, type FollowUp } from "./misfit-replay.js";
import {
  classTypeOf,
  constructorCallee,
  mayFit,
  misfitsOf,
  type Argument,
  type Callee,
  type Misfit,
} from "./misfits.js";

/** A provider whose own list, under `key`, gives the arguments of its factory or of its class's constructor. */
interface ListedFactory extends FollowUp {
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
