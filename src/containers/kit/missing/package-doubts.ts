import { CONVENTIONS } from "../../../base/conventions.js";
import type { Site } from "../../../base/site.js";
import {
  foreignBaseOf,
  identityOf,
  intendedValue,
  is,
  isUnreadable,
  lineageOf,
  optionsOf,
  type ClassValue,
  type Entry,
  type ExternalValue,
  type Value,
} from "../../../interpreter/index.js";
import type { PackageModels } from "../../../packages/models.js";
import type { Doubt, Reach } from "../../../wiring/doubt.js";
import { isOnClass } from "../annotations.js";
import { canonicalToken, modulesProviding } from "../packages/values.js";
import { doubtAt } from "./phrases.js";

/** A place where the wiring takes in a package's code that no model covers in full. */
export interface PackageUse {
  package: string;
  name: string;
  site: Site;
  /** The package's arguments. They are read on first need. */
  args: () => Entry[];
}

/** How one container's packages take wiring. */
export interface PackageHabits {
  models: PackageModels;
  /** The tokens that a class brings with it, as a module does its exports. Undefined if it may bring any. */
  broughtBy: (owner: ClassValue) => Entry[] | undefined;
  /** Whether a package may pass on the modules of any other, as a team's own package does. */
  mayPassOn: (from: string) => boolean;
  /** Whether a package may provide a token of the user's that it was not handed. */
  mayKnow: (token: Value) => boolean;
}

/** A package can provide its own tokens and whatever it is handed, and can pass on other packages' tokens. */
export function packageDoubt(use: PackageUse, habits: PackageHabits): Doubt {
  const { models } = habits;
  const { package: from, name, site } = use;
  let handed: Handed | undefined;
  const reach: Reach = (token) => {
    const { keys, mayBeAnything } = (handed ??= handedTo(use, habits));
    if (keys.has(identityOf(canonicalToken(models, token)))) return "likely";
    if (is(token, "class") && isMarkedFor(token, from)) return "likely";
    if (!is(token, "external") || token.isInstance) return mayBeAnything || habits.mayKnow(token) ? "possible" : "none";
    if (token.package === from) return modulesProviding(models, token).length > 0 ? "possible" : "likely";
    if (!habits.mayPassOn(from) && !areOfOneFamily(token.package, from)) return mayBeAnything ? "possible" : "none";
    // A token that is made from the user's classes needs those classes.
    const chances = (token.args ?? []).filter(({ value }) => is(value, "class")).map(({ value }) => reach(value));
    return chances.includes("none") ? "none" : chances.includes("likely") ? "likely" : "possible";
  };
  return { ...doubtAt("package-code", site, { name, package: from }), reach };
}

/** The arguments of every call in a chain such as `Builder(a).build(b)`. */
export function argumentsOf({ parent, args = [] }: ExternalValue): Entry[] {
  return [...(parent ? argumentsOf(parent) : []), ...args];
}

interface Handed {
  keys: Set<string>;
  /** Set if something that could not be read stands where packages take providers. */
  mayBeAnything: boolean;
}

/** All that the arguments hold, at any depth. */
function handedTo({ args }: PackageUse, { models, broughtBy }: PackageHabits): Handed {
  const values = new Set(args().map(({ value }) => intendedValue(value)));
  let mayBeAnything = [...values].some((value) => is(value, "array") && holdsUnread(value));
  // The set grows as it is read.
  for (const value of values) {
    const options = is(value, "object") ? [...value.properties] : [];
    const parts = is(value, "class")
      ? broughtBy(value)
      : is(value, "external")
        ? (value.args ?? [])
        : is(value, "array")
          ? value.entries
          : [];
    mayBeAnything ||= !parts || is(value, "namespace") || options.some(mayBeProviders);
    // A factory's `inject` list is asked for, and not handed over.
    const entries = [...(parts ?? []), ...options.flatMap(([key, entry]) => (key === "inject" ? [] : entry))];
    for (const inner of [...optionsOf(value), ...entries.map((entry) => entry.value)]) values.add(intendedValue(inner));
  }
  return { keys: new Set([...values].map((value) => identityOf(canonicalToken(models, value)))), mayBeAnything };
}

function mayBeProviders([key, { value }]: [string, Entry]): boolean {
  return CONVENTIONS.wiringOption.pattern.test(key) && holdsUnread(value);
}

/** A variable of the environment is text, and so no provider. */
export function holdsUnread(value: Value): boolean {
  return optionsOf(value)
    .flatMap((option) => (is(option, "array") ? option.entries.map((entry) => entry.value) : [option]))
    .some((each) => isUnreadable(each) && !(is(each, "external") && /^process\.env\.\w+$/.test(each.name)));
}

/** Whether a class has a base class or a decorator from a package's family, by which that package can find the class. */
function isMarkedFor(owner: ClassValue, from: string): boolean {
  const base = foreignBaseOf(owner);
  const marks = lineageOf(owner).flatMap(({ annotations }) => annotations.filter(isOnClass));
  const packages = [...marks.flatMap((mark) => mark.package ?? []), ...(is(base, "external") ? [base.package] : [])];
  return packages.some((name) => areOfOneFamily(name, from));
}

/** As an ORM and its package for a container are. */
function areOfOneFamily(name: string, other: string): boolean {
  const wordsOf = (text: string): string[] => text.match(CONVENTIONS.packageFamily.pattern) ?? [];
  return wordsOf(name).some((word) => wordsOf(other).includes(word));
}
