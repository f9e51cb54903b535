// How misses and their doubts are shown, by `check` and by `explain`.
import { describe, expect, test } from "vitest";
import { formatExplanation } from "../../src/report/explain/text.js";
import { explained } from "../explain/in-process.js";
import { checkFiles, verdicts } from "../support/check.js";
import { application } from "../support/scenarios.js";

const nest = (text) =>
  application(
    "nestjs",
    {
      "src/app.module.ts": `import { Inject, Injectable, Module, Optional } from "@nestjs/common";
      import { ModuleRef } from "@nestjs/core"; import { LogModule } from "logs";
      ${text}`,
    },
    { packages: { logs: "1.0.0" } },
  ).files;

const kindsAndLines = (doubts) => doubts.map(({ kind, file, line }) => `${kind} ${file}:${line}`);

const SHOP = nest(`@Injectable() class Store {}
  @Injectable() class Mailer {}
  @Injectable() class Orders {
    constructor(store: Store, modules: ModuleRef, @Optional() @Inject("TAX") tax, mailer: Mailer, @Inject("LOG") log) {}
  }
  @Module({ imports: [LogModule.forRoot()], providers: [Store, Orders] }) export class AppModule {}`);

describe("the JSON report", () => {
  test("gives a finding its likeliest doubt as `assumption`, and the rest as `otherDoubts`", async () => {
    const { findings } = await checkFiles(
      nest(`@Injectable() class Orders { constructor(@Inject("RATE") rate) {} }
        @Module({ providers: [{ provide: "RATE", useValue: 1 }] }) class Rates {}
        @Module({ providers: [eval("more")], exports: [eval("more")] }) class Plugins {}
        @Module({ providers: [eval("more")], exports: [eval("more")] }) class Extras {}
        @Module({ imports: [Rates, Plugins, Extras], providers: [Orders] }) export class AppModule {}`),
    );
    const [{ severity, assumption, otherDoubts }] = findings;
    expect([findings.length, severity]).toEqual([1, "warning"]);
    expect(kindsAndLines([assumption])).toEqual(["unread-entry src/app.module.ts:5"]);
    expect(kindsAndLines(otherDoubts)).toContain("unread-entry src/app.module.ts:6");
    expect(otherDoubts).not.toContainEqual(assumption);
  });

  test("gives an error no doubts, and a request that a package may answer that package's", async () => {
    const { findings, unresolved, summary } = await checkFiles(SHOP);
    expect(findings).toMatchObject([{ severity: "error", components: expect.arrayContaining(["Mailer"]) }]);
    expect([findings[0].assumption, findings[0].otherDoubts]).toEqual([undefined, undefined]);
    expect(summary.unresolved).toBe(1);
    expect(unresolved[0].reason).toBe("`Orders` asks for `LOG`, and no provider of it was found");
    expect(kindsAndLines(unresolved[0].doubts)).toEqual(["package-code src/app.module.ts:8"]);
    expect(unresolved[0].doubts[0].text).toContain("`logs` has no complete model");
  });
});

describe("explain", () => {
  test("says of each injection who supplies it, or why nobody does", () => {
    const { injections } = explained(SHOP, "Orders");
    expect(injections.map(({ member, text }) => `${member}: ${text}`)).toEqual([
      "store: `Store` in `AppModule` supplies it, at src/app.module.ts:3.",
      "modules: The container itself provides it.",
      "tax: No provider was found, and the injection does without.",
      "mailer: No module of this application has `Mailer` among its `providers`.",
      "log: No provider of `LOG` was found.",
    ]);
    expect(injections.map(({ supplier }) => supplier?.name)).toEqual(["Store", ...Array(4)]);
    expect(injections.map(({ doubts = [] }) => kindsAndLines(doubts))).toEqual([
      ...Array(4).fill([]),
      ["package-code src/app.module.ts:8"],
    ]);
  });

  test("prints each doubt below its injection", () => {
    const text = formatExplanation(explained(SHOP, "Orders"), false);
    expect(text).toMatch(/^Injections\n {2}store: Store ← `Store` in `AppModule` supplies it/m);
    expect(text).toMatch(/log: LOG ← No provider of `LOG` was found\.\n {4}\? `LogModule\.forRoot\(\)` at src\/app/);
  });

  test("names the condition under which a supplier is there", () => {
    const files = nest(`@Injectable() class Store {}
      @Injectable() class Orders { constructor(store: Store) {} }
      @Module({ providers: [Orders, ...(process.env.STORE ? [Store] : [])] }) export class AppModule {}`);
    const [{ supplier, doubts }] = explained(files, "Orders").injections;
    expect([supplier.name, kindsAndLines(doubts)]).toEqual(["Store", ["condition src/app.module.ts:5"]]);
  });
});

describe("a Spring-style class that is injected, and that nothing declares as a bean,", () => {
  const check = (mailer, parameter = "mailer: Mailer", more = "") =>
    checkFiles(
      application("spring", {
        "src/app.ts": `import { Autowired, Bean, Component, Configuration, Lazy } from "./container.js";
          ${mailer}
          @Component() export class Orders { constructor(${parameter}) {} }
          ${more}`,
      }).files,
    );
  const PLAIN = "export class Mailer {}";

  test("is an error that names the decorator to add", async () => {
    const { findings } = await check(PLAIN);
    expect(findings).toMatchObject([
      { rule: "missing-provider", severity: "error", line: 3, advice: { text: "Mark `Mailer` with `@Component()`" } },
    ]);
  });

  test("is a warning if it lies outside the paths that are checked", async () => {
    const { files } = application("spring", {
      "lib/mailer.ts": PLAIN,
      "src/app.ts": `import { Component } from "./container.js"; import { Mailer } from "../lib/mailer.js";
        @Component() export class Orders { constructor(mailer: Mailer) {} }`,
    });
    const { findings } = await checkFiles(files, { paths: ["src"] });
    expect(findings).toMatchObject([{ severity: "warning", assumption: { kind: "bean-elsewhere" } }]);
  });

  test.each([
    ["fails on first use behind `@Lazy`", ["warning missing-provider"], 0, PLAIN, "@Lazy() mailer: Mailer"],
    ["may be absent if it is not required", [], 0, PLAIN, "@Autowired({ required: false }) mailer: Mailer"],
    ["is supplied by a subclass", [], 0, PLAIN, undefined, "@Component() class Smtp extends Mailer {}"],
    [
      "is supplied by a `@Bean` method",
      [],
      0,
      PLAIN,
      undefined,
      "@Configuration() class Mail { @Bean() mailer(): Mailer { return new Mailer(); } }",
    ],
    ["is only counted if code has hold of it", [], 1, PLAIN, undefined, "export const use = (c) => c.add(Mailer);"],
    ["is only counted if code constructs it", [], 1, PLAIN, undefined, "export const mailer = new Mailer();"],
    ["is only counted if it is abstract", [], 1, "export abstract class Mailer {}"],
    ["is only counted if it is an interface", [], 1, "export interface Mailer {}"],
  ])("%s", async (_, expected, unresolved, ...source) => {
    const report = await check(...source);
    expect([verdicts(report), report.summary.unresolved]).toEqual([expected, unresolved]);
  });
});

describe("a key of a package's model", () => {
  const APPLICATIONS = {
    nestjs: nest("@Module({ imports: [LogModule.forRoot()] }) export class AppModule {}"),
    angular: application(
      "angular",
      {
        "src/app.ts": `import { Component } from "@angular/core"; import { LogModule } from "logs";
        @Component({ selector: "app-root", template: "", providers: [LogModule.forRoot()] }) export class App {}`,
      },
      { packages: { logs: "1.0.0" } },
    ).files,
  };
  const MODULES = {
    isGlobal: { isGlobal: true, provides: ["Log"] },
    isMulti: { provides: [{ token: "Log", isMulti: true }] },
  };

  test.each([
    ["isMulti", "nestjs", ["`isMulti` in the config's model of `logs` has no meaning in NestJS, and is not applied"]],
    [
      "isGlobal",
      "angular",
      ["`isGlobal` in the config's model of `logs` has no meaning in Angular, and is not applied"],
    ],
    ["isMulti", "angular", []],
    ["isGlobal", "nestjs", []],
  ])("%s on %s gets the notices %j", async (key, container, expected) => {
    const packages = [{ name: "logs", modules: [{ names: ["LogModule.forRoot"], ...MODULES[key] }] }];
    const config = { "di-cycles.config.json": JSON.stringify({ packages }) };
    const { notices } = await checkFiles({ ...APPLICATIONS[container], ...config });
    expect(notices.map(({ message }) => message)).toEqual(expected);
  });
});
