// How each container's deferral is written. test/conformance/ starts such edits on the real containers.
import { expect, it } from "vitest";
import { readScenario } from "../support/scenarios.js";
import { fixed } from "./projects.js";

it.each([
  ["tsyringe/tsyringe-singleton-pair-in-two-files", /@inject\(delay\(\(\) => \w+\)\)/],
  ["tsyringe/delay-under-esm-with-class-types", /: Ref<\w+>/],
  ["typedi/property-pair-without-type-functions", /@Inject\(\(\) => \w+\)/],
  ["midway/v4-lazy-inject-on-opening-edge", /@LazyInject\(["'][a-z]\w+["']\)/],
  ["midway/midway-property-name-differs-from-class", /@Inject\(["'][a-z]\w+["']\)/],
  ["inversify/v7-token-undefined-by-circular-import", /@inject\(new LazyServiceIdentifier\(\(\) => [\w.]+\)\)/],
  ["angular/constructor-pair-forward-ref", /return this\.injector\.get\(\w+\);/],
])("mends %s", async (name, written) => {
  const { files } = readScenario(name);
  const { changed, report, again } = await fixed(files);
  expect(Object.values(changed).join("\n")).toMatch(written);
  expect([report.summary.errors, again]).toEqual([0, ""]);
});
