import { expect, test } from "vitest";
import { checkFiles, verdicts } from "./support/check.js";
import { projectFiles } from "./support/project-files.js";

const application = ({ first = "", second = "", parameter = "billing: object" }, lineEnd = "\n") => ({
  ...projectFiles({ container: "nestjs", packages: { "@nestjs/core": "11.0.0" } }),
  "src/main.ts": `import { Inject, Injectable, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
@Injectable()
class Orders {
  @Log()
  async place(
    id: string,
  ) {
    ${first}
  }
  private count = 0;
  cancel() { ${second} }
  constructor(@Inject("BILLING") ${parameter}) {}
}
@Injectable()
class Billing {
  constructor(orders: Orders) {}
}
@Module({ providers: [Orders, { provide: "BILLING", useClass: Billing }] })
class AppModule {}
NestFactory.create(AppModule);
`.replaceAll("\n", lineEnd),
});

const STATEMENT = 'if (id) { await this.save([`a${id}`, "b"], { at: (x) => /c/.test(x) }); } /* done */';

test("a method keeps its file's wiring at every keystroke", { tags: "slow" }, async () => {
  const { findings } = await checkFiles(application({}));
  expect(findings).toHaveLength(1);
  for (let length = 1; length <= STATEMENT.length; length++) {
    const first = STATEMENT.slice(0, length);
    const report = await checkFiles(application({ first }));
    expect([first, report.findings.map(({ fingerprint, line }) => [fingerprint, line])]).toEqual([
      first,
      [[findings[0].fingerprint, findings[0].line]],
    ]);
  }
});

test.each([
  ["a brace too many", { first: "run(); }" }, 1],
  ["a body on one line", { second: "this." }, 1],
  ["two bodies", { first: "if (id) {", second: "const = 1;" }, 2],
])("%s gives a notice, and the wiring is checked", async (_, parts, count) => {
  const report = await checkFiles(application(parts, "\r\n"));
  expect(verdicts(report)).toEqual(["error fatal-cycle"]);
  expect(report.notices.filter(({ message }) => message.includes("body is not checked"))).toHaveLength(count);
});

test("an error outside a body leaves the file unchecked", async () => {
  const report = await checkFiles(application({ parameter: "billing: ," }), { allowEmpty: true });
  expect(report.notices).toMatchObject([{ line: 13, message: expect.stringContaining("this file is not checked") }]);
});
