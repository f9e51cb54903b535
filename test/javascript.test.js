import { describe, expect, test } from "vitest";
import { checkFiles, verdicts } from "./support/check.js";
import { json } from "./support/files.js";
import { projectFiles } from "./support/project-files.js";

/** The cycle closes only if `plan` is read as "full". */
const application = (imports, files) => ({
  ...projectFiles({ container: "nestjs", packages: { "@nestjs/core": "11.0.0" } }),
  "src/main.ts": `import { Inject, Injectable, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
${imports}
@Injectable() class Orders { constructor(@Inject("BILLING") billing: object) {} }
@Injectable() class Billing { constructor(orders: Orders) {} }
@Injectable() class Free {}
@Module({ providers: [Orders, { provide: "BILLING", useClass: plan === "full" ? Billing : Free }] })
class AppModule {}
NestFactory.create(AppModule);
`,
  ...files,
});

const NAMED = 'import { plan } from "./plan";';
const DEFAULT = 'import plan from "./plan";';
const withPlan = (plan, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path, text.replaceAll("PLAN", plan)]));

describe.each([
  ["an ES module", NAMED, { "src/plan.js": 'export const plan = "PLAN";' }],
  ["an .mjs file", 'import plan from "./plan.mjs";', { "src/plan.mjs": 'export default "PLAN";' }],
  ["a member of exports", NAMED, { "src/plan.js": '"use strict";\nexports.plan = "PLAN";' }],
  [
    "a member of module.exports",
    'import { plan } from "./plan.cjs";',
    { "src/plan.cjs": 'module.exports.plan = "PLAN";' },
  ],
  ["an object as module.exports", NAMED, { "src/plan/index.js": 'const plan = "PLAN";\nmodule.exports = { plan };' }],
  ["exports that a call makes", NAMED, { "src/plan.js": 'module.exports = (() => ({ plan: "PLAN" }))();' }],
  ["exports that are assigned in bulk", NAMED, { "src/plan.js": 'Object.assign(exports, { plan: "PLAN" });' }],
  [
    "exports after they were replaced",
    NAMED,
    { "src/plan.js": 'module.exports = { plan: "PLAN" };\nexports.plan = 1;' },
  ],
  [
    "a UMD wrapper",
    NAMED,
    {
      "src/plan.js":
        '(function (root, make) {\n  if (typeof module === "object" && module.exports) module.exports = make();\n  else root.plans = make();\n})(this, function () {\n  return { plan: "PLAN" };\n});',
    },
  ],
  [
    "a member of an exported function",
    NAMED,
    { "src/plan.js": 'exports = module.exports = function () {};\nexports.plan = "PLAN";' },
  ],
  [
    "a spread of another file",
    NAMED,
    { "src/plan.js": 'module.exports = { ...require("./b") };', "src/b.ts": 'export const plan = "PLAN";' },
  ],
  ["the whole as the default", DEFAULT, { "src/plan.js": 'module.exports = "PLAN";' }],
  ["a marked default", DEFAULT, { "src/plan.js": 'exports.__esModule = true;\nexports.default = "PLAN";' }],
  [
    "a namespace",
    'import * as all from "./plan";\nconst { plan } = all.default;',
    { "src/plan.js": 'exports.plan = "PLAN";' },
  ],
  [
    "import = require",
    'import make = require("./plan");\nconst plan = make();',
    { "src/plan.js": 'module.exports = () => "PLAN";' },
  ],
  [
    "require",
    'const { plan } = require("./plan");',
    { "src/plan.js": 'exports.plan = require("./b");', "src/b.js": 'module.exports = "PLAN";' },
  ],
  ["require of `export =`", 'const plan = require("./plan");', { "src/plan.ts": 'export = "PLAN";' }],
  [
    "a path from __dirname",
    DEFAULT,
    {
      "src/plan.js": 'const path = require("path");\nmodule.exports = require(path.join(__dirname, "..", "b"));',
      "b.json": '"PLAN"',
    },
  ],
  [
    "a file that forwards another",
    NAMED,
    { "src/plan.js": 'module.exports = require("./b");', "src/b.js": 'exports["pl" + "an"] = "PLAN";' },
  ],
  [
    "a barrel",
    NAMED,
    {
      "src/plan.ts": 'export * from "./a";\nexport * from "./b";',
      "src/a.js": "exports.other = 1;",
      "src/b.js": 'exports.plan = "PLAN";',
    },
  ],
  [
    "a file beside its declarations",
    NAMED,
    { "src/plan.js": 'exports.plan = "PLAN";', "src/plan.d.ts": "export const plan: string;" },
  ],
  [
    "the source of a compiled file",
    'import { plan } from "../dist/plan.js";',
    { "src/plan.js": 'exports.plan = "PLAN";', "dist/plan.js": "exports.plan = 1;" },
  ],
  [
    "a cycle of require calls",
    NAMED,
    {
      "src/plan.js": 'exports.first = "PLAN";\nexports.plan = require("./b").plan;',
      "src/b.js": 'exports.plan = require("./plan").first;',
    },
  ],
  ["JSON with comments", NAMED, { "src/plan.json": '// Billing\n{ "plan": "PLAN", } // end' }],
  ["a key of JSON", 'import { plan } from "./plan.json";', { "src/plan.json": json({ plan: "PLAN" }) }],
  [
    "required JSON",
    'const plan = require("./plan").plans[1];',
    { "src/plan.json": json({ plans: [-1, "PLAN", null] }) },
  ],
])("a value from %s", (_, imports, files) => {
  test.each([
    ["full", ["error fatal-cycle"]],
    ["free", []],
  ])("decides the wiring when it is %s", async (plan, expected) => {
    const report = await checkFiles(application(imports, withPlan(plan, files)));
    expect([verdicts(report), report.notices]).toEqual([expected, []]);
  });
});

test.each([
  ["output with no source", 'import { plan } from "../dist/plan";', { "dist/plan.js": 'exports.plan = "full";' }],
  ["a file with a source map", NAMED, { "src/plan.js": 'exports.plan = "full";\n//# sourceMappingURL=data:x\n' }],
  ["a minified file", NAMED, { "src/plan.js": `exports.plan="full";${"f(1);".repeat(500)}` }],
  [
    "an installed package",
    'import { plan } from "../node_modules/a";',
    { "node_modules/a/index.js": 'exports.plan = "full";' },
  ],
  ["JSON over the limit", NAMED, { "src/plan.json": json({ plan: "full", data: "x".repeat(70_000) }) }],
])("a value from %s is not read, so it makes no error", async (_, imports, files) => {
  const { summary } = await checkFiles(application(imports, files));
  expect(summary.errors).toBe(0);
});

test.each(["src/main.js", "src/index.cjs"])("%s, beside TypeScript, is an entry point", async (entry) => {
  const { "src/main.ts": main, ...files } = application('const plan = "full";');
  const report = await checkFiles({
    ...files,
    "src/app.module.ts": main.replace("class AppModule", "export $&").replace(/^.*NestFactory.*$/gm, ""),
    [entry]: `const { NestFactory } = require("@nestjs/core");
const { AppModule } = require("./app.module");
if (require.main === module) NestFactory.create(AppModule);`,
  });
  expect(report.findings).toMatchObject([{ severity: "error", entries: [entry] }]);
});

test("JSON that does not parse is named in a notice", async () => {
  const { notices } = await checkFiles(application(NAMED, { "src/plan.json": "{ plan: full() }" }));
  expect(notices).toMatchObject([{ file: "src/plan.json", message: expect.stringContaining("not valid JSON") }]);
});

test("a class of a CommonJS file is a constructor's type, and a type beside it is none", async () => {
  const report = await checkFiles({
    ...projectFiles({ container: "nestjs", packages: { "@nestjs/core": "11.0.0" } }),
    "src/clock.js": "class Clock {}\nmodule.exports = { Clock };",
    "src/clock.d.ts": "export class Clock {}\nexport interface Zone {}",
    "src/main.ts": `import { Inject, Injectable, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { Clock, Zone } from "./clock";
@Injectable() class Orders { constructor(clock: Clock, @Inject("ZONE") zone: Zone) {} }
const clock = { provide: Clock, useFactory: (orders) => orders, inject: [Orders] };
@Module({ providers: [Orders, clock, { provide: "ZONE", useValue: 1 }] }) class AppModule {}
NestFactory.create(AppModule);`,
  });
  expect(verdicts(report)).toEqual(["error fatal-cycle"]);
});

test("a token that a cycle of require calls leaves unset is undefined", async () => {
  const report = await checkFiles({
    ...projectFiles({ container: "nestjs", packages: { "@nestjs/core": "11.0.0" } }),
    "src/a.js": 'const b = require("./b");\nexports.CLOCK = "clock";\nexports.TOKEN = b.ALIAS;',
    "src/b.js": 'const { CLOCK } = require("./a");\nexports.ALIAS = CLOCK;',
    "src/main.ts": `import { Inject, Injectable, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { TOKEN } from "./a";
@Injectable() class Orders { constructor(@Inject(TOKEN) clock: object) {} }
@Module({ providers: [Orders, { provide: "clock", useValue: 1 }] }) class AppModule {}
NestFactory.create(AppModule);`,
  });
  expect(verdicts(report)).toEqual(["error undefined-token"]);
});
