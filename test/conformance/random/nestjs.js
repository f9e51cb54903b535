import { hasCycle } from "./graph.js";
import { annotation, block, broken, classSource, mainFunction, missingChecks, typeOnly, when } from "./source.js";

const packagesOf = (version, reflect = "0.2.2") => ({
  "@nestjs/core": version,
  "@nestjs/common": version,
  "reflect-metadata": reflect,
});

const library = {
  "@nestjs/common": ["Global", "Inject", "Injectable", "Module", "Scope", "forwardRef"],
  "@nestjs/core": ["ModuleRef", "NestFactory"],
};

const tokenOf = (service) => (service.provider === "class" ? service.name : `"${service.constant}"`);
const isInjected = (dep) => dep.via !== "lookup";
const isForward = (dep) => dep.forward;

function chooseModules(draw, services) {
  const modules = ["Sales", "Finance", "Support"].slice(0, draw.pick([1, 2, 2, 3])).map((area) => ({
    name: `${area}Module`,
    folder: `src/${area.toLowerCase()}`,
    file: `src/${area.toLowerCase()}/${area.toLowerCase()}.module.ts`,
    global: draw.chance(0.08),
  }));
  for (const service of services) {
    service.module = draw.pick(modules);
    service.file = `${service.module.folder}/${service.variable}.service.ts`;
  }
  for (const module of modules) module.members = draw.shuffle(services.filter((service) => service.module === module));
  return modules;
}

/** Most applications have class providers only, as most real ones do. */
function chooseWiring(draw, services) {
  const varied = draw.chance(0.4);
  for (const service of services) {
    service.provider = draw.weighted({ class: 5, token: varied && 2, alias: varied && 1, factory: varied && 2 });
    service.requestScoped = varied && service.provider === "class" && draw.chance(0.1);
  }
  const hasScopes = services.some((service) => service.requestScoped);
  for (const service of services) {
    const isClass = service.provider !== "factory";
    for (const dep of service.deps) {
      const lookup = isClass && varied && !hasScopes && dep.deferred && 3;
      dep.via = draw.weighted({ constructor: 17, property: isClass && 3, lookup });
      dep.forward = isClass && isInjected(dep) && (dep.deferred || draw.chance(0.25));
    }
  }
}

function injection(draw, dep) {
  const { variable, name, provider } = dep.to;
  if (dep.via === "lookup") return { field: `${variable}!: ${typeOnly(name)};` };
  const byToken = provider !== "class";
  const token = dep.forward ? `forwardRef(() => ${tokenOf(dep.to)})` : tokenOf(dep.to);
  const mark = when(dep.forward || byToken || dep.via === "property", `@Inject(${token}) `);
  const type = dep.forward || byToken ? annotation(draw, dep, { byToken }) : name;
  return dep.via === "property"
    ? { field: `${mark}readonly ${variable}!: ${type};` }
    : { parameter: `${mark}readonly ${variable}: ${type}` };
}

function serviceSource(draw, service) {
  const { name, deps } = service;
  if (service.provider === "factory") {
    return classSource({
      name,
      parts: deps.map(({ to }) => ({ parameter: `readonly ${to.variable}: ${typeOnly(to.name)}` })),
    });
  }
  const lookups = deps
    .filter((dep) => !isInjected(dep))
    .map(({ to }) => `this.${to.variable} = this.moduleRef.get(${tokenOf(to)}, { strict: false });`);
  const hook = lookups.length
    ? { parameter: "private readonly moduleRef: ModuleRef", method: block("onModuleInit()", lookups) }
    : {};
  const decorators = [`@Injectable(${when(service.requestScoped, "{ scope: Scope.REQUEST }")})`];
  return classSource({ decorators, name, parts: [...deps.map((dep) => injection(draw, dep)), hook] });
}

function providersOf(service) {
  const { name, deps } = service;
  const provide = `provide: ${tokenOf(service)}`;
  const parameters = deps.map(({ to }) => `${to.variable}: ${typeOnly(to.name)}`).join(", ");
  const factory = `(${parameters}) => new ${name}(${deps.map(({ to }) => to.variable).join(", ")})`;
  return {
    class: name,
    token: `{ ${provide}, useClass: ${name} }`,
    alias: `${name}, { ${provide}, useExisting: ${name} }`,
    factory: `{ ${provide}, useFactory: ${factory}, inject: [${deps.map(({ to }) => tokenOf(to)).join(", ")}] }`,
  }[service.provider];
}

function moduleSource(draw, module, modules, care) {
  const needed = module.members.flatMap(({ deps }) => deps.filter(isInjected).map(({ to }) => to.module));
  const isImported = (other) => other !== module && ((needed.includes(other) && !other.global) || draw.chance(0.1));
  const imports = draw
    .shuffle(modules.filter(isImported))
    .map(({ name }) => (draw.chance(care) ? `forwardRef(() => ${name})` : name));
  const metadata = block("", [
    `imports: [${imports.join(", ")}],`,
    `providers: [${module.members.map(providersOf).join(", ")}],`,
    `exports: [${module.members.map(tokenOf).join(", ")}],`,
  ]);
  return `${when(module.global, "@Global()\n")}@Module(${metadata.trim()})\nexport class ${module.name} {}`;
}

function checks(services) {
  if (services.some((service) => service.requestScoped)) {
    return services.flatMap((service) => [
      `const ${service.variable} = await app.resolve(${tokenOf(service)});`,
      ...missingChecks(service, service.deps),
    ]);
  }
  const get = (service) => `app.get(${tokenOf(service)})`;
  return services.flatMap((service) =>
    service.deps.map(({ to }) =>
      broken(
        `${get(service)}.${to.variable} !== ${get(to)}`,
        `${service.name}.${to.variable} is not the container's ${to.name}`,
      ),
    ),
  );
}

/** Says whether the interleaving of promises decides the outcome. */
function timingDecides(services, modules, version) {
  const deps = services.flatMap((service) => service.deps).filter(isInjected);
  // NestJS sees a forwardRef on a property only once the constructor's arguments are built.
  const markedLate = services.some((service) => {
    const parameters = service.deps.filter((dep) => dep.via !== "property");
    return parameters.length > 0 && !parameters.some(isForward) && service.deps.some(isForward);
  });
  if (markedLate || version > 10 || !deps.some(isForward)) return markedLate;
  // Up to 10 it can test for a forwardRef before it has seen it.
  const racy = modules.length > 1 || deps.some((dep) => dep.via === "property");
  return services.some((service) => service.requestScoped) || (racy && deps.some((dep) => dep.onCycle && !dep.forward));
}

function render(draw, { services, entries }, version) {
  const modules = chooseModules(draw, services);
  chooseWiring(draw, services);
  const care = draw.pick([1, 1, 1, 0.9, 0.6]);
  const roots = draw.shuffle(modules).map(({ name }) => name);
  const bootstrap =
    "const app = await NestFactory.createApplicationContext(AppModule, { logger: false, abortOnError: false });";
  return {
    library,
    polyfill: "reflect-metadata",
    root: "AppModule",
    declarations: [
      ...services.map((service) => [service.file, serviceSource(draw, service)]),
      ...modules.map((module) => [module.file, moduleSource(draw, module, modules, care)]),
      ["src/app.module.ts", `@Module({ imports: [${roots.join(", ")}] })\nexport class AppModule {}`],
      ["src/main.ts", mainFunction([bootstrap, checks(entries)])],
    ],
    cycle: hasCycle(services, isInjected),
    uncertain: timingDecides(services, modules, version),
  };
}

export const nestjs = {
  versions: {
    8: packagesOf("8.4.7", "0.1.14"),
    9: packagesOf("9.4.3", "0.1.14"),
    10: packagesOf("10.4.9"),
    11: packagesOf("11.2.14"),
    12: packagesOf("12.6.3"),
  },
  defaultVersions: [11],
  builds: { "tsc-cjs": 4, "swc-cjs": 1, "tsc-esm": 1 },
  layouts: { files: 7, barrel: 3 },
  render,
};
