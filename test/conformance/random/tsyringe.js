import { hasCycle, namesLaterClass } from "./graph.js";
import { STATE, annotation, block, broken, classSource, factoryMade, mainFunction, typeOnly, when } from "./source.js";

const library = {
  tsyringe: [
    ...["Lifecycle", "container", "delay", "inject", "injectAll", "injectable", "instanceCachingFactory"],
    ...["registry", "scoped", "singleton"],
  ],
};

const PROVIDERS = { class: 12, token: 3, alias: 1, delayedAlias: 1, factory: 2, multi: 1, replaced: 1 };
const LIFECYCLES = {
  "@singleton()": 6,
  "@injectable()": 3,
  "@scoped(Lifecycle.ContainerScoped)": 1,
  "@scoped(Lifecycle.ResolutionScoped)": 1,
};

const isByClass = ({ provider }) => provider === "class";
const tokenOf = (service) => (isByClass(service) ? service.name : `"${service.name}"`);
const typeOf = ({ to }) => typeOnly(to.name) + when(to.provider === "multi", "[]");
const isDeclared = ({ via }) => ["parameter", "delay", "touchedDelay"].includes(via);

function resolve(from, service) {
  const type = when(!isByClass(service), `<${typeOnly(service.name)}>`);
  return `${from}.${service.provider === "multi" ? "resolveAll" : "resolve"}${type}(${tokenOf(service)})`;
}

function chooseWiring(draw, services) {
  for (const service of services) service.provider = draw.weighted(PROVIDERS);
  for (const { deps } of services.filter(({ provider }) => provider !== "factory")) {
    for (const dep of deps) {
      const deferrals = { delay: isByClass(dep.to) && 12, touchedDelay: isByClass(dep.to) && 2, getter: 2, method: 2 };
      dep.via = draw.weighted(dep.deferred ? deferrals : { parameter: 12, body: 1 });
    }
  }
}

function parameterOf(draw, graph, dep) {
  const { name, variable, provider } = dep.to;
  if (provider === "multi") return `@injectAll("${name}") readonly ${variable}: ${typeOf(dep)}`;
  if (!isByClass(dep.to)) return `@inject("${name}") readonly ${variable}: ${annotation(draw, dep, { byToken: true })}`;
  return `${when(!namesLaterClass(graph, dep) && draw.chance(0.2), `@inject(${name}) `)}readonly ${variable}: ${name}`;
}

function injection(draw, graph, dep) {
  const { name, variable } = dep.to;
  const lookUp = resolve("container", dep.to);
  const delayed = { parameter: `@inject(delay(() => ${name})) readonly ${variable}: ${annotation(draw, dep)}` };
  return {
    parameter: { parameter: parameterOf(draw, graph, dep) },
    body: { field: `readonly ${variable}: ${typeOf(dep)};`, statement: `this.${variable} = ${lookUp};` },
    delay: delayed,
    touchedDelay: {
      ...delayed,
      field: `readonly ${variable}Count: number;`,
      statement: `this.${variable}Count = ${variable}.count();`,
    },
    getter: { parameter: `@inject("Get${name}") readonly get${name}: () => ${typeOf(dep)}` },
    method: { method: block(`find${name}(): ${typeOf(dep)}`, [`return ${lookUp};`]) },
  }[dep.via];
}

const factoryOf = (service) => factoryMade(service, ({ to }) => resolve("c", to), typeOf);

function serviceSource(draw, graph, service) {
  if (service.provider === "factory") return factoryOf(service).source;
  const parts = [STATE, ...service.deps.map((dep) => injection(draw, graph, dep))];
  return classSource({ decorators: [draw.weighted(LIFECYCLES)], name: service.name, parts });
}

/** The registration that a later one replaces. It would be a cycle, were it ever built. */
function legacySource({ name }) {
  const parts = [{ parameter: `@inject("${name}") readonly inner: object` }];
  return classSource({ decorators: ["@injectable()"], name: `Legacy${name}`, parts });
}

/** Gives `[token, provider]` pairs. */
function registrationsOf(draw, service, services) {
  const { name, provider } = service;
  const factory = provider === "factory" && `(c) => ${factoryOf(service).creation}`;
  const own = {
    class: [],
    token: [`useClass: ${name}`],
    alias: [`useToken: ${name}`],
    delayedAlias: [`useToken: delay(() => ${name})`],
    factory: [`useFactory: ${draw.chance(0.5) ? `instanceCachingFactory(${factory})` : factory}`],
    multi: ["useValue: {}", `useClass: ${name}`],
    replaced: [`useClass: Legacy${name}`, `useClass: ${name}`],
  }[provider].map((entry) => [tokenOf(service), entry]);
  const hasGetter = services.some(({ deps }) => deps.some(({ to, via }) => to === service && via === "getter"));
  return hasGetter ? [...own, [`"Get${name}"`, `useFactory: (c) => () => ${resolve("c", service)}`]] : own;
}

function requestOf(service) {
  const { name, variable, provider, deps } = service;
  if (provider === "multi") return [`${resolve("container", service)};`];
  // A delayed object is built only when it is used.
  const unusable = (value) => `${value}.count() !== 0`;
  const delayed = deps.filter(({ via }) => via === "delay");
  return [
    `const ${variable} = ${resolve("container", service)};`,
    broken(unusable(variable), `${name} has no state`),
    ...delayed.map(({ to }) => broken(unusable(`${variable}.${to.variable}`), `${name}.${to.variable} has no state`)),
  ];
}

function render(draw, graph) {
  const { services, entries } = graph;
  chooseWiring(draw, services);
  const registrations = draw.shuffle(services).flatMap((service) => registrationsOf(draw, service, services));
  const inRegistry = registrations.length > 0 && draw.chance(0.3);
  const listed = registrations.map(([token, provider]) => `  { token: ${token}, ${provider} },\n`).join("");
  const calls = registrations.map(([token, provider]) => `container.register(${token}, { ${provider} });`);
  return {
    library,
    polyfill: "reflect-metadata",
    sideEffects: inRegistry ? ["src/registry.ts"] : [],
    declarations: [
      ...services.map((service) => [service.file, serviceSource(draw, graph, service)]),
      ...services.map((service) => ["src/legacy.ts", service.provider === "replaced" && legacySource(service)]),
      ["src/registry.ts", inRegistry && `@registry([\n${listed}])\nexport class Registrations {}`],
      ["src/main.ts", mainFunction([!inRegistry && calls, ...entries.map(requestOf)])],
    ],
    cycle: hasCycle(services, isDeclared),
  };
}

export const tsyringe = {
  versions: { 4: {} },
  defaultVersions: [4],
  builds: { "tsc-cjs": 4, "tsc-esm": 1, "swc-cjs": 1 },
  deferralOdds: [1, 1, 0.7, 0.5, 0.2],
  render,
};
