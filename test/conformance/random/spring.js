import { configOf, toTypeScript } from "../../support/spring-source.js";
import { randomGraph } from "./graph.js";

function beanOf(draw, service, services) {
  const deps = [];
  for (const { to, deferred } of service.deps) {
    // The JVM lists methods in no fixed order, so a bean gets one setter at most.
    const setter = !deps.some((dep) => dep.via === "setter") && 2;
    const via = draw.weighted({ constructor: 3, field: 3, setter, lookup: 1 });
    deps.push({ to: to.name, via, lazy: via !== "lookup" && deferred && draw.chance(0.15) });
  }
  const others = services.filter((other) => other !== service);
  return {
    name: service.name,
    deps,
    prototype: draw.chance(0.1),
    lazy: draw.chance(0.08),
    async: draw.chance(0.2),
    transactional: draw.chance(0.15),
    dependsOn: draw.chance(0.05) ? [draw.pick(others).name] : [],
  };
}

export function randomSpringFiles(draw) {
  // Real Spring starts each graph in every order of registration, so small graphs are drawn.
  let services;
  do services = randomGraph(draw, { builds: { "tsc-cjs": 1 } }).entries;
  while (services.length > 4);
  const graph = {
    beans: services.map((service) => beanOf(draw, service, services)),
    ...(draw.chance(0.06) && { allowCircularReferences: false }),
    ...(draw.chance(0.08) && { allowRawInjectionDespiteWrapping: true }),
  };
  return { "di-cycles.config.json": configOf(graph), "src/beans.ts": toTypeScript(graph) };
}
