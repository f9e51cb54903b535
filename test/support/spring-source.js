// Writes a bean graph as TypeScript with Spring-style decorators.
// graph: { beans, allowCircularReferences?, allowRawInjectionDespiteWrapping? }
// bean:  { name, deps, prototype?, lazy?, async?, transactional?, dependsOn?, primary?, implements?, producer? }
// dep:   { to, via: "constructor" | "field" | "setter" | "lookup", lazy?, many?, qualifier? }
import { json } from "./files.js";

export const beanName = (name) => name[0].toLowerCase() + name.slice(1);
export const depsVia = (bean, via) => bean.deps.filter((dep) => dep.via === via);
export const productsOf = (graph, bean) => graph.beans.filter((other) => other.producer === bean.name);
export const interfacesOf = (graph) => [...new Set(graph.beans.flatMap((bean) => bean.implements ?? []))];

const variable = (dep) => beanName(dep.to) + (dep.many ? "s" : "");
const type = (dep) => dep.to + (dep.many ? "[]" : "");
const marks = (dep) => (dep.lazy ? "@Lazy() " : "") + (dep.qualifier ? `@Qualifier("${dep.qualifier}") ` : "");
const parameters = (bean, name) =>
  depsVia(bean, "constructor")
    .map((dep) => `${marks(dep)}${name(dep)}: ${type(dep)}`)
    .join(", ");

const traits = (bean) =>
  [
    bean.prototype && '@Scope("prototype")',
    bean.lazy && "@Lazy()",
    bean.primary && "@Primary()",
    bean.dependsOn?.length && `@DependsOn(${bean.dependsOn.map((name) => `"${beanName(name)}"`).join(", ")})`,
  ].filter(Boolean);

const method = (head, statements) => `${head} {\n${statements.map((line) => `    ${line}\n`).join("")}  }`;

const setter = (dep) =>
  method(`@Autowired() set${dep.to}(${marks(dep)}value: ${type(dep)})`, [`this.assigned${dep.to} = value;`]);

const lookup = (dep) => `this.found${dep.to} = this.context.getBean(${type(dep)});`;

const beanMethod = (made) =>
  method(
    `${["@Bean()", ...traits(made)].join(" ")} ${beanName(made.name)}(${parameters(made, variable)}): ${made.name}`,
    [`return new ${made.name}();`],
  );

function members(graph, bean) {
  const lookups = depsVia(bean, "lookup");
  const constructorParameters = !bean.producer && parameters(bean, (dep) => `readonly ${variable(dep)}Ref`);
  return [
    lookups.length && "@Autowired() context!: ApplicationContext;",
    ...depsVia(bean, "field").map((dep) => `@Autowired() ${marks(dep)}${variable(dep)}!: ${type(dep)};`),
    ...depsVia(bean, "setter").map((dep) => `private assigned${dep.to}!: ${type(dep)};`),
    ...lookups.map((dep) => `private found${dep.to}!: ${type(dep)};`),
    constructorParameters && `constructor(${constructorParameters}) {}`,
    ...depsVia(bean, "setter").map(setter),
    lookups.length && method("@PostConstruct() init()", lookups.map(lookup)),
    bean.async && "@Async() publish() {}",
    bean.transactional && "@Transactional() save() {}",
    ...productsOf(graph, bean).map(beanMethod),
  ].filter(Boolean);
}

function beanClass(graph, bean) {
  const stereotype = productsOf(graph, bean).length ? "@Configuration()" : "@Component()";
  const decorators = bean.producer ? [] : [stereotype, ...traits(bean)];
  const heritage = bean.implements ? ` implements ${bean.implements.join(", ")}` : "";
  const body = members(graph, bean).map((member) => `\n  ${member}`);
  return [...decorators, `export class ${bean.name}${heritage} {${body.join("")}${body.length ? "\n" : ""}}\n`].join(
    "\n",
  );
}

function withSuffix(graph, suffix) {
  const add = (name) => name && name + suffix;
  const beans = graph.beans.map((bean) => ({
    ...bean,
    name: add(bean.name),
    producer: add(bean.producer),
    dependsOn: bean.dependsOn?.map(add),
    implements: bean.implements?.map(add),
    deps: bean.deps.map((dep) => ({ ...dep, to: add(dep.to), qualifier: add(dep.qualifier) })),
  }));
  return { ...graph, beans };
}

/** `suffix` keeps names apart when many graphs share one project. */
export function toTypeScript(original, suffix = "") {
  const graph = withSuffix(original, suffix);
  const body = [
    ...interfacesOf(graph).map((name) => `export interface ${name} {}\n`),
    ...graph.beans.map((bean) => beanClass(graph, bean)),
  ].join("\n");
  const used = [...new Set(body.match(/(?<=@)\w+|ApplicationContext/g))].sort();
  return `import { ${used.join(", ")} } from "./container.js";\n\n${body}`;
}

export function configOf({ allowCircularReferences, allowRawInjectionDespiteWrapping }) {
  return json({ container: "spring", spring: { allowCircularReferences, allowRawInjectionDespiteWrapping } });
}
