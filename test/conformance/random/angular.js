// Applications are compiled just in time. They read no class while an import cycle may hold it
// uninitialised, so that they would do the same if compiled ahead of time.
import { STATE, block, classSource, factoryMade, indent, mainFunction, typeOnly, when } from "./source.js";

const library = {
  "@angular/core": [
    ...["Component", "Inject", "Injectable", "InjectionToken", "Injector", "forwardRef", "inject"],
    "type ApplicationConfig",
  ],
  "@angular/common/http": ["HttpClient", "provideHttpClient", "withInterceptors", "type HttpInterceptorFn"],
  "@angular/platform-browser": ["bootstrapApplication"],
  "@angular/platform-server": ["INITIAL_CONFIG", "platformServer", "provideServerRendering"],
};

const PROVISIONS = {
  root: 12,
  listed: 2,
  useClass: 2,
  alias: 1,
  multi: 1,
  factory: 1,
  factoryDeps: 1,
  tokenFactory: 1,
};
const EAGER = { field: 10, parameter: 3, body: 1, optional: 1, function: 2, inherited: 2, injector: 2 };
const DEFERRED = { method: 2, getter: 2, callback: 1 };

const hasToken = ({ provision }) => ["useClass", "alias", "multi", "tokenFactory"].includes(provision);
const isFactoryMade = ({ provision }) => /factory/i.test(provision);
const tokenOf = (service) => (hasToken(service) ? service.constant : service.name);
const typeOf = ({ to }) => (to.provision === "multi" ? "object[]" : typeOnly(to.name));

function injection(owner, dep) {
  const { variable, name } = dep.to;
  const token = tokenOf(dep.to);
  const lookUp = `this.injector.get(${token})`;
  const assigned = (value) => ({
    field: `readonly ${variable}: ${typeOf(dep)};`,
    statement: `this.${variable} = ${value};`,
  });
  return {
    field: { field: `readonly ${variable} = inject(${token});` },
    inherited: { field: `readonly ${variable} = inject(${token});` },
    optional: { field: `readonly ${variable} = inject(${token}, { optional: true });` },
    parameter: { parameter: `@Inject(forwardRef(() => ${token})) readonly ${variable}: ${typeOf(dep)}` },
    body: assigned(`inject(${token})`),
    injector: assigned(lookUp),
    function: {
      field: `readonly ${variable} = inject${name}For${owner.name}();`,
      before: block(`function inject${name}For${owner.name}(): ${typeOf(dep)}`, [`return inject(${token});`]),
    },
    method: { method: block(`find${name}(): ${typeOf(dep)}`, [`return ${lookUp};`]) },
    getter: { method: block(`get ${variable}(): ${typeOf(dep)}`, [`return ${lookUp};`]) },
    callback: { field: `readonly get${name} = (): ${typeOf(dep)} => ${lookUp};` },
  }[dep.via];
}

function decoratedSource(service) {
  const { name, deps, provision } = service;
  const partsOf = (list) => list.map((dep) => injection(service, dep));
  const inherited = partsOf(deps.filter(({ via }) => via === "inherited"));
  const own = partsOf(deps.filter(({ via }) => via !== "inherited"));
  const base = inherited.length > 0 && `Base${name}`;
  const needsInjector = deps.some(({ via, deferred }) => deferred || via === "injector");
  const parts = [
    { field: needsInjector && "private readonly injector = inject(Injector);" },
    { field: service.usesHttp && "readonly http = inject(HttpClient);" },
    STATE,
    ...own,
  ];
  const decorators = [`@Injectable(${when(["root", "alias"].includes(provision), '{ providedIn: "root" }')})`];
  return [
    ...own.map((part) => part.before),
    base && classSource({ name: base, exported: false, parts: inherited }),
    classSource({ decorators, name, base, parts }),
  ];
}

/** A factory's injection context ends when it returns, so what it defers goes through the injector. */
function factoryOf(service) {
  const byDeps = service.provision === "factoryDeps";
  const eager = service.deps.filter((dep) => !dep.deferred);
  const defers = eager.length < service.deps.length;
  const eagerValue = ({ to }) => (byDeps ? to.variable : `inject(${tokenOf(to)})`);
  const lookUp = (dep) => (dep.deferred ? `injector.get(${tokenOf(dep.to)})` : eagerValue(dep));
  const { source, creation } = factoryMade(service, lookUp, typeOf);
  if (!byDeps) {
    return {
      source,
      factory: defers
        ? block("() =>", ["const injector = inject(Injector);", `return ${creation};`])
        : `() => ${creation}`,
    };
  }
  const parameters = [
    ...eager.map((dep) => `${dep.to.variable}: ${typeOf(dep)}`),
    ...(defers ? ["injector: Injector"] : []),
  ];
  const tokens = [...eager.map(({ to }) => tokenOf(to)), ...(defers ? ["Injector"] : [])];
  return { source, factory: `(${parameters.join(", ")}) => ${creation}, deps: [${tokens.join(", ")}]` };
}

function serviceDeclarations(service) {
  const { name, constant, provision, file } = service;
  const type = `InjectionToken<${typeOf({ to: service })}>`;
  const sources = isFactoryMade(service) ? [factoryOf(service).source] : decoratedSource(service);
  if (provision === "tokenFactory") {
    const options = `{ providedIn: "root", factory: ${factoryOf(service).factory} }`;
    sources.push(`export const ${constant}: ${type} = new InjectionToken("${name}", ${options});`);
  }
  const isPlainToken = hasToken(service) && provision !== "tokenFactory";
  return [
    ...sources.map((source) => [file, source]),
    ["src/tokens.ts", isPlainToken && `export const ${constant} = new ${type}("${name}");`],
  ];
}

function providersOf(service) {
  const { name, provision } = service;
  const provide = `provide: ${tokenOf(service)}`;
  if (provision === "factory" || provision === "factoryDeps")
    return [`{ ${provide}, useFactory: ${factoryOf(service).factory} }`];
  return {
    root: [],
    tokenFactory: [],
    listed: [name],
    useClass: [`{ ${provide}, useClass: ${name} }`],
    alias: [`{ ${provide}, useExisting: ${name} }`],
    multi: [`{ ${provide}, useValue: {}, multi: true }`, `{ ${provide}, useClass: ${name}, multi: true }`],
  }[provision];
}

/** The root component may replace a service by a wrapper, which root services never see. */
function componentSource(draw, entries) {
  const replaced = draw.chance(0.25) && entries.find(({ provision }) => provision !== "multi");
  const fields = entries.map((service) => ({ field: `readonly ${service.variable} = inject(${tokenOf(service)});` }));
  const providers = when(replaced, `, providers: [{ provide: ${tokenOf(replaced)}, useClass: Local${replaced.name} }]`);
  const decorators = [`@Component({ selector: "app-root", template: ""${providers} })`];
  const component = classSource({ decorators, name: "App", parts: fields });
  if (!replaced) return component;
  const parts = [
    { field: `readonly inner = inject(${tokenOf(replaced)}${when(draw.chance(0.75), ", { skipSelf: true }")});` },
    { field: `readonly partner = inject(${tokenOf(draw.pick(entries.filter((other) => other !== replaced)))});` },
  ];
  return `${classSource({ decorators: ["@Injectable()"], name: `Local${replaced.name}`, parts })}\n\n${component}`;
}

const interceptorSource = (service) =>
  `${block("export const countInterceptor: HttpInterceptorFn = (request, next) =>", [
    `const ${service.variable} = inject(${service.name});`,
    `return next(request.clone({ setHeaders: { "X-Count": String(${service.variable}.count()) } }));`,
  ])};`;

function render(draw, { services, entries }) {
  for (const service of services) {
    service.provision = draw.weighted(PROVISIONS);
    for (const dep of service.deps) dep.via = draw.weighted(dep.deferred ? DEFERRED : EAGER);
  }
  const intercepted = draw.chance(0.2) && entries.find(({ provision }) => provision === "root");
  if (intercepted) intercepted.usesHttp = true;
  const providers = [
    "provideServerRendering()",
    ...(intercepted ? ["provideHttpClient(withInterceptors([countInterceptor]))"] : []),
    ...draw.shuffle(services).flatMap(providersOf),
  ];
  const main = mainFunction([
    'const platformRef = platformServer([{ provide: INITIAL_CONFIG, useValue: { document: "<app-root></app-root>" } }]);',
    "const app = await bootstrapApplication(App, appConfig, { platformRef });",
    // The component may have replaced a service, whose original has to be built too.
    entries.map((service) => `app.injector.get(${tokenOf(service)});`),
  ]);
  const list = `providers: [\n${indent(providers.join(",\n"))},\n],`;
  return {
    library,
    polyfill: "@angular/compiler",
    declarations: [
      ...services.flatMap(serviceDeclarations),
      ["src/count.interceptor.ts", intercepted && interceptorSource(intercepted)],
      ["src/app.ts", componentSource(draw, entries)],
      ["src/app.config.ts", `${block("export const appConfig: ApplicationConfig =", [list])};`],
      ["src/main.ts", main],
    ],
  };
}

export const angular = {
  versions: { 21: {} },
  defaultVersions: [21],
  builds: { "tsc-esm": 1 },
  deferralOdds: [1, 0.8, 0.5, 0.2],
  render,
};
