// A simulation is a whole analysis, so many errors must not each take their own.
import { afterEach, expect, it, vi } from "vitest";
import { FixSandbox } from "../../src/fix/sandbox.js";
import { fixed, nestApp, reportOn } from "./projects.js";

afterEach(() => vi.restoreAllMocks());

const range = (length) => Array.from({ length }, (_, index) => index);

it("proves an export once for all the errors that it cures", async () => {
  const users = range(9).map((index) => `User${index}`);
  const files = {
    "src/app.module.ts": `import { Injectable, Module } from "@nestjs/common";
@Injectable() class Clock {}
@Module({ providers: [Clock] }) class ClockModule {}
${users.map((name) => `@Injectable() class ${name} { constructor(clock: Clock) {} }`).join("\n")}
${users.map((name) => `@Module({ imports: [ClockModule], providers: [${name}] }) class ${name}Module {}`).join("\n")}
@Module({ imports: [${users.map((name) => `${name}Module`)}] }) export class AppModule {}
`,
  };
  const simulate = vi.spyOn(FixSandbox.prototype, "try");
  const { findings } = await reportOn(nestApp({}, { files }));
  expect(findings.map(({ fix }) => fix.steps.length)).toEqual(users.map(() => 1));
  expect(new Set(findings.map(({ fix }) => fix.diff)).size).toBe(1);
  expect(simulate).toHaveBeenCalledTimes(1);
});

const pair = (index) => ({
  [`A${index}`]: `constructor(private other: B${index}) {}`,
  [`B${index}`]: `constructor(private other: A${index}) {}`,
});

it("fixes unrelated errors side by side, with the edits that each gets by itself", async () => {
  const { changed: alone } = await fixed(nestApp(pair(3)));
  const simulate = vi.spyOn(FixSandbox.prototype, "try");
  const { changed, report } = await fixed(nestApp(Object.assign({}, ...range(12).map((index) => pair(index)))));
  expect(report.summary.errors).toBe(0);
  expect(changed).toMatchObject(alone);
  expect(Object.keys(changed)).toHaveLength(12 * Object.keys(alone).length);
  expect(simulate.mock.calls.length).toBeLessThan(12);
});

it("leaves alone an error of a batch that has no safe edit", { tags: "slow" }, async () => {
  const stuck = {
    Left: "size = 1; constructor(other: Right) { other.size.toFixed(); }",
    Right: "size = 1; constructor(other: Left) { other.size.toFixed(); }",
  };
  const { changed, report, again } = await fixed(
    nestApp(Object.assign(stuck, ...range(9).map((index) => pair(index)))),
  );
  const errors = report.findings.filter(({ severity }) => severity === "error");
  expect(errors.map(({ components }) => components.toSorted())).toEqual([["Left", "Right"]]);
  expect(Object.keys(changed).filter((path) => /left|right/.test(path))).toEqual([]);
  expect(again).toBe("");
});
