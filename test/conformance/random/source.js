// Pieces of TypeScript that all renderers write.

export const when = (condition, text) => (condition ? text : "");
export const indent = (text) => text.replace(/^(?=.)/gm, "  ");
const present = (parts) => parts.flat().filter(Boolean);

export function block(head, statements) {
  const lines = present(statements);
  return `${head} {${lines.length ? `\n${indent(lines.join("\n"))}\n` : ""}}`;
}

/** Marks a use as a type. A name that a file uses in no other way gets `import type`. */
export const typeOnly = (name) => `type:${name}`;

/** The type of an injection that names its target apart from the annotation, by class or by token. */
export function annotation(draw, dep, { byToken = false } = {}) {
  if (dep.wrapped) return `Ref<${typeOnly(dep.to.name)}>`;
  return byToken && draw.chance(0.75) ? typeOnly(dep.to.name) : dep.to.name;
}

/**
 * Joins what each injection adds to a class. A part is `{ field?, parameter?, statement?, method? }`,
 * where `statement` goes in the constructor.
 */
export function classSource({ decorators = [], name, base, exported = true, parts }) {
  const all = (key) => present(parts.map((part) => part[key]));
  const parameters = all("parameter");
  const statements = all("statement");
  const hasConstructor = parameters.length || statements.length;
  const list = parameters.length > 1 ? `\n${indent(parameters.join(",\n"))},\n` : parameters.join("");
  const head = `${when(exported, "export ")}class ${name}${when(base, ` extends ${base}`)}`;
  const constructor = hasConstructor && block(`constructor(${list})`, [when(base, "super();"), statements]);
  return [...present(decorators), block(head, [all("field"), constructor, all("method")])].join("\n");
}

/** Gives a service something that a partner can use, and that a half-built object lacks. */
export const STATE = {
  field: "readonly items: string[] = [];",
  method: block("count()", ["return this.items.length;"]),
};

/** A service with no decorators, and the expression with which a factory makes it. */
export function factoryMade(service, lookUp, typeOf = ({ to }) => typeOnly(to.name)) {
  const parameter = (dep) =>
    dep.deferred ? `readonly get${dep.to.name}: () => ${typeOf(dep)}` : `readonly ${dep.to.variable}: ${typeOf(dep)}`;
  const parts = [STATE, ...service.deps.map((dep) => ({ parameter: parameter(dep) }))];
  const args = service.deps.map((dep) => when(dep.deferred, "() => ") + lookUp(dep));
  return { source: classSource({ name: service.name, parts }), creation: `new ${service.name}(${args.join(", ")})` };
}

export const broken = (condition, why) => `if (${condition}) console.log("BROKEN: ${why}");`;

/** For main, where a constant named after the service holds it. */
export const missingChecks = ({ name, variable }, deps) =>
  deps.map(({ to }) => broken(`!${variable}.${to.variable}`, `${name}.${to.variable} is missing`));

export const mainFunction = (statements) => block("async function main()", statements);
