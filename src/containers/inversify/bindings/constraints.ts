import type { Site } from "../../../base/site.js";
import {
  arrayOf,
  equals,
  intendedValue,
  is,
  native,
  objectOf,
  truthOf,
  unknown,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import type { Binding, Constraint, PlanStep, ServiceTarget } from "./bindings.js";

const CLAUSE = /^when(No|Any)?(Parent|Ancestor|InjectedInto|Target)?(Is|Named|Tagged|Matches|Default|IsDefault)?$/;
const NOT_MODELLED = unknown("it is a part of Inversify's plan that is not modelled");

/** The constraint that a method such as `whenParentNamed` sets, in the spelling of any version. */
export function constraintOf(
  program: Program,
  version: number,
  method: string,
  given: Value[],
  site: Site,
): Constraint {
  const [clause, quantifier, subject, relation] = CLAUSE.exec(method) ?? [];
  const test: Constraint["test"] = (step, parent) => {
    const first = intendedValue(given[0]);
    if (clause === undefined) return undefined;
    if (subject === "InjectedInto" || relation === "Is") return isStepOf(step, first, version);
    if (relation === "Named") return step.target.name !== undefined && equals(step.target.name, first);
    if (relation === "Tagged") return hasTag(step.target, first, intendedValue(given[1]));
    if (relation?.endsWith("Default")) return isDefault(step.target);
    const above = subject ? NOT_MODELLED : parent && asArgument(version, parent, NOT_MODELLED, site);
    return truthOf(program.call(first, [asArgument(version, step, above, site)], site));
  };
  const about = subject === "Ancestor" ? "ancestor" : subject && subject !== "Target" ? "parent" : "target";
  return { about, isNegated: quantifier === "No", test, site };
}

/** Version 6 compares a string with the identifier and anything else with the class. Later ones know only identifiers. */
function isStepOf({ target, binding }: PlanStep, wanted: Value, version: number): boolean | undefined {
  if (version > 6) return equals(target.id, wanted);
  return equals(typeof wanted === "string" ? binding.id : implementationOf(binding), wanted);
}

function implementationOf({ source }: Binding): Value {
  return source?.kind === "class" ? source.value : null;
}

function isDefault({ name, tags }: ServiceTarget): boolean | undefined {
  return tags.length === 0 && equals(name, undefined);
}

function hasTag({ tags }: ServiceTarget, key: Value, value: Value): boolean | undefined {
  const answers = tags.map((tag) => equals(tag[0], key) && equals(tag[1], value));
  return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
}

/** The argument of a predicate of the user's own. In version 6 it is also `context.currentRequest`. */
export function asArgument(version: number, step: PlanStep, parent: Value, site: Site): Value {
  const partial = (properties: Record<string, Value>): Value => ({ rest: NOT_MODELLED, ...objectOf(properties, site) });
  const list = (values: Value[]): Value => arrayOf(values.map((value) => ({ value, site })));
  const { id: serviceIdentifier, name, tags } = step.target;
  const tagValue = (key: Value): Value => (is(key, "unknown") ? key : tags.find((tag) => equals(tag[0], key))?.[1]);
  const hasKey = native(({ args: [key] }) => (is(key, "unknown") ? key : tagValue(key) !== undefined));
  if (version > 6) {
    const tagMap = partial({ size: tags.length, has: hasKey, get: native(({ args }) => tagValue(args[0])) });
    return partial({ serviceIdentifier, name, tags: tagMap, getAncestor: native(() => parent) });
  }
  const customTags = tags.map(([key, value]) => objectOf({ key, value }, site));
  const namedTags = name === undefined ? [] : [objectOf({ key: "named", value: name }, site)];
  const target = partial({
    serviceIdentifier,
    metadata: list([...namedTags, ...customTags]),
    isNamed: native(() => name !== undefined),
    isTagged: native(() => tags.length > 0),
    getNamedTag: native(() => namedTags[0] ?? null),
    getCustomTags: native(() => (tags.length > 0 ? list(customTags) : null)),
    matchesNamedTag: native(({ args }) => equals(name, args[0]) ?? NOT_MODELLED),
    matchesTag: native(({ args: [key] }) =>
      native(
        ({ args }) => (key === "named" ? equals(name, args[0]) : hasTag(step.target, key, args[0])) ?? NOT_MODELLED,
      ),
    ),
  });
  const bindings = list([partial({ serviceIdentifier, implementationType: implementationOf(step.binding) })]);
  return partial({ serviceIdentifier, target, bindings, parentRequest: parent ?? null });
}
