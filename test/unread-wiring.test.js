// Wiring and entry points that cannot be read never pass in silence.
import { describe, expect, test } from "vitest";
import { checkFiles } from "./support/check.js";
import { json } from "./support/files.js";

const NESTJS = `import { NestFactory } from "@nestjs/core"; import { Injectable, Module } from "@nestjs/common";
  @Injectable() class Clock {} @Module({ providers: [Clock] }) class App {}`;
const ANGULAR = `import { bootstrapApplication, platformBrowser } from "@angular/platform-browser";
  import { Component, inject, Injectable } from "@angular/core"; import { provideRouter } from "@angular/router";
  @Injectable({ providedIn: "root" }) class Clock {} @Component({ template: "" }) class App { clock = inject(Clock); }`;
const INVERSIFY = `import { Container, injectable } from "inversify";
  @injectable() class Clock {} const container = new Container(); container.bind(Clock).toSelf();`;
const TSYRINGE = `import { container, injectable } from "tsyringe";
  @injectable() class Clock {} container.resolve(Clock);`;
const TYPEDI = `import { Container, Service } from "typedi";
  @Service() class Clock {} Container.get(Clock);`;

const COMPUTED = "require(process.env.PLUGIN).default";
const GLOBAL = "globalThis.plugin";
const WHY = { [COMPUTED]: "it is loaded from a computed path", [GLOBAL]: "it comes from a global" };

const compilerOptions = { module: "commonjs", experimentalDecorators: true, emitDecoratorMetadata: true };
const check = (files, options) =>
  checkFiles({ "package.json": "{}", "tsconfig.json": json({ compilerOptions }), ...files }, options);
const noticesOf = ({ notices }) => notices.map(({ file, message }) => `${file}: ${message}`);

describe("what cannot be followed is counted", () => {
  const nest = (metadata) => `${NESTJS} @Module(${metadata}) class Root {} NestFactory.create(Root);`;
  const angular = (provider) => `${ANGULAR} bootstrapApplication(App, { providers: [${provider}] });`;
  const lists = {
    "a NestJS import": (value) => nest(`{ imports: [App, ${value}] }`),
    "a spread of NestJS imports": (value) => nest(`{ imports: [App, ...${value}] }`),
    "Angular's routes": (value) => angular(`provideRouter(${value})`),
    "a route's component": (value) => angular(`provideRouter([{ path: "", component: ${value} }])`),
    "an Inversify module": (value) => `${INVERSIFY} container.load(${value}); container.get(Clock);`,
  };
  // A global such as `Map` is a proper class or token.
  const classesAndTokens = {
    "a NestJS factory's token": (value) =>
      nest(`{ providers: [{ provide: "a", useFactory() {}, inject: [${value}] }] }`),
    "Angular's useClass": (value) => angular(`{ provide: Clock, useClass: ${value} }`),
    "an Inversify class": (value) => `${INVERSIFY} container.bind("a").to(${value}); container.get("a");`,
    "an Inversify request": (value) => `${INVERSIFY} container.get(${value});`,
    "a tsyringe request": (value) => `${TSYRINGE} container.resolve(${value});`,
    "a TypeDI request": (value) => `${TYPEDI} Container.get(${value});`,
    "a TypeDI class": (value) => `${TYPEDI} Container.set({ id: "a", type: ${value} });`,
  };
  const rows = [
    ...Object.entries({ ...lists, ...classesAndTokens }).map(([name, write]) => [name, COMPUTED, write]),
    ...Object.entries(lists).map(([name, write]) => [name, GLOBAL, write]),
  ];

  test.for(rows)("%s from %s", async ([, value, write]) => {
    const { unresolved, summary } = await check({ "src/main.ts": write(value) });
    expect(unresolved.map(({ reason }) => reason)).toEqual([expect.stringContaining(WHY[value])]);
    expect(summary.errors).toBe(0);
  });
});

test("an absent file is counted once, however many lists name its module", async () => {
  const { unresolved } = await check({
    "src/main.ts": `import { Plugins } from "./generated"; ${NESTJS} @Module({ imports: [Plugins] }) class Shop {}
      @Module({ imports: [Plugins, Shop] }) class Root {} NestFactory.create(Root);`,
  });
  expect(unresolved.map(({ reason }) => reason)).toEqual(['The import "./generated" leads to no file']);
});

test.for([
  ["no application registers", "", 1],
  ["another application registers", 'container.register("mailer", { useValue: {} });', 0],
])("a token that only a handler asks for, and that %s", async ([, registration, count]) => {
  const { summary } = await check({
    "src/orders.ts": `import { container, inject, injectable } from "tsyringe"; import { plug } from "acme";
      @injectable() class Clock {} container.resolve(Clock);
      @injectable() class Orders { constructor(@inject("mailer") mailer: unknown) {} }
      export const handle = () => container.resolve(Orders); export const later = () => plug("mailer");
      process.on("message", handle); process.on("message", later);`,
    "src/main.ts": 'import "./orders";',
    "src/worker.ts": `import { container } from "tsyringe"; import "./orders"; ${registration}`,
  });
  expect(summary).toMatchObject({ errors: 0, warnings: 0, unresolved: count });
});

test.for([
  ["imports", "OrmModule.forFeature([])", 0],
  ["does not import", "", 1],
])("a class that extends a package's, in a module that %s that package's module", async ([, imported, count]) => {
  const { summary } = await check({
    "src/main.ts": `import { OrmModule } from "@acme-orm/nestjs"; import { Repository } from "@acme-orm/core"; ${NESTJS}
      class OrderRepository extends Repository {}
      @Injectable() class Orders { constructor(orders: OrderRepository) {} }
      @Module({ imports: [${imported}], providers: [Orders] }) class Shop {}
      @Module({ imports: [OrmModule.forRoot(), Shop] }) class Root {} NestFactory.create(Root);`,
  });
  expect(summary).toMatchObject({ errors: 0, warnings: 0, unresolved: count });
});

test("providers with no module at all are not counted as an unread module", async () => {
  const report = await check({
    "src/clock.ts": 'import { Injectable } from "@nestjs/common"; @Injectable() class Clock {}',
  });
  expect(report.unresolved).toEqual([]);
});

test("a root that is a modelled package's own module gets no notice", async () => {
  const start = 'import { GraphQLSchemaBuilderModule as Root } from "@nestjs/graphql"; NestFactory.create(Root);';
  expect(noticesOf(await check({ "src/main.ts": `${NESTJS} ${start}` }))).toEqual([]);
});

describe.for([
  ["NestFactory.create", NESTJS],
  ["bootstrapApplication", ANGULAR],
  ["platformBrowser().bootstrapModule", ANGULAR],
])("the root of %s", ([start, head]) => {
  const main = { "src/main.ts": `${head} ${start}(App);` };
  const unread = (why) => `src/worker.ts: an application is not checked, since its root could not be followed: ${why}`;

  test.for([
    [`${start}(${COMPUTED});`, WHY[COMPUTED]],
    [`${start}(${GLOBAL});`, WHY[GLOBAL]],
    [`import { Root } from "./generated"; ${start}(Root);`, 'it comes from "./generated", which was not found'],
    [`import { Root } from "@shop/root"; ${start}(Root);`, "it comes from the package `@shop/root`"],
    [`export function handler() { ${start}(${COMPUTED}); }`, WHY[COMPUTED]],
  ])("gets a notice in %s", async ([code, why]) => {
    expect(noticesOf(await check({ ...main, "src/worker.ts": `${head} ${code}` }))).toEqual([unread(why)]);
  });

  test("gets a notice where only one caller of a shared helper hides it", async () => {
    const report = await check({
      "src/worker.ts": `${head} export { App }; export function launch(root) { ${start}(root); }`,
      "src/main.ts": 'import { App, launch } from "./worker"; launch(App);',
      "src/plugin.ts": `import { launch } from "./worker"; launch(${COMPUTED});`,
    });
    expect(noticesOf(report)).toEqual([unread(WHY[COMPUTED])]);
  });

  test("gets no notice in a helper that nothing calls", async () => {
    const helper = `${head} export function launch(options) { ${start}(options.root); }`;
    expect(noticesOf(await check({ ...main, "src/launch.ts": helper }))).toEqual([]);
  });
});

describe("a named entry point that starts nothing", () => {
  const files = { "src/main.ts": `${NESTJS} NestFactory.create(App);`, "src/other.ts": "console.log(1);" };

  test("gets a notice beside one that starts", async () => {
    expect(noticesOf(await check(files, { entries: ["src/main.ts", "src/other.ts"] }))).toEqual([
      "src/other.ts: this entry point was not seen to start a container, so nothing is checked for it",
    ]);
  });

  test("gets a caution that does not ask for --entry again", async () => {
    const { cautions, notices } = await check(files, { entries: ["src/other.ts"] });
    expect(cautions).toEqual([
      { kind: "no-entry-point", message: expect.stringMatching(/^No entry point that you named/) },
    ]);
    expect(cautions[0].message).not.toContain("--entry");
    expect(notices).toEqual([]);
  });

  test("is not one that starts another container", async () => {
    const both = { ...files, "src/other.ts": `${ANGULAR} bootstrapApplication(App);` };
    expect(noticesOf(await check(both, { entries: ["src/main.ts", "src/other.ts"] }))).toEqual([]);
  });
});
