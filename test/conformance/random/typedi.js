import { hasCycle } from "./graph.js";
import { STATE, annotation, block, classSource, factoryMade, mainFunction, typeOnly, when } from "./source.js";

const library = { typedi: ["Container", "Inject", "InjectMany", "Service", "Token"] };

const hasToken = ({ provider }) => provider === "token" || provider === "multi";
const idOf = (service) => (hasToken(service) ? service.constant : service.name);
const typeOf = ({ to }) => typeOnly(to.name) + when(to.provider === "multi", "[]");
const get = (from, service) => `${from}.${service.provider === "multi" ? "getMany" : "get"}(${idOf(service)})`;
const isProperty = ({ via }) => ["property", "bareProperty", "inherited"].includes(via);
const isParameter = ({ via }) => ["parameter", "plainParameter"].includes(via);

/** TypeDI seldom throws: it injects undefined, or builds a singleton twice. So main looks for both. */
const VERIFY = `export function verify(roots: object[], singletons: string[]) {
  const reached = new Set(roots);
  const classes = new Set<string>();
  for (const object of reached) {
    const { name } = object.constructor;
    if (singletons.includes(name) && classes.has(name)) console.log("BROKEN: there is a second instance of " + name);
    classes.add(name);
    for (const [key, value] of Object.entries(object)) {
      if (value === undefined) console.log("BROKEN: " + name + "." + key + " is undefined");
      else if (typeof value === "object") reached.add(value);
    }
  }
}`;

/** `scoped` applications stay clear of the global container, which has instances of its own. */
function chooseWiring(draw, services, scoped) {
  const varied = !scoped && draw.chance(0.5);
  for (const service of services) {
    service.provider = draw.weighted({ class: 6, token: varied && 3, factory: varied && 1, multi: varied && 1 });
    service.transient = draw.chance(0.15);
    service.eager = !scoped && !varied && !service.transient && draw.chance(0.08);
  }
  for (const { deps } of services.filter(({ provider }) => provider !== "factory")) {
    for (const dep of deps) {
      const byType = !hasToken(dep.to);
      const deferrals = { property: 12, inherited: 2, bareProperty: byType && 1, getter: !scoped && 2 };
      const eager = {
        plainParameter: byType && 4,
        parameter: 4,
        property: 3,
        bareProperty: byType && 1,
        body: !scoped && 1,
      };
      dep.via = draw.weighted(dep.deferred ? deferrals : eager);
      dep.used = isParameter(dep) && dep.to.provider !== "multi" && draw.chance(0.12);
    }
  }
}

function injection(draw, dep) {
  const { name, variable, provider, constant } = dep.to;
  const byToken = hasToken(dep.to);
  const mark = provider === "multi" ? `@InjectMany(${constant})` : `@Inject(${byToken ? constant : `() => ${name}`})`;
  const type = provider === "multi" ? typeOf(dep) : annotation(draw, dep, { byToken });
  const use = dep.used && {
    field: `readonly ${variable}Count: number;`,
    statement: `this.${variable}Count = ${variable}.count();`,
  };
  return {
    plainParameter: { parameter: `readonly ${variable}: ${name}`, ...use },
    parameter: { parameter: `${mark} readonly ${variable}: ${type}`, ...use },
    property: { field: `${mark} ${variable}!: ${type};` },
    inherited: { field: `${mark} ${variable}!: ${type};` },
    bareProperty: { field: `@Inject() ${variable}!: ${name};` },
    body: {
      field: `readonly ${variable}: ${typeOf(dep)};`,
      statement: `this.${variable} = ${get("Container", dep.to)};`,
    },
    getter: { method: block(`get ${variable}(): ${typeOf(dep)}`, [`return ${get("Container", dep.to)};`]) },
  }[dep.via];
}

function serviceDecorator(service, creation) {
  const options = [
    hasToken(service) && `id: ${service.constant}`,
    service.provider === "multi" && "multiple: true",
    creation && `factory: () => ${creation}`,
    service.transient && "transient: true",
    service.eager && "eager: true",
  ].filter(Boolean);
  if (service.provider === "token" && options.length === 1) return `@Service(${service.constant})`;
  return `@Service(${when(options.length, `{ ${options.join(", ")} }`)})`;
}

/** `count` reads an injected property where there is one, which a half-built object may still lack. */
function stateOf({ deps }) {
  const read = deps.find((dep) => isProperty(dep) && dep.to.provider !== "multi");
  return read ? { ...STATE, method: block("count()", [`return this.${read.to.variable}.items.length;`]) } : STATE;
}

function serviceSources(draw, service) {
  const { name, deps } = service;
  if (service.provider === "factory") {
    const { source, creation } = factoryMade(service, ({ to }) => get("Container", to), typeOf);
    return [`${serviceDecorator(service, creation)}\n${source}`];
  }
  const partsOf = (list) => list.map((dep) => injection(draw, dep));
  const inherited = partsOf(deps.filter(({ via }) => via === "inherited"));
  const parts = [stateOf(service), ...partsOf(deps.filter(({ via }) => via !== "inherited"))];
  const base = inherited.length > 0 && `Base${name}`;
  return [
    base && classSource({ name: base, exported: false, parts: inherited }),
    classSource({ decorators: [serviceDecorator(service)], name, base, parts }),
  ];
}

function render(draw, { services, entries }) {
  const scoped = draw.chance(0.1);
  chooseWiring(draw, services, scoped);
  const singletons = services.filter(({ transient }) => !transient).map(({ name }) => `"${name}"`);
  const main = mainFunction([
    scoped && 'const scope = Container.of("request-1");',
    entries.map((service) => `const ${service.variable} = ${get(scoped ? "scope" : "Container", service)};`),
    `verify([${entries.map(({ variable }) => variable).join(", ")}], [${singletons.join(", ")}]);`,
  ]);
  const tokenSource = ({ name, constant }) => `export const ${constant} = new Token<${typeOnly(name)}>("${name}");`;
  return {
    library,
    polyfill: "reflect-metadata",
    sideEffects: services.filter(hasToken).map(({ file }) => file),
    declarations: [
      ...services.flatMap((service) => serviceSources(draw, service).map((source) => [service.file, source])),
      ["src/tokens.ts", services.filter(hasToken).map(tokenSource).join("\n")],
      ["src/verify.ts", VERIFY],
      ["src/main.ts", main],
    ],
    cycle: hasCycle(services, (dep) => isProperty(dep) || isParameter(dep)),
    // Whether the use of a half-built partner throws depends on what that use reads.
    uncertain: services.some(({ deps }) => deps.some((dep) => dep.used && dep.onCycle)),
  };
}

export const typedi = {
  versions: { 0: {} },
  defaultVersions: [0],
  builds: { "tsc-cjs": 5, "tsc-esm": 1, "swc-cjs": 1 },
  render,
};
