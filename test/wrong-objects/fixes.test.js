import { expect, test } from "vitest";
import { fixed, reportOn } from "../fix/projects.js";
import { readScenario } from "../support/scenarios.js";

const RULES = ["duplicate-provider", "uninjected-parameter"];

test.each([
  ["nestjs/instance-cron-listed-twice", ["providers: [Statements], imports: [InvoicesModule]", "exports: [Invoices]"]],
  ["nestjs/instance-listener-listed-twice", ["ReceiptsModule], providers: []"]],
  ["nestjs/instance-use-class-for-alias", ["useExisting: Flags"]],
  ["nestjs/instance-global-guard-built-again", ["useExisting: Blocklist"]],
  ["nestjs/jwt-service-listed-beside-its-module", ["providers: [Passes]"]],
  ["angular/instance-route-provides-root-service", ["providers: []"]],
  ["nestjs/parameter-base-without-decorator", ["@Injectable()\nexport abstract class Records"]],
  ["nestjs/parameter-factory-one-entry-short", ["inject: [Disk, Scanner]"]],
  ["nestjs/parameter-factory-entries-swapped", ["inject: [Disk, Scanner]"]],
  ["nestjs/parameter-factory-reads-missing-entry", ["inject: [Disk]"]],
  ["angular/parameter-factory-without-deps", ["deps: [Settings]"]],
  ["angular/parameter-class-with-short-deps", ["deps: [Alerts, Prices]"]],
  ["inversify/parameter-inherited-constructor", ["@injectFromBase()\n@injectable()\nexport class Invoices"]],
  ["tsyringe/parameter-subclass-without-decorator", ["@injectable()\nexport class Invoices"]],
])("%s is mended", async (scenario, parts) => {
  const { changed, report, again } = await fixed(readScenario(scenario).files, RULES);
  for (const part of parts) expect(Object.values(changed).join("\n")).toContain(part);
  expect([report.findings, report.unresolved, again]).toEqual([[], [], ""]);
});

test("a plain fix leaves code that starts as it is", async () => {
  expect((await fixed(readScenario("nestjs/instance-cron-listed-twice").files, ["error"])).changed).toEqual({});
});

test("no listing is removed where neither module is the evident home", async () => {
  const { changed, report } = await fixed(readScenario("nestjs/stateful-provider-listed-in-two-modules").files, RULES);
  expect([changed, report.summary.warnings]).toEqual([{}, 1]);
});

test("a decorator is not added if the container could then not supply a parameter", async () => {
  const { files } = readScenario("nestjs/provider-without-injectable");
  const loans = files["src/loans.ts"].replace("members: Members)", "members: Members, readonly days = 14)");
  const { changed, report } = await fixed({ ...files, "src/loans.ts": loans }, RULES);
  expect([changed, report.summary.warnings]).toEqual([{}, 1]);
});

test("the subclasses of one undecorated class are one finding, which one edit mends", async () => {
  const { files } = readScenario("nestjs/parameter-base-without-decorator");
  const two = files["src/app.module.ts"].replace(
    "@Module({ providers: [",
    "@Injectable()\nclass Receipts extends Records {}\n\n$&Receipts, ",
  );
  const edited = { ...files, "src/app.module.ts": two };
  expect((await reportOn(edited)).findings.map(({ components }) => components)).toEqual([
    ["Receipts", "Invoices", "Records"],
  ]);
  expect((await fixed(edited, RULES)).report.findings).toEqual([]);
});
