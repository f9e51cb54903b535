// An error holds in every variant: under each build, in each arm of a condition, and in each order that is a guess.
import { describe, expect, test } from "vitest";
import { sharesLinkWith } from "../src/rules/fault.js";
import { checkFiles, verdicts } from "./support/check.js";
import { application } from "./support/scenarios.js";

const range = (length) => Array.from({ length }, (_, index) => index);
const check = (container, files, settings) => checkFiles(application(container, files, settings).files);

test.each([
  ["", "error"],
  [" --splitting", "warning"],
])(
  "a base class that the import statements leave unset, under esbuild --bundle%s, gives one %s",
  async (flag, severity) => {
    const { files } = application("tsyringe", {
      "src/main.ts": `import { container } from "tsyringe";
      import "./base";
      import { Report } from "./report";
      export const later = () => import("./report");
      container.resolve(Report);`,
      "src/base.ts": 'import { Report } from "./report"; export class Base { copy() { return new Report(); } }',
      "src/report.ts": `import { injectable } from "tsyringe";
      import { Base } from "./base";
      @injectable() export class Report extends Base {}`,
    });
    const scripts = { build: `esbuild src/main.ts --bundle --format=esm${flag}` };
    const manifest = JSON.stringify({ ...JSON.parse(files["package.json"]), scripts });
    expect(verdicts(await checkFiles({ ...files, "package.json": manifest }))).toEqual([`${severity} undefined-token`]);
  },
);

describe("a cycle beside many flags", () => {
  const MODULES = `import { Module } from "@nestjs/common";
    @Module({ providers: [
      { provide: "Orders", useFactory: () => 1, inject: ["Billing"] },
      { provide: "Billing", useFactory: () => 1, inject: ["Orders"] },
    ] })
    class Cyclic {}
    @Module({}) class Harmless {}`;
  const withFlags = (change, last = "") =>
    check("nestjs", {
      "src/app.module.ts": `${MODULES}
        let imports: any[] = [Cyclic];
        ${range(40)
          .map((index) => change(`process.env.FLAG_${index}`, index))
          .join("\n")}
        ${last}
        @Module({ imports }) export class AppModule {}`,
    });
  const append = (flag) => `if (${flag}) imports = [...imports, Harmless];`;
  const prepend = (flag) => `imports = ${flag} ? [Harmless, ...imports] : imports;`;

  test.each([
    ["append", append],
    ["prepend", prepend],
    ["append and prepend", (flag, index) => (index % 2 ? append : prepend)(flag)],
    ["concatenate", (flag) => `if (${flag}) imports = imports.concat(Harmless);`],
    ["push", (flag) => `if (${flag}) imports.push(Harmless);`],
  ])("is an error if they only %s", async (_, change) => {
    expect(verdicts(await withFlags(change))).toEqual(["error fatal-cycle"]);
  });

  test.each([
    "if (process.env.BARE) imports = [Harmless];",
    "if (process.env.BARE) imports = imports.filter((each) => each !== Cyclic);",
  ])("is a warning after: %s", async (last) => {
    expect(verdicts(await withFlags(append, last))).toEqual(["warning fatal-cycle"]);
  });
});

describe("a ring of imports whose order is a guess", () => {
  const service = (name, other, body) => `import { injectable } from "inversify"; import { ${other} } from "./${other}";
    @injectable() export class ${name} { static size = 1; ${body} }`;
  const ring = (bodyOfA) =>
    check("inversify", {
      "src/A.ts": service("A", "B", bodyOfA),
      "src/B.ts": service("B", "A", "static twice = A.size * 2;"),
    });

  test("is order-dependent if entering it elsewhere avoids the fault", async () => {
    const report = await ring("later() { return B; }");
    expect(verdicts(report)).toEqual(["warning order-dependent"]);
    expect(report.findings[0].explanation).toContain("That does not happen if src/B.ts is imported first.");
  });

  test("leaves a token undefined if it fails wherever it is entered", async () => {
    expect(verdicts(await ring("static twice = B.size * 2;"))).toEqual(["warning undefined-token"]);
  });
});

describe("a fault is the same in another variant", () => {
  const at = (line) => ({ file: "a.ts", line, column: 1 });
  const fault = (rule, from, to, site) => ({ rule, links: [{ home: "a.ts", from, to, site }] });
  const isSame = sharesLinkWith([fault("undefined-token", "Orders", "Billing", at(1))]);

  test.each([
    ["if its ring is met from the other side", fault("undefined-token", "Billing", "Orders", at(2)), true],
    ["if its place breaks another rule, under other names", fault("missing-provider", "Orders", "Object", at(1)), true],
    ["but not if only one class is shared", fault("undefined-token", "Orders", "Mailer", at(2)), false],
  ])("%s", (_, other, expected) => {
    expect(isSame(other)).toBe(expected);
  });
});
