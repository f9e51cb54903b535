import { namesLaterClass } from "./graph.js";
import { STATE, annotation, block, classSource, factoryMade, mainFunction, typeOnly, when } from "./source.js";

const library = {
  inversify: [
    ...["Container", "ContainerModule", "LazyServiceIdentifier", "inject", "injectFromBase", "injectable"],
    ...["multiInject", "named", "optional", "postConstruct", "tagged", "type Factory"],
  ],
};

const BINDINGS = { to: 14, alias: 2, dynamic: 2, named: 1, tagged: 1, multi: 1, rebound: 1 };
const EAGER = { constructor: 10, property: 5, setter: 1, optional: 1, inherited: 2, postConstruct: 1, activation: 1 };
const DEFERRED = { factory: 3, autoFactory: 1, method: 2 };

const typeOf = ({ to }) => typeOnly(to.name) + when(to.binding === "multi", "[]");

/** The words in which one application speaks to one major version. */
function dialectOf(draw, version) {
  const identifiers = draw.weighted({ class: 4, symbol: 4, string: 2 });
  const token = (name) => (identifiers === "symbol" ? `TYPES.${name}` : `"${name}"`);
  const byClass = ({ binding }) => identifiers === "class" && binding !== "alias";
  const id = (service) => (byClass(service) ? service.name : token(service.name));
  const get = (from, service) => {
    const [method, rest] = {
      multi: ["getAll", ""],
      named: version === 6 ? ["getNamed", ', "main"'] : ["get", ', { name: "main" }'],
      tagged: version === 6 ? ["getTagged", ', "tier", "main"'] : ["get", ', { tag: { key: "tier", value: "main" } }'],
    }[service.binding] ?? ["get", ""];
    return `${from}.${method}${when(!byClass(service), `<${typeOnly(service.name)}>`)}(${id(service)}${rest})`;
  };
  return { version, identifiers, token, byClass, id, get, context: version === 6 ? "context.container" : "context" };
}

function injectDecorator(draw, { graph, id, byClass }, dep) {
  const { binding } = dep.to;
  const lazy = byClass(dep.to) && (namesLaterClass(graph, dep) || draw.chance(dep.onCycle ? 0.6 : 0.05));
  const identifier = lazy ? `new LazyServiceIdentifier(() => ${id(dep.to)})` : id(dep.to);
  const constraint = { named: ' @named("main")', tagged: ' @tagged("tier", "main")' }[binding] ?? "";
  return `@${binding === "multi" ? "multiInject" : "inject"}(${identifier})${constraint}`;
}

function injection(draw, app, dep) {
  const { name, variable, binding } = dep.to;
  const mark = injectDecorator(draw, app, dep);
  const type = binding === "multi" ? typeOf(dep) : annotation(draw, dep, { byToken: !app.byClass(dep.to) });
  const lookUp = app.get("this.container", dep.to);
  const factory = { parameter: `@inject(${app.token(`${name}Factory`)}) readonly get${name}: () => ${typeOf(dep)}` };
  const property = { field: `${mark} readonly ${variable}!: ${type};` };
  const assignedLater = { field: `${variable}?: ${typeOf(dep)};` };
  return {
    constructor: { parameter: `${mark} readonly ${variable}: ${type}` },
    optional: { parameter: `${mark} @optional() readonly ${variable}: ${type}` },
    property,
    inherited: property,
    setter: {
      field: `private current${name}?: ${typeOf(dep)};`,
      method: block(`${mark}\nset ${variable}(value: ${type})`, [`this.current${name} = value;`]),
    },
    postConstruct: { ...assignedLater, init: `this.${variable} = ${lookUp};` },
    activation: assignedLater,
    factory,
    autoFactory: factory,
    method: { method: block(`find${name}(): ${typeOf(dep)}`, [`return ${lookUp};`]) },
  }[dep.via];
}

function decoratedSources(draw, app, { name, deps }) {
  const partsOf = (list) => list.map((dep) => injection(draw, app, dep));
  const inherited = partsOf(deps.filter(({ via }) => via === "inherited"));
  const parts = [STATE, ...partsOf(deps.filter(({ via }) => via !== "inherited"))];
  const init = parts.flatMap((part) => part.init ?? []);
  if (init.length) parts.push({ method: block("@postConstruct()\ninit()", init) });
  if (deps.some(usesContainer)) parts.push({ parameter: "@inject(Container) private readonly container: Container" });
  const base = inherited.length > 0 && `Base${name}`;
  const optsIn = base && app.version > 6 && draw.chance(0.6);
  const decorators = ["@injectable()", optsIn && "@injectFromBase({ extendConstructorArguments: false })"];
  return [
    base && classSource({ decorators: ["@injectable()"], name: base, exported: false, parts: inherited }),
    classSource({ decorators, name, base, parts }),
  ];
}

const usesContainer = ({ via }) => via === "postConstruct" || via === "method";
const dynamicValueOf = (app, service) => factoryMade(service, ({ to }) => app.get(app.context, to), typeOf);

/** A second class for a service's identifier, which needs `partner`. */
function standInSource(draw, app, name, partner) {
  const part = injection(draw, app, { to: partner, via: "constructor" });
  return classSource({ decorators: ["@injectable()"], name, parts: [part] });
}

function classBinding(draw, app, service, identifier) {
  const { name, variable, binding, deps } = service;
  const target = identifier === name ? "toSelf()" : `to(${name})`;
  const scope = when(draw.chance(0.3), draw.pick([".inSingletonScope()", ".inTransientScope()", ".inRequestScope()"]));
  const assignments = deps
    .filter(({ via }) => via === "activation")
    .map(({ to }) => `${variable}.${to.variable} = ${app.get(app.context, to)};`);
  const handler = block(`(context, ${variable}: any) =>`, [assignments, `return ${variable};`]);
  const constraint = constraintOf(app, binding, "main");
  return `${target}${scope}${constraint}${when(assignments.length, `.onActivation(${handler})`)}`;
}

function constraintOf({ version }, binding, value) {
  const prefix = version === 6 ? ".whenTarget" : ".when";
  return { named: `${prefix}Named("${value}")`, tagged: `${prefix}Tagged("tier", "${value}")` }[binding] ?? "";
}

/** Gives calls without their receiver, to be made on a container or in a ContainerModule. */
function bindingsOf(draw, app, service) {
  const { name, binding } = service;
  const id = app.id(service);
  if (binding === "dynamic")
    return [`bind(${id}).toDynamicValue((context) => ${dynamicValueOf(app, service).creation});`];
  if (binding === "alias")
    return [`bind(${name}).${classBinding(draw, app, service, name)};`, `bind(${id}).toService(${name});`];
  const other = `bind<object>(${id}).to(Other${name})${constraintOf(app, binding, "other")};`;
  if (binding === "rebound") return [other];
  const own = `bind(${id}).${classBinding(draw, app, service, id)};`;
  if (binding === "multi") return [`bind<object>(${id}).toConstantValue({});`, own];
  return service.partner ? [own, other] : [own];
}

function factoryBinding(app, service) {
  const id = app.token(`${service.name}Factory`);
  const users = app.graph.services
    .flatMap(({ deps }) => deps)
    .filter(({ to, via }) => to === service && /factory/i.test(via));
  if (!users.length) return [];
  if (app.version === 6 && service.binding === "to" && users[0].via === "autoFactory") {
    return [`bind(${id}).toAutoFactory(${app.id(service)});`];
  }
  const type = when(app.version > 6, `<Factory<${typeOf({ to: service })}, []>>`);
  return [`bind${type}(${id}).toFactory((context) => () => ${app.get(app.context, service)});`];
}

function chooseWiring(draw, services) {
  for (const service of services) {
    service.binding = draw.weighted(BINDINGS);
    if (["named", "tagged", "rebound"].includes(service.binding)) service.partner = draw.pick(services);
    if (service.binding === "dynamic") continue;
    for (const dep of service.deps) dep.via = draw.weighted(dep.deferred ? DEFERRED : EAGER);
  }
}

function setUp(draw, app, bindings, inModule) {
  const { version, graph } = app;
  const rebind = (service) =>
    `container.${version === 7 ? "rebindSync" : "rebind"}(${app.id(service)}).${classBinding(draw, app, service, app.id(service))};`;
  return [
    `const container = new Container(${when(draw.chance(0.6), '{ defaultScope: "Singleton" }')});`,
    graph.services.some(({ deps }) => deps.some(usesContainer)) &&
      "container.bind(Container).toConstantValue(container);",
    ...(inModule
      ? [`${when(version === 7, "await ")}container.load(servicesModule);`]
      : bindings.map((call) => `container.${call}`)),
    ...graph.services.filter(({ binding }) => binding === "rebound").map(rebind),
  ];
}

/** A child container's binding is seen by the parent's classes too, when the child is asked. */
function childRequests(app, replaced) {
  return [
    `const child = ${app.version === 6 ? "container.createChild()" : "new Container({ parent: container })"};`,
    `child.bind<object>(${app.id(replaced)}).to(Local${replaced.name});`,
    `${app.get("child", replaced)};`,
  ];
}

function typesSource({ identifiers, graph }, sources) {
  const isUsed = (name) => new RegExp(`TYPES\\.${name}\\b`).test(sources.join("\n"));
  const names = graph.services.flatMap(({ name }) => [name, `${name}Factory`]).filter(isUsed);
  return (
    identifiers === "symbol" &&
    `${block(
      "export const TYPES =",
      names.map((name) => `${name}: Symbol.for("${name}"),`),
    )};`
  );
}

function render(draw, graph, version) {
  const { services, entries } = graph;
  const app = { graph, ...dialectOf(draw, version) };
  chooseWiring(draw, services);
  const bindings = draw
    .shuffle(services)
    .flatMap((service) => [...bindingsOf(draw, app, service), ...factoryBinding(app, service)]);
  const inModule = draw.chance(0.35);
  const module = `${block(`export const servicesModule = new ContainerModule((${version === 6 ? "bind" : "{ bind }"}) =>`, bindings)});`;
  const replaced = draw.chance(0.15) && entries.find(({ binding }) => binding === "to");
  const requests = entries.map((service) => `${app.get("container", service)};`);
  const child = replaced ? childRequests(app, replaced) : [];
  const declarations = [
    ...services.flatMap((service) => {
      const sources =
        service.binding === "dynamic" ? [dynamicValueOf(app, service).source] : decoratedSources(draw, app, service);
      return sources.map((source) => [service.file, source]);
    }),
    ...services.map(({ name, partner }) => [
      "src/others.ts",
      partner && standInSource(draw, app, `Other${name}`, partner),
    ]),
    ["src/local.ts", replaced && standInSource(draw, app, `Local${replaced.name}`, draw.pick(services))],
    ["src/services.module.ts", inModule && module],
    ["src/main.ts", mainFunction([setUp(draw, app, bindings, inModule), ...draw.shuffle([requests, child])])],
  ];
  declarations.push(["src/types.ts", typesSource(app, declarations)]);
  return { library, polyfill: "reflect-metadata", declarations };
}

export const inversify = {
  versions: { 6: { inversify: "6.2.2" }, 7: { inversify: "7.8.0" }, 8: { inversify: "8.3.0" } },
  defaultVersions: [6, 7, 8],
  builds: { "tsc-cjs": 4, "tsc-esm": 2, "swc-cjs": 1 },
  deferralOdds: [1, 1, 0.7, 0.5, 0.2],
  render,
};
