import { dirname } from "node:path";
import { CONVENTIONS } from "../../../base/conventions.js";
import { packageAt } from "../../../base/installed-paths.js";
import type { Site } from "../../../base/site.js";
import {
  external,
  foreignBaseOf,
  identityOf,
  intendedValue,
  is,
  isUnreadable,
  lineageOf,
  nameOf,
  optionsOf,
  type ClassValue,
  type Entry,
  type ExternalValue,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import type { PackageModels } from "../../../packages/models.js";
import type { Doubt, Reach } from "../../../wiring/doubt.js";
import { isOnClass } from "../annotations.js";
import { canonicalToken, modulesProviding } from "../packages/values.js";
import { doubtAt } from "./phrases.js";

/** A place where the wiring takes in a package's code that no model covers in full. */
interface PackageUse {
  package: string;
  name: string;
  site: Site;
  /** The package's arguments. They are read on first need. */
  args: () => Entry[];
}

/** How one container's packages take wiring. */
export interface PackageHabits {
  models: PackageModels;
  program: Program;
  /** Whether a package's token is surely an object of that package, and not a string that any package could spell. */
  isObject: (token: ExternalValue) => boolean;
  /** The tokens that a class brings with it, as a module does its exports. Undefined if it may bring any. */
  broughtBy: (owner: ClassValue) => Entry[] | undefined;
  /** Whether a package may pass on the modules of any other, as a team's own package does. */
  mayPassOn: (from: string) => boolean;
  /** Whether a package may provide a token of the user's that it was not handed. */
  mayKnow: (token: Value) => boolean;
}

/** Every package may import these without listing them. */
const FRAMEWORK_CORE = /^@(?:nestjs|angular)\/(?:common|core)$/;

/** A package can provide its own tokens and whatever it is handed, and can pass on other packages' tokens. */
export function packageDoubt(use: PackageUse, habits: PackageHabits): Doubt {
  const { package: from, name, site } = use;
  return { ...doubtAt("package-code", site, { name, package: from }), reach: reachOf(use, habits) };
}

/** The doubt for a place in an installed package's code that could not be followed. */
export function unfollowedPackageCode(site: Site, habits: PackageHabits): Doubt {
  const from = packageAt(site.file) ?? "";
  const mentions = habits.program.installed.mentions.get(from) ?? [];
  const args = (): Entry[] => mentions.flatMap(({ value }) => argumentsOf(value));
  const reach = reachOf({ package: from, name: from, site: mentions[0]?.site ?? site, args }, habits);
  return {
    ...doubtAt("package-unfollowed", site, { package: from }),
    // A symbol does not tell where it was made, and a package keeps many to itself.
    reach: (token) => (is(token, "symbol") && token.description !== "" ? "possible" : reach(token)),
  };
}

function reachOf(use: PackageUse, habits: PackageHabits): Reach {
  const { models, program } = habits;
  const { package: from } = use;
  let handed: Handed | undefined;
  const reach: Reach = (asked) => {
    const { keys, classNames, packages, mayBeAnything } = (handed ??= handedTo(use, habits));
    const canonical = canonicalToken(models, program.installed.actual(asked));
    if (keys.has(identityOf(canonical))) return "likely";
    if (is(asked, "class") && isMarkedFor(asked, from)) return "likely";
    const token = asExport(asked);
    if (!token) return mayBeAnything || habits.mayKnow(asked) ? "possible" : "none";
    if (token.package === from) return hasKnownSource(models, token) ? "possible" : "likely";
    // A plug-in object brings the tokens of its package.
    if (packages.has(token.package)) return "likely";
    const isObject = token !== asked || (typeof canonical !== "string" && habits.isObject(token));
    const sources = [...(habits.mayPassOn(from) || areOfOneFamily(token.package, from) ? [from] : []), ...packages];
    const home = is(canonical, "external") ? canonical.package : token.package;
    if (!sources.some((each) => !isObject || mayDependOn(program, each, home, use.site)))
      return mayBeAnything ? "possible" : "none";
    // A token that is made from the user's classes, or from their names, needs those classes.
    const parts = (token.args ?? []).map(({ value }) => value);
    if (parts.some((part) => typeof part === "string" && classNames.has(part))) return "likely";
    const chances = parts.filter((part) => is(part, "class")).map(reach);
    return chances.includes("none") ? "none" : chances.includes("likely") ? "likely" : "possible";
  };
  return reach;
}

/** Whether a model tells where a package's token comes from: from some of its modules, or from the application. */
export function hasKnownSource(models: PackageModels, token: Value): boolean {
  const services = is(token, "external") ? (models.of(token.package)?.services ?? []) : [];
  return (
    services.some((each) => each.needsProvider && each.token === nameOf(token)) ||
    modulesProviding(models, token).length > 0
  );
}

/** A package's token as the export that it is, whether or not the package was read. */
function asExport(token: Value): ExternalValue | undefined {
  if (is(token, "external") && !token.isInstance) return token;
  const from = packageDeclaring(token);
  return from === undefined ? undefined : external(from, nameOf(token));
}

/** The installed package whose code made a class, or a token object. */
export function packageDeclaring(token: Value): string | undefined {
  const site = is(token, "class") ? token.site : is(token, "external") ? token.args?.[0]?.site : undefined;
  return site && packageAt(site.file);
}

/** False only if a lock file shows that no chain of dependencies leads from one package to the other. */
function mayDependOn({ sources }: Program, from: string, to: string, { file }: Site): boolean {
  const graph = sources.project.packages.lockFiles.graphWith(from, dirname(file))?.graph;
  if (!graph || FRAMEWORK_CORE.test(to)) return true;
  const reached = new Set([from]);
  // The set grows as it is read. A framework names its optional parts as peers, and provides none of their tokens.
  for (const name of reached)
    if (!FRAMEWORK_CORE.test(name)) for (const each of graph.get(name) ?? []) reached.add(each);
  return reached.has(to);
}

/** The arguments of every call in a chain such as `Builder(a).build(b)`. */
export function argumentsOf({ parent, args = [] }: ExternalValue): Entry[] {
  return [...(parent ? argumentsOf(parent) : []), ...args];
}

interface Handed {
  keys: Set<string>;
  classNames: Set<string>;
  /** The packages whose objects are among the arguments, unless a model tells all about the package. */
  packages: Set<string>;
  /** Set if something that could not be read stands where packages take providers. */
  mayBeAnything: boolean;
}

/** All that the arguments hold, at any depth. */
function handedTo({ args }: PackageUse, { models, program, broughtBy }: PackageHabits): Handed {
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
  const all = [...values];
  const made = all.flatMap((value) => (is(value, "external") && value.args && value.package ? value : []));
  return {
    keys: new Set(all.map((value) => identityOf(canonicalToken(models, program.installed.actual(value))))),
    classNames: new Set(all.flatMap((value) => (is(value, "class") ? value.name : []))),
    packages: new Set(
      made.flatMap((value) => (value.isInstance && !models.prevails(value.package) ? value.package : [])),
    ),
    mayBeAnything,
  };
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
