import type { Site } from "../../../base/site.js";
import {
  flattenedEntries,
  foreignBaseOf,
  intendedValue,
  is,
  lineageOf,
  nameOf,
  nestedEntries,
  propertyEntry,
  type ClassValue,
  type Entry,
  type ExternalValue,
  type Value,
} from "../../../interpreter/index.js";
import { isOnClass } from "../../kit/index.js";
import { hasNestDecorator, isNestAnnotation } from "../api.js";
import type { NestModule } from "../modules/modules.js";
import type { Scan } from "../scan.js";

/** The keys of options under which packages take wiring. */
const WIRING_KEYS = ["providers", "extraProviders", "exports", "provide"];

/** Words that say nothing of which family a package is of. */
const COMMON_WORDS = new Set(["nest", "nestjs", "core", "common", "js"]);

/** A use of a package that no model covers in full. It can provide the package's own tokens, and whatever it was handed. */
export class PackageCode {
  #handed?: { keys: Set<string>; isUnread: boolean };

  constructor(
    private readonly scan: Scan,
    private readonly modules: NestModule[],
    readonly use: { from: string; site: Site; args: () => Entry[] },
  ) {}

  mayProvide(token: Value): boolean {
    const { keys, isUnread } = (this.#handed ??= this.#readArguments());
    const key = this.scan.keyOf(token);
    if (isUnread || keys.has(key)) return true;
    if (is(token, "class")) return this.#mayKnow(token);
    if (is(token, "external")) {
      const { from } = this.use;
      // Only a package without a model, such as a team's own, may pass on the modules of others.
      if (this.scan.packages.of(from) && token.package !== from && !areOfOneFamily(token.package, from)) return false;
      // A token that is made from one of the user's classes needs that class.
      const classes = (token.args ?? []).map(({ value }) => value).filter((value) => is(value, "class"));
      return token.package === from || classes.every((owner) => this.mayProvide(owner));
    }
    // A name that the user's own modules provide is the user's, and not the package's.
    const isNamed = typeof token === "string" || (is(token, "symbol") && token.isRegistered);
    return isNamed && !this.modules.some(({ providers }) => providers.has(key));
  }

  /** A package can find a class by its base class or its decorator, as an ORM finds a repository. */
  #mayKnow(owner: ClassValue): boolean {
    const base = foreignBaseOf(owner);
    const marks = lineageOf(owner).flatMap(({ annotations }) => annotations.filter(isOnClass));
    const packages = [...marks.flatMap((mark) => mark.package ?? []), ...(is(base, "external") ? [base.package] : [])];
    if (is(base, "external") && !hasNestDecorator(owner, "Injectable")) return true;
    return packages.some((name) => areOfOneFamily(name, this.use.from));
  }

  #readArguments(): { keys: Set<string>; isUnread: boolean } {
    const args = this.use.args();
    const options = args.flatMap((arg) => (is(arg.value, "array") ? flattenedEntries(arg) : [arg]));
    const listed = args.filter(({ value }) => is(value, "array")).flatMap((arg) => flattenedEntries(arg));
    const wiring = options.flatMap(({ value }) =>
      WIRING_KEYS.flatMap((key) => flattenedEntries(propertyEntry(value, key))),
    );
    // What a factory injects is asked for, not handed over.
    const injected = new Set(options.flatMap(({ value }) => propertyEntry(value, "inject") ?? []));
    return {
      keys: new Set([...handedValues(args, injected)].map((value) => this.scan.keyOf(value))),
      isUnread: [...listed, ...wiring].some(({ value }) => is(value, "unknown")),
    };
  }
}

/** All that the arguments hold at any depth, and what the modules among them export. */
function handedValues(args: Entry[], skipped: Set<Entry>): Set<Value> {
  const values = new Set<Value>();
  const add = (entries: Entry[]): void => {
    for (const { value } of nestedEntries(entries, (entry) => !skipped.has(entry))) values.add(value);
  };
  add(args);
  for (const value of values) {
    if (is(value, "either")) add(value.options.map((option) => ({ ...args[0]!, value: option })));
    if (is(value, "unloaded")) add([{ value: intendedValue(value), site: value.read.site }]);
    if (is(value, "class")) add(exportsOf(value));
  }
  return values;
}

function exportsOf(owner: ClassValue): Entry[] {
  return lineageOf(owner)
    .flatMap(({ annotations }) => annotations.filter((each) => isNestAnnotation(each, "Module")))
    .flatMap(({ args }) => propertyEntry(args[0]?.value, "exports") ?? []);
}

/** As `typeorm` and `@nestjs/typeorm` are, or `@mikro-orm/core` and `@mikro-orm/nestjs`. */
function areOfOneFamily(name: string, other: string): boolean {
  const wordsOf = (text: string): string[] => text.split(/[@/._-]/).filter((word) => word && !COMMON_WORDS.has(word));
  return wordsOf(name).some((word) => wordsOf(other).includes(word));
}

/** Whether a package's export is named as classes are, and not as a constant or a ready-made provider is. */
export function isPackageClass(value: ExternalValue): boolean {
  return !value.args && /(?:^|\.)[A-Z](?=\w*[a-z])[A-Za-z\d]*(?<!Providers?|Token)$/.test(nameOf(value));
}
