import type { Site } from "../../../base/site.js";
import {
  arrayOf,
  external,
  is,
  isOpaque,
  listedEntries,
  native,
  objectOf,
  optionsOf,
  propertyEntry,
  unknown,
  type Entry,
  type Program,
  type Value,
} from "../../../interpreter/index.js";

const UNREAD_IMPORTS = unknown("it is among options that could not be read");

/** The `imports` among the options of a `registerAsync`. Options that were not read in full may hold any. */
export function importsOfOptions(options: Value, site: Site): Entry[] {
  const mayHoldMore = (each: Value): boolean =>
    is(each, "object") ? each.rest !== undefined && !each.properties.has("imports") : isOpaque(each);
  const listed = listedEntries(propertyEntry(options, "imports"));
  return optionsOf(options).some(mayHoldMore) ? [...listed, { value: UNREAD_IMPORTS, site }] : listed;
}

/** What `registerAs(…).asProvider()` of `@nestjs/config` gives: options that import and inject that namespace. */
export function namespaceAsOptions(program: Program, namespace: Value, site: Site): Value {
  const forFeature = program.member(external("@nestjs/config", "ConfigModule"), "forFeature", site);
  const listOf = (value: Value): Value => arrayOf([{ value, site }], program.assumption);
  return objectOf(
    {
      imports: listOf(program.call(forFeature, [namespace], site)),
      inject: listOf(program.member(namespace, "KEY", site)),
      useFactory: native(({ args }) => args[0]),
    },
    site,
  );
}
