import { expect, test } from "vitest";
import { readScenario, scenarioNames } from "../support/scenarios.js";
import { pageOf } from "./in-process.js";

const sceneOf = (source, rule) =>
  pageOf(source)
    .findings.find((each) => each.rule === rule)
    .cycles[0].scenes.at(-1);
const boxesOf = ({ nodes }) => nodes.map(({ name, detail }) => `${name}: ${detail}`);

test("each fatal cycle of a tangle has its own message, and opens on its own failure", () => {
  const { findings } = pageOf({
    "src/beans.ts": `@Component() class Hub { constructor(one: One, two: Two) {} }
@Component() class One { constructor(hub: Hub) {} }
@Component() class Two { constructor(three: Three) {} }
@Component() class Three { constructor(hub: Hub) {} }`,
  });
  const told = findings[0].cycles.map(({ message, scenes: [{ steps, decisive }] }) => [message, steps[decisive].text]);
  expect(told).toEqual([
    [expect.stringContaining("two constructors wait"), expect.stringMatching(/^`One` asks for `Hub`/)],
    [expect.stringContaining("three constructors wait"), expect.stringMatching(/^`Three` asks for `Hub`/)],
  ]);
});

test("a ring of three files is replayed from the file at which it fails", () => {
  const { steps } = sceneOf("nestjs/ring-forward-ref-on-closing-edge", "order-dependent");
  expect(steps.map(({ kind }) => kind)).toEqual(["load", "load", "load", "still-loading", "undefined-token"]);
  expect(steps.at(-1).outcome).toBe("fails");
});

test.each([
  ["nestjs/scope-cron-needs-request", "scope-mismatch", "REQUEST: the request itself"],
  ["tsyringe/scope-singleton-keeps-first-child", "scope-mismatch", ": one for each child container"],
  ["midway/scope-singleton-injects-request", "scope-mismatch", ": singleton"],
  ["inversify/instance-bus-left-transient", "duplicate-provider", "Bus: instance 2"],
  ["nestjs/instance-use-class-for-alias", "duplicate-provider", ": instance 2, as "],
  ["nestjs/provider-without-injectable", "uninjected-parameter", "undefined: "],
])("the picture of %s shows what the finding is about", (scenario, rule, box) => {
  expect(boxesOf(sceneOf(scenario, rule))).toContainEqual(expect.stringContaining(box));
});

test.each(scenarioNames().filter((name) => readScenario(name).components !== 0))(
  "the page of %s draws each finding, and has all that it links to",
  { tags: "slow" },
  (name) => {
    const { files, path, runner } = readScenario(name);
    const { findings, graphs, tangles } = pageOf(files, path, !!runner);
    const scenes = findings.flatMap(({ cycles }) => cycles.flatMap((cycle) => cycle.scenes));
    const onPage = graphs.flatMap(({ nodes }) => nodes);
    for (const { nodes, edges } of [...scenes, ...graphs, ...tangles]) {
      const ids = nodes.map(({ id }) => id);
      expect(edges.flatMap(({ from, to }) => [from, to]).filter((id) => !ids.includes(id))).toEqual([]);
    }
    const answers = onPage.flatMap(({ parameters = [] }) => parameters.flatMap((each) => each.answers));
    const linking = [...answers, ...[...scenes, ...tangles].flatMap(({ nodes }) => nodes)];
    expect(linking.filter(({ node }) => node && !onPage.some(({ id }) => id === node))).toEqual([]);
    expect(scenes.filter(({ nodes, steps, decisive }) => nodes.length === 0 || !steps[decisive])).toEqual([]);
    for (const { rule, severity, cycles } of findings) {
      if (severity !== "error" && rule !== "order-dependent") continue;
      for (const cycle of cycles)
        expect(
          cycle.scenes.some(({ steps, decisive }) => steps[decisive].outcome),
          rule,
        ).toBe(true);
    }
  },
);
