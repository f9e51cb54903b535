import type { Site } from "../../../base/site.js";
import {
  either,
  is,
  isOpaque,
  lineageOf,
  mapOptions,
  nameOf,
  native,
  objectOf,
  propertyEntry,
  unknown,
  type ClassValue,
  type Entry,
  type NativeFunction,
  type Program,
  type Value,
} from "../../../interpreter/index.js";

const LISTS = new Set<Value>(["imports", "providers", "controllers", "exports"]);

const NOT_STORED = unknown("the module's metadata is not known");

/** The other keys that change what NestJS resolves, as text and as the constants that it exports. */
const OTHER_KEYS =
  /^(?:(?:self|optional):(?:paramtypes|properties_metadata)|scope:options|__module:global__|__guards__|(?:SELF_DECLARED|OPTIONAL|PROPERTY|OPTIONAL_PROPERTY)_DEPS_METADATA|(?:PARAMTYPES|SCOPE_OPTIONS|GLOBAL_MODULE|GUARDS)_METADATA)$/;

/** The arguments of `@Module` on a class and its bases. Each key is taken from the first that has it. */
export function moduleArguments(owner: ClassValue, lineage = lineageOf(owner)): Entry[] {
  const found: Entry[] = [];
  for (const { annotations } of lineage) {
    for (const { package: from, name, args } of annotations.toReversed())
      if (name === "Module" && from === "@nestjs/common" && args[0]) found.push(args[0]);
  }
  return found;
}

/**
 * `@Module` keeps its lists with `Reflect.defineMetadata`, and plugin systems read and write them in the same way.
 * `onUnknownTarget` is told of a write to a class that is not known.
 */
export function metadataCall(
  program: Program,
  name: string,
  args: Entry[],
  onUnknownTarget: (site: Site) => void,
): NativeFunction | undefined {
  const [key, second, third, member] = args.map(({ value }) => value);
  const isOwn = name === "Reflect.getOwnMetadata";
  if ((isOwn || name === "Reflect.getMetadata") && typeof key === "string" && LISTS.has(key) && third === undefined)
    return native(() => mapOptions(second, (owner) => storedList(owner, key, isOwn)));
  if (name !== "Reflect.defineMetadata" || member !== undefined) return undefined;
  if (!is(third, "class")) {
    if (LISTS.has(key)) onUnknownTarget(args[0]!.site);
    return undefined;
  }
  if (typeof key === "string" && LISTS.has(key))
    return native(({ site }) => {
      const { assumption } = program;
      const isSure = !assumption || assumption === third.madeUnder;
      const list = isSure ? second : either([second, storedList(third, key)], assumption);
      program.willChange(third);
      third.annotations.push({
        name: "Module",
        package: "@nestjs/common",
        args: [{ value: objectOf({ [key]: list }, site), site }],
        site,
      });
      return undefined;
    });
  const isComputed = is(key, "external") ? key.package === "" : isOpaque(key);
  if (!OTHER_KEYS.test(nameOf(key)) && !(isComputed && moduleArguments(third).length > 0)) return undefined;
  return native(({ site }) => {
    program.willChange(third);
    return void third.opaqueDecorators.push({ value: unknown("it writes NestJS's metadata itself"), site });
  });
}

function storedList(owner: Value, key: string, isOwn = false): Value {
  // A dynamic module is a plain object, which has no metadata.
  if (!is(owner, "class"))
    return isOpaque(owner) || is(owner, "external") || is(owner, "unloaded") ? NOT_STORED : undefined;
  for (const { value } of moduleArguments(owner, isOwn ? [owner] : undefined)) {
    const list = propertyEntry(value, key);
    if (list) return list.value;
    if (!is(value, "object") || value.rest) return NOT_STORED;
  }
  return owner.opaqueDecorators[0]?.value;
}
