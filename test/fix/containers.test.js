// How each container's deferral is written. test/conformance/ starts such edits on the real containers.
import { expect, it } from "vitest";
import { readScenario } from "../support/scenarios.js";
import { fixed, reportOn } from "./projects.js";

it.each([
  ["tsyringe/tsyringe-singleton-pair-in-two-files", /@inject\(delay\(\(\) => \w+\)\)/],
  ["tsyringe/delay-under-esm-with-class-types", /: Ref<\w+>/],
  ["typedi/property-pair-without-type-functions", /@Inject\(\(\) => \w+\)/],
  ["midway/v4-lazy-inject-on-opening-edge", /@LazyInject\(["'][a-z]\w+["']\)/],
  ["midway/midway-property-name-differs-from-class", /@Inject\(["'][a-z]\w+["']\)/],
  ["inversify/v7-token-undefined-by-circular-import", /@inject\(new LazyServiceIdentifier\(\(\) => [\w.]+\)\)/],
])("mends %s", async (name, written) => {
  const { files } = readScenario(name);
  const { changed, report, again } = await fixed(files);
  expect(Object.values(changed).join("\n")).toMatch(written);
  expect([report.summary.errors, again]).toEqual([0, ""]);
});

it.each([
  "angular/constructor-pair-forward-ref",
  "inversify/v6-constructor-pair-symbols",
  "tsyringe/string-token-pair",
])("edits nothing in %s, and names the injection to cut", async (name) => {
  const { changed, report } = await fixed(readScenario(name).files);
  const [{ noFix, components }] = report.findings;
  expect(changed).toEqual({});
  expect(components).toContain(noFix.cut.from);
});

it.each([
  ["angular/constructor-pair-forward-ref", /inject `Injector` in its place/],
  ["inversify/v6-constructor-pair-symbols", /inject a factory in its place/],
  ["tsyringe/string-token-pair", /useToken: delay/],
])("advises in %s only the container's own way out, which no edit can write", async (name, suggestion) => {
  const [{ noFix, advice }] = (await reportOn(readScenario(name).files)).findings;
  expect(noFix.text).toBe("No edit was found that removes this error safely.");
  expect(advice.text).toMatch(suggestion);
});
