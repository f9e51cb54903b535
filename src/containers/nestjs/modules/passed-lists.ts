import {
  flattenedEntries,
  intendedValue,
  is,
  propertyEntry,
  unknown,
  type Entry,
  type ExternalValue,
} from "../../../interpreter/index.js";
import { hasNestDecorator } from "../api.js";
import { caveat } from "../phrases.js";

/** `SomeModule.forRoot()` makes a module of what it is handed. It does not hand that back. */
const STATIC_METHOD = /(?:^|\.)[A-Z]\w*\.\w+\(\)$/;

/**
 * A list that passes through a package's function, as in `uniq([...])`, most likely keeps its entries.
 * They are read under that assumption, beside an unknown entry for whatever else the function gives.
 */
export function throughPackageCall(entry: Entry): Entry[] {
  const { value, site } = entry;
  if (!is(value, "external") || !value.args || STATIC_METHOD.test(value.name)) return [entry];
  const passed = listsHandedTo(value).flatMap((list) => flattenedEntries(list).flatMap(throughPackageCall));
  if (!passed.some(isWiring)) return [entry];
  const name = value.parent?.name || value.package;
  const assumption = entry.assumption ?? caveat("passed-list", site, { name });
  return [
    { ...entry, value: unknown(`it passes through \`${name}\`, which is not read`) },
    ...passed.map((each) => ({ ...each, assumption: each.assumption ?? assumption })),
  ];
}

/** The lists among the arguments of each call of a chain, and the calls that may give one. */
function listsHandedTo({ parent, args = [] }: ExternalValue): Entry[] {
  const lists = args.filter(
    ({ value }) => is(value, "array") || is(value, "either") || (is(value, "external") && value.args),
  );
  return [...(parent ? listsHandedTo(parent) : []), ...lists];
}

function isWiring(entry: Entry): boolean {
  const value = intendedValue(entry.value);
  return is(value, "class")
    ? hasNestDecorator(value, ["Injectable", "Controller", "Module"])
    : !!(propertyEntry(value, "provide") ?? propertyEntry(value, "module"));
}
