import type { Site } from "../../../base/site.js";
import type { Program } from "../../../interpreter/program.js";
import { isOpaque, listedEntries, optionsOf, propertyEntry } from "../../../interpreter/values/choices.js";
import {
  arrayOf,
  external,
  is,
  native,
  objectOf,
  unknown,
  type Entry,
  type Value,
} from "../../../interpreter/values/value.js";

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
