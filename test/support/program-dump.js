// Writes out all that a loaded program holds, so that two programs can be compared.
import { Scope } from "../../src/interpreter/values/scope.js";
import { isImmutable } from "../../src/interpreter/sharing/heap.js";

/** One line for each object that the program leads to. Objects are numbered as they are met, so aliasing counts too. */
export function dumpProgram(program) {
  const numbers = new Map();
  const identities = new Map();
  const numberIn = (table, key) => table.get(key) ?? table.set(key, table.size).get(key);
  const nameOfSyntax = (syntax) => `${syntax.kind} at ${JSON.stringify(syntax.at)}`;

  function describe(part, key) {
    if (typeof part === "string") return part.replace(/#\d+/g, (identity) => `#${numberIn(identities, identity)}`);
    if (typeof part === "function") return "closure";
    if (typeof part !== "object" || part === null) return String(part);
    if (key === "syntax") return nameOfSyntax(part);
    if (key === "file") return part.source.path;
    if (key === "site" || key === "origin") return JSON.stringify(part);
    const hasIdentity = part instanceof Scope || (part.kind && !isImmutable(part));
    return hasIdentity ? `@${numberIn(numbers, part)}` : contentOf(part);
  }

  function contentOf(part) {
    if (part instanceof Scope) {
      const { file, parent, frame, variables } = part;
      // A program that shares nothing keeps the imports that it has read among its variables.
      const own = [...variables].filter(([name]) => parent || !file.source.imported.has(name));
      return contentOf({ file, parent, self: frame.self, home: frame.home, own });
    }
    if (Symbol.iterator in part) return `[${Array.from(part, (item) => describe(item))}]`;
    const fields = Object.entries(part).filter(([key, value]) => value !== undefined && !isBarePrototype(key, value));
    return `{${fields.sort(([a], [b]) => (a < b ? -1 : 1)).map(([key, value]) => `${key}: ${describe(value, key)}`)}}`;
  }

  const lines = program.files.map((file) =>
    contentOf({
      file,
      state: file.state,
      scope: file.scope,
      classes: file.classes,
      uncalled: file.functions.filter(({ syntax }) => !program.hasCalled(syntax)),
      readOnLoad: [...file.readOnLoad].map(({ path }) => path).sort(),
    }),
  );
  const { classes, loadFailures, undefinedArguments, computedLoads, steps } = program;
  lines.push(contentOf({ classes, loadFailures, undefinedArguments, computedLoads, steps }));
  // The map grows as it is read.
  for (const [part, number] of numbers) lines.push(`@${number} ${contentOf(part)}`);
  return lines;
}

/** A prototype is made on first use, or when its class is shared. */
function isBarePrototype(key, value) {
  if (key !== "prototype") return false;
  const { properties, getters, setters, hidden, rest, overwrittenUnder } = value;
  return properties.size === 0 && !(getters ?? setters ?? hidden ?? rest ?? overwrittenUnder);
}
