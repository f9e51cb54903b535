import fc from "fast-check";
import { expect, test } from "vitest";
import { Limits } from "../src/base/limits.js";
import { ComponentGraph } from "../src/graph/graph.js";
import { findTangles } from "../src/graph/tangles.js";
import { applyRules, simulateApplication } from "../src/rules/apply-rules.js";
import { simulate } from "../src/simulate/simulate.js";

const RUNS = { seed: 20261221, numRuns: 400 };
const STAGES = { constructor: "construct", field: "populate" };

const policy = (overrides) => ({
  handsOut: ({ deferral }) => (deferral ? "stand-in" : "instance"),
  exposesEarly: ({ scope }) => scope === "singleton",
  onReentry: "fail",
  onRawInjection: "fail",
  isSensitiveToOrder: "to-registration",
  ...overrides,
});

const graphs = ({ vias = ["constructor", "field"], scopes = ["singleton"] } = {}) =>
  fc.integer({ min: 1, max: 6 }).chain((size) => {
    const edge = fc.record({
      to: fc.nat(size - 1),
      via: fc.constantFrom(...vias),
      isLazy: fc.constantFrom(false, false, false, true),
    });
    const node = fc.record({ scope: fc.constantFrom(...scopes), edges: fc.array(edge, { maxLength: 3 }) });
    return fc.array(node, { minLength: size, maxLength: size });
  });

function build(graph) {
  const site = (line, column = 1) => ({ file: "a.ts", line, column });
  const components = graph.map(({ scope }, i) => ({
    name: `C${i}`,
    kind: "class",
    scope,
    site: site(i),
    injections: [],
  }));
  components.forEach((from, i) => {
    from.injections = graph[i].edges
      .toSorted((a, b) => a.via.localeCompare(b.via))
      .map(({ to, via, isLazy }, j) => ({
        from,
        to: components[to],
        token: `C${to}`,
        via,
        stage: STAGES[via],
        site: site(i, j),
        deferral: isLazy ? { name: "@Lazy" } : undefined,
      }));
  });
  return components;
}

const requests = (components) => components.map((component) => ({ component, when: "start" }));
const run = (components, chosen) => simulate(new ComponentGraph(components), requests(components), chosen);
const count = (trace, kind) => trace.filter((event) => event.kind === kind).length;

/** Whether a cycle runs along the edges that pass the filter, found the slow and obvious way. */
function hasCycle(components, includes) {
  const leadsTo = (goal, from, seen) =>
    from.injections
      .filter(includes)
      .some(({ to }) => to === goal || (!seen.includes(to) && leadsTo(goal, to, [...seen, to])));
  return components.some((component) => leadsTo(component, component, []));
}

function findingsOf(components, chosen, onNotice = () => {}) {
  const wording = { title: "T", component: "bean", caches: {}, onFatalCycle: () => "", howToDefer: () => "defer it" };
  const application = {
    components,
    requests: requests(components),
    policy: chosen,
    wording,
    undefinedTokens: [],
    missingProviders: [],
    loadFailures: [],
  };
  return applyRules(simulateApplication(application, { display: String, limits: new Limits(onNotice) }));
}

function* permutations(items) {
  if (items.length <= 1) yield items;
  else
    for (const [i, item] of items.entries())
      for (const rest of permutations(items.toSpliced(i, 1))) yield [item, ...rest];
}

test("without early references, it fails exactly when a cycle is not deferred", () => {
  fc.assert(
    fc.property(graphs({ scopes: ["singleton", "prototype"] }), (graph) => {
      const components = build(graph);
      const trace = run(components, policy({ exposesEarly: () => false }));
      expect(count(trace, "failure") > 0).toBe(hasCycle(components, ({ deferral }) => !deferral));
    }),
    RUNS,
  );
});

test("singletons that use only fields never fail, and each is built once", () => {
  fc.assert(
    fc.property(graphs({ vias: ["field"] }), (graph) => {
      const components = build(graph);
      const trace = run(components, policy());
      expect([count(trace, "failure"), count(trace, "construct"), count(trace, "finish")]).toEqual([
        0,
        graph.length,
        graph.length,
      ]);
      expect(count(trace, "early-reference") > 0).toBe(hasCycle(components, ({ deferral }) => !deferral));
    }),
    RUNS,
  );
});

test("a constructor cycle fails under every policy, and every simulation ends", () => {
  fc.assert(
    fc.property(
      graphs({ scopes: ["singleton", "prototype"] }),
      fc.constantFrom("fail", "build-again"),
      (graph, onReentry) => {
        const components = build(graph);
        const fails = count(run(components, policy({ onReentry })), "failure") > 0;
        if (hasCycle(components, ({ deferral, via }) => !deferral && via === "constructor")) expect(fails).toBe(true);
        if (!hasCycle(components, ({ deferral }) => !deferral)) expect(fails).toBe(false);
      },
    ),
    RUNS,
  );
});

test("an early reference is only ever taken between exposure and finish", () => {
  fc.assert(
    fc.property(graphs(), (graph) => {
      const exposed = new Set();
      for (const { kind, creation, edge } of run(build(graph), policy())) {
        if (kind === "expose") exposed.add(creation.component);
        if (kind === "finish") exposed.delete(creation.component);
        if (kind === "early-reference") expect(exposed).toContain(edge.to);
      }
      expect(exposed.size).toBe(0);
    }),
    RUNS,
  );
});

test("findings draw closed cycles, and order-dependent agrees with trying every order", () => {
  fc.assert(
    fc.property(
      graphs().filter((graph) => graph.length <= 5),
      (graph) => {
        const components = build(graph);
        const findings = findingsOf(components, policy());
        for (const { path } of findings)
          expect(path.map(({ to }) => to)).toEqual([...path.slice(1), path[0]].map(({ from }) => from));
        const fails = (order) => count(run(order, policy()), "failure") > 0;
        expect(findings.some(({ severity }) => severity === "error")).toBe(fails(components));
        if (!fails(components))
          expect(findings.some(({ rule }) => rule === "order-dependent")).toBe(
            [...permutations(components)].some(fails),
          );
      },
    ),
    RUNS,
  );
});

test("two components share a tangle exactly when each leads to the other", () => {
  const leadsTo = (from, goal, seen = []) =>
    from.injections.some(({ to }) => to === goal || (!seen.includes(to) && leadsTo(to, goal, [...seen, to])));
  fc.assert(
    fc.property(graphs(), (graph) => {
      const components = build(graph);
      const tangles = findTangles(components, () => true, new ComponentGraph(components));
      for (const a of components) {
        const partners = components.filter((b) => leadsTo(a, b) && leadsTo(b, a));
        expect(tangles.find((tangle) => tangle.components.includes(a))?.components ?? []).toEqual(partners);
      }
    }),
    RUNS,
  );
});

test("the graph keeps every injection, in the order in which the container fetches them", () => {
  fc.assert(
    fc.property(graphs(), (shape) => {
      const components = build(shape);
      const graph = new ComponentGraph(components);
      const sites = (edges) => edges.map(({ site }) => site);
      for (const each of components) expect(sites(graph.edgesFrom(each))).toEqual(sites(each.injections));
    }),
    RUNS,
  );
});

const ring = (size, via) =>
  Array.from({ length: size }, (_, i) => ({ scope: "singleton", edges: [{ to: (i + 1) % size, via }] }));

test("a ring of 10,000 constructors is one finding", () => {
  const findings = findingsOf(build(ring(10_000, "constructor")), policy());
  expect(findings.map(({ rule, path }) => [rule, path.length])).toEqual([["fatal-cycle", 10_000]]);
});

test("a tangle with too many orders to try gets a notice", () => {
  const noticesFor = (size) => {
    const shape = ring(size, "field");
    shape[0].edges[0] = { to: 1, via: "constructor" };
    const components = build(shape);
    const notices = [];
    // One stand-in makes every order succeed, so the search does not end early.
    const tolerant = policy({ handsOut: ({ from }) => (from === components[1] ? "stand-in" : "instance") });
    findingsOf(components, tolerant, (_, message) => notices.push(message));
    return notices;
  };
  expect(noticesFor(5)).toEqual([]);
  expect(noticesFor(500)).toEqual([expect.stringContaining("injections simulated in other orders")]);
});
