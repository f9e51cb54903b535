import { namesIn } from "../../facts/function-names.js";
import {
  is,
  isCompound,
  methodsOf,
  valuesOf,
  type Compound,
  type ExternalValue,
  type Program,
  type Value,
} from "../../interpreter/index.js";

/**
 * Whether a test or hook names anything that leads to the container: its testing API, a testing module, or a helper that
 * does. Most tests only use what their hooks got from the container, and need not be run.
 */
export function namesContainer(program: Program, roots: Value[], isApi: (value: ExternalValue) => boolean): boolean {
  const values = new Set(roots);
  // The set grows as it is read.
  for (const value of values) {
    if (!isCompound(value)) continue;
    if (value.kind === "native" || value.kind === "namespace") return true;
    if (value.kind === "external" ? isApi(value) : value.kind === "object" && value.onMissing) return true;
    // A test may add to the list from which a later test builds its container.
    if (value.kind === "array" && value.entries.some((item) => isDecorated(item.value))) return true;
    if (value.kind === "function" && namesIn(value.syntax, value.scope.file.source.path).imports.size > 0) return true;
    for (const part of partsOf(program, value)) values.add(part);
  }
  return false;
}

/** A decorated class is the container's to create, and no helper of the spec. */
function partsOf(program: Program, value: Compound): Value[] {
  switch (value.kind) {
    case "function": {
      const { free } = namesIn(value.syntax, value.scope.file.source.path);
      return [...[...free].map((name) => program.peek(name, value.scope)), value.scope.frame.self];
    }
    case "class":
      return isDecorated(value) ? [] : [value.base, ...methodsOf(value), ...valuesOf(value.properties.values())];
    case "object":
      return [value.instanceOf, value.rest, ...valuesOf(value.properties.values())];
    case "array":
      return value.entries.map((entry) => entry.value).filter((item) => !is(item, "class"));
    case "either":
      return value.options;
    default:
      return [];
  }
}

function isDecorated(value: Value): boolean {
  return is(value, "class") && value.annotations.length > 0;
}
