import { hasCycle } from "./graph.js";
import { STATE, annotation, block, broken, classSource, mainFunction, typeOnly, when } from "./source.js";

const library = {
  "@midwayjs/core": [
    ...["ApplicationContext", "Init", "Inject", "LazyInject", "MidwayContainer", "MidwayRequestContainer"],
    ...["Provide", "Scope", "ScopeEnum", "type IMidwayContainer"],
  ],
};

const isDeclared = ({ via }) => via !== "lookup";

/**
 * Request scope is not mixed with the others, since that goes wrong without any cycle: Midway refuses a
 * singleton that holds a request-scoped object, and gives a prototype one from outside the request.
 */
function chooseScopes(draw, services, usualScope) {
  for (const service of services) {
    service.scope = draw.weighted({ [usualScope]: 9, Prototype: usualScope === "Singleton" && 2 });
    service.hasOwnId = draw.chance(0.15);
    service.id = service.hasOwnId ? `${service.variable}Service` : service.variable;
  }
}

function chooseInjections(draw, services, version) {
  for (const { deps, scope } of services) {
    for (const dep of deps) {
      // In 4.0.0 a class with `@LazyInject(() => C)` can be built only once, cycle or not.
      const lazy = { lazyClass: scope === "Singleton" && 5, lazyName: 5 };
      const eager = { type: 6, name: 3 };
      dep.via = draw.weighted({ ...(dep.deferred && version > 3 ? lazy : eager), lookup: dep.deferred && 1 });
      dep.isParameter = version > 3 && dep.via !== "type" && draw.chance(0.2);
      dep.property = dep.to.variable + when(draw.chance(0.15), "Partner");
      dep.usedInInit = isDeclared(dep) && draw.chance(0.12);
    }
  }
}

function injection(draw, dep) {
  const { name, id } = dep.to;
  if (dep.via === "lookup") {
    const head = `find${name}(): Promise<${typeOnly(name)}>`;
    return { method: block(head, [`return this.applicationContext.getAsync("${id}");`]) };
  }
  const mark = {
    type: "@Inject()",
    name: `@Inject("${id}")`,
    lazyClass: `@LazyInject(() => ${name})`,
    lazyName: `@LazyInject("${id}")`,
  }[dep.via];
  const type = dep.via === "type" ? name : annotation(draw, dep, { byToken: dep.via !== "lazyClass" });
  return dep.isParameter
    ? { parameter: `${mark} readonly ${dep.property}: ${type}` }
    : { field: `${mark} ${dep.property}!: ${type};` };
}

function serviceSource(draw, { name, id, hasOwnId, scope, deps }) {
  const uses = deps.filter((dep) => dep.usedInInit).map((dep) => `this.total += this.${dep.property}.count();`);
  const parts = [
    { field: !deps.every(isDeclared) && "@ApplicationContext() applicationContext!: IMidwayContainer;" },
    STATE,
    ...deps.map((dep) => injection(draw, dep)),
    uses.length
      ? { field: "total = 0;", method: block(`@Init()\n${when(draw.chance(0.6), "async ")}init()`, uses) }
      : {},
  ];
  const decorators = [`@Provide(${when(hasOwnId, `"${id}"`)})`, scope !== "Request" && `@Scope(ScopeEnum.${scope})`];
  return classSource({ decorators, name, parts });
}

/** A stand-in is never identical to its target, so its state is compared. A prototype has no one state. */
function checksOf({ name, variable, deps }) {
  return deps
    .filter((dep) => isDeclared(dep) && dep.to.scope !== "Prototype")
    .map(({ to, property }) =>
      broken(
        `${variable}.${property}?.items !== ${to.variable}.items`,
        `${name}.${property} does not lead to the ${to.name}`,
      ),
    );
}

function render(draw, { services, entries }, version) {
  const usualScope = draw.weighted({ Singleton: 3, Request: 2 });
  chooseScopes(draw, services, usualScope);
  chooseInjections(draw, services, version);
  const source = usualScope === "Request" ? "request" : "container";
  const main = mainFunction([
    "const container = new MidwayContainer();",
    draw.shuffle(services).map(({ name }) => `container.bindClass(${name});`),
    source === "request" && "const request = new MidwayRequestContainer({}, container);",
    entries.map(({ name, variable }) => `const ${variable} = await ${source}.getAsync(${name});`),
    entries.flatMap(checksOf),
  ]);
  return {
    library,
    declarations: [...services.map((service) => [service.file, serviceSource(draw, service)]), ["src/main.ts", main]],
    cycle: hasCycle(services, isDeclared),
  };
}

export const midway = {
  versions: { 3: { "@midwayjs/core": "3.20.24" }, 4: { "@midwayjs/core": "4.0.0" } },
  defaultVersions: [3, 4],
  builds: { "tsc-cjs": 6, "tsc-esm": 1 },
  render,
};
