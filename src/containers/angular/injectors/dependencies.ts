import { isInstalled } from "../../../base/installed-paths.js";
import type { TypeSyntax } from "../../../facts/syntax.js";
import {
  annotationsOn,
  intendedValue,
  is,
  lineageOf,
  listedEntries,
  NO_CLASS,
  parameterName,
  parametersOf,
  propertyEntry,
  siteInClass,
  truthOf,
  type ClassValue,
  type Entry,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import { apiName, CORE, isCompiled } from "../metadata.js";
import { declaredDependencies } from "../packages/partial-declarations.js";

export interface Flags {
  skipSelf?: boolean;
  self?: boolean;
  host?: boolean;
  /** Set too if it may be optional. */
  optional?: boolean;
  /** Set if the flags are computed from something that is not known. */
  areUnknown?: boolean;
}

/** A request for a token. The entry's value is the token, perhaps behind `forwardRef`. */
export interface Dependency extends Entry {
  flags: Flags;
  member?: string;
}

/** Each flag by the name of its decorator, which is also its name in `InjectFlags`. */
const FLAGS = { SkipSelf: "skipSelf", Self: "self", Host: "host", Optional: "optional" } as const;

/** The values of `InjectFlags`, which `inject` took until Angular 20. */
export const FLAG_BITS = { Default: 0, Host: 1, Self: 2, SkipSelf: 4, Optional: 8 };

function flagsWhere(isSet: (name: keyof typeof FLAGS) => boolean): Flags {
  return { skipSelf: isSet("SkipSelf"), self: isSet("Self"), host: isSet("Host"), optional: isSet("Optional") };
}

/** Reads the options of `inject` or `Injector.get`. */
export function flagsOf(options: Value): Flags {
  if (options === undefined) return {};
  if (typeof options === "number") return flagsWhere((name) => (options & FLAG_BITS[name]) !== 0);
  const truth = (key: string): boolean | undefined => truthOf(propertyEntry(options, key)?.value);
  const areUnknown = !is(options, "object") || options.rest !== undefined || truth("skipSelf") === undefined;
  const optional = areUnknown || truth("optional") !== false;
  return { ...flagsWhere((name) => truth(FLAGS[name]) === true), optional, areUnknown };
}

/** Reads `deps`, where an item is a token or a list such as `[new Optional(), Token]`. */
export function listedDependencies(deps: Entry | undefined): Dependency[] {
  const list = deps && { ...deps, value: intendedValue(deps.value) };
  if (!list || !is(list.value, "array")) return listedEntries(list).map((entry) => ({ ...entry, flags: {} }));
  return list.value.entries.map((item) => {
    if (!is(item.value, "array")) return { ...item, flags: {} };
    const parts = item.value.entries.map(({ value }) => value);
    const isMark = (value: Value, name: string): boolean => apiName(value)?.replace("()", "") === `${CORE}#${name}`;
    const token = parts.findLast((part) => !Object.keys(FLAGS).some((name) => isMark(part, name)));
    return {
      ...item,
      value: is(token, "external") && isMark(token, "Inject") ? token.args?.[0]?.value : token,
      flags: flagsWhere((name) => parts.some((part) => isMark(part, name))),
    };
  });
}

/**
 * The dependencies that Angular passes to a constructor, by position. Undefined where it passes nothing from an
 * injector.
 */
export function constructorDependencies(program: Program, start: ClassValue): (Dependency | undefined)[] {
  const owner = lineageOf(start).find((each) => declaredDependencies(each) ?? parametersOf(each));
  if (!owner) return [];
  if (isInstalled(owner.site.file)) return declaredDependencies(owner) ?? [];
  const readsTypes = isCompiled(owner);
  return (parametersOf(owner) ?? []).map((parameter, index) => {
    const marks = annotationsOn(owner, undefined, index).filter((each) => each.package === CORE);
    const has = (name: string): boolean => marks.some((mark) => mark.name === name);
    const named = marks.find(({ name }) => name === "Inject")?.args[0];
    if (has("Attribute") || (!named && !readsTypes)) return undefined;
    const value = named ? named.value : program.emittedType(withoutNull(parameter.type), owner.scope);
    if (value === NO_CLASS && parameter.fallback) return undefined;
    const site = siteInClass(owner, parameter);
    return { value, site, flags: flagsWhere(has), member: parameterName(parameter, index) };
  });
}

function withoutNull(type: TypeSyntax | undefined): TypeSyntax | undefined {
  return type?.kind === "nullable-type" ? type.type : type;
}
