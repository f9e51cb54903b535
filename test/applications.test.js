import { describe, expect, test } from "vitest";
import { checkFiles, verdicts } from "./support/check.js";
import { json } from "./support/files.js";
import { readScenario } from "./support/scenarios.js";

const start = (name, from) =>
  `import { NestFactory } from "@nestjs/core";\nimport { ${name} } from "${from}";\nNestFactory.create(${name});\n`;
const filesOf = (scenario, files) => ({ ...readScenario(scenario).files, ...files });

describe("entry points", () => {
  // The pair starts when it is entered at OrdersModule, as main.ts does, and fails from the other side.
  const twoOrders = filesOf("nestjs/module-pair-one-forward-ref", {
    "src/worker.ts": start("BillingModule", "./billing.module.js"),
  });

  test("each has its own load order", async () => {
    const errors = (await checkFiles(twoOrders)).findings.filter(({ severity }) => severity === "error");
    expect(errors).toMatchObject([{ rule: "undefined-token", entries: ["src/worker.ts"] }]);
  });

  test("the option and the config override those that are found", async () => {
    expect((await checkFiles(twoOrders, { entries: ["src/main.ts"] })).summary.errors).toBe(0);
    expect(
      (await checkFiles({ ...twoOrders, "di-cycles.config.json": json({ entries: ["src\\main.ts"] }) })).summary.errors,
    ).toBe(0);
  });

  test("a finding that several share is shown once", async () => {
    const { findings } = await checkFiles(
      filesOf("nestjs/string-token-pair", { "src/worker.ts": start("AppModule", "./app.module.js") }),
    );
    expect(findings).toMatchObject([{ rule: "fatal-cycle", entries: ["src/main.ts", "src/worker.ts"] }]);
  });

  test.each([
    [
      "another file calls",
      {
        "src/main.ts": 'import { run } from "./run.js";\nrun();',
        "src/run.ts": "export async function run() { START }",
      },
    ],
    ["only a framework calls", { "src/main.ts": "export const handler = async () => { START };" }],
    ["is behind require.main", { "src/main.ts": "if (require.main === module) { START }" }],
    ["is a method", { "src/main.ts": "class Server { async listen() { START } }\nnew Server().listen();" }],
  ])("is found where the bootstrap function %s", async (_, files) => {
    const [core, module, call] = start("AppModule", "./app.module.js").split("\n");
    const written = Object.entries(files).map(([path, text]) => [
      path,
      text.includes("START") ? `${core}\n${module}\n${text.replace("START", call)}` : text,
    ]);
    const { findings } = await checkFiles(filesOf("nestjs/string-token-pair", Object.fromEntries(written)));
    expect(findings).toMatchObject([{ severity: "error", entries: ["src/main.ts"] }]);
  });

  test("a script outside the source root may not be built by SWC, so its early read is a warning", async () => {
    const files = filesOf("nestjs/pair-forward-ref-swc", {
      "src/main.ts": "",
      "scripts/seed.ts": start("AppModule", "../src/app.module.js"),
    });
    expect((await checkFiles(files)).findings[0]).toMatchObject({
      severity: "warning",
      assumption: { text: expect.stringContaining("built with SWC") },
    });
  });

  test("with none, a finding is a warning that says what it assumed", async () => {
    const { findings } = await checkFiles(filesOf("nestjs/pair-no-forward-ref", { "src/main.ts": "" }));
    expect(findings).toMatchObject([
      { severity: "warning", assumption: { text: expect.stringContaining("No entry point") } },
    ]);
  });
});

test("one import that leaves many names undefined is one finding", async () => {
  const names = ["A", "B", "C", "D", "E"];
  const head = 'import { Injectable, Module } from "@nestjs/common";\n';
  const report = await checkFiles({
    "main.ts": start("AppModule", "./app"),
    "app.ts": `${head}import { Db } from "./db";\nimport { ALL } from "./all";\n@Module({ providers: [Db, ...ALL] }) export class AppModule {}`,
    "db.ts": `${head}import { ALL } from "./all";\n@Injectable() export class Db { size = ALL.length; }`,
    "all.ts": `${names.map((name) => `import { ${name} } from "./${name}";`).join("\n")}\nexport const ALL = [${names}];`,
    ...Object.fromEntries(
      names.map((name) => [
        `${name}.ts`,
        `${head}import { Db } from "./db";\n@Injectable() export class ${name} { constructor(db: Db) {} }`,
      ]),
    ),
  });
  expect(report.findings).toMatchObject([
    { rule: "undefined-token", advice: { file: "db.ts", line: 2 }, components: expect.arrayContaining(names) },
  ]);
});

test("a fingerprint survives moved lines and another way into the cycle", async () => {
  const [a, b] = ["@Service() class A { constructor(b: B) {} }", "@Service() class B { constructor(a: A) {} }"];
  const [first, second] = await Promise.all(
    [`${a}\n${b}`, `\n\n${b}\n${a}`].map(async (text) => (await checkFiles({ "a.ts": text })).findings[0]),
  );
  expect(first.path[0].from).not.toBe(second.path[0].from);
  expect(first.fingerprint).toBe(second.fingerprint);
});

describe("a team's own container", () => {
  const decorators = {
    component: ["Unit"],
    inject: ["Wire"],
    lazy: ["Later"],
    scope: ["Lifetime"],
    earlyWrapper: ["Logged"],
    lateWrapper: ["Queued"],
  };
  const verdictsOf = async (text, options) =>
    verdicts(await checkFiles({ "a.ts": text, "di-cycles.config.json": json({ custom: { decorators, ...options } }) }));
  const pair = (a, b = "@Wire() a!: A;", head = "") =>
    `@Unit() ${head} class A { ${a} }\n@Unit() ${head} class B { ${b} }`;

  test.each([
    ["fields", pair("@Wire() b!: B;"), {}, ["info resolvable-cycle"]],
    ["fields, with no early references", pair("@Wire() b!: B;"), { earlyReferences: false }, ["error fatal-cycle"]],
    ["a lazy parameter", pair("constructor(@Later() b: B) {}", "constructor(a: A) {}"), {}, ["info resolvable-cycle"]],
    ["its scope decorator", pair("@Wire() b!: B;", undefined, '@Lifetime("transient")'), {}, ["error fatal-cycle"]],
    ["prototypes by default", pair("@Wire() b!: B;"), { defaultScope: "prototype" }, ["error fatal-cycle"]],
    ["an early wrapper", pair("@Wire() b!: B; @Logged() run() {}"), {}, ["info resolvable-cycle"]],
    ["a late wrapper", pair("@Wire() b!: B; @Queued() run() {}"), {}, ["error raw-injection"]],
    [
      "a late wrapper, tolerated",
      pair("@Wire() b!: B; @Queued() run() {}"),
      { onRawInjection: "tolerate" },
      ["warning raw-injection"],
    ],
    ["building again", pair("constructor(b: B) {}"), { onReentry: "build-again" }, ["warning raw-injection"]],
  ])("%s", async (_, text, options, expected) => {
    expect(await verdictsOf(text, options)).toEqual(expected);
  });
});

test("a container that is not modelled gets a notice, and no error under borrowed rules", async () => {
  const report = await checkFiles({
    "service.ts":
      'import { Injectable } from "@tsed/di";\nexport const Service = () => (target) => remember(Injectable, target);',
    "a.ts": 'import { Service } from "./service";\n@Service() class A { constructor(a: A) {} }',
  });
  expect(report.notices).toMatchObject([
    { file: "service.ts", line: 1, message: expect.stringContaining("Ts.ED is not modelled") },
  ]);
  expect(verdicts(report)).toEqual(["warning fatal-cycle"]);
});

test("Midway 1 is not judged as Spring, though its decorators have Spring's names", async () => {
  const report = await checkFiles({
    "user.ts": `import { controller, inject, provide } from "midway";
      @provide() class Users {}
      @provide() @controller("/user") class UserController { @inject() users: Users; }`,
  }).catch((error) => error);
  expect(report.message).toContain("it uses Midway 1, which is not modelled");
});

test("a parameter decorator that writes the token's metadata itself makes no error", async () => {
  const report = await checkFiles({
    "main.ts": `import { Injectable, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
const Use = (param) => (target, _, index) => Reflect.defineMetadata("self:paramtypes", [{ index, param }], target);
@Injectable() class Cache { constructor(@Use("INNER") inner: Cache) {} }
@Module({ providers: [Cache, { provide: "INNER", useValue: {} }] }) class AppModule {}
NestFactory.create(AppModule);`,
  });
  expect(report.findings).toMatchObject([
    { severity: "warning", assumption: { text: expect.stringContaining("@Use") } },
  ]);
});

test("a value that is tested before its use is no failure, though it may be undefined", async () => {
  const report = await checkFiles({
    "main.ts": 'import "./a";\n@Service() class Main {}',
    "a.ts": 'import { name } from "./b";\nexport class A { name = name; }',
    "b.ts":
      'import { A } from "./a";\nconst type = process.env.X ? A : String;\nexport const name = type && type.name;',
  });
  expect(report.findings).toEqual([]);
});
