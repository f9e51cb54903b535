// Which container's rules apply to a package that is not the container's own.
import { expect, test } from "vitest";
import { checkFiles, verdicts } from "./support/check.js";
import { json } from "./support/files.js";

const tsconfig = json({
  compilerOptions: { target: "ES2022", experimentalDecorators: true, emitDecoratorMetadata: true },
});

const SOURCES = {
  tsyringe: (from) => `import { container, inject, injectable } from "${from}";
    @injectable() class Orders { constructor(@inject("billing") billing: unknown) {} }
    @injectable() class Billing { constructor(@inject("orders") orders: unknown) {} }
    container.register("orders", Orders); container.register("billing", Billing); container.resolve("orders");`,
  inversify: (from) => `import * as di from "${from}";
    @di.injectable() class Orders { constructor(@di.inject("billing") billing: unknown) {} }
    @di.injectable() class Billing { constructor(@di.inject("orders") orders: unknown) {} }
    const c = new di.Container(); c.bind("orders").to(Orders); c.bind("billing").to(Billing); c.get("orders");`,
  typedi: (from) => `import { Container, Inject, Service } from "${from}";
    @Service("orders") class Orders { constructor(@Inject("billing") billing: unknown) {} }
    @Service("billing") class Billing { constructor(@Inject("orders") orders: unknown) {} }
    Container.get("orders");`,
  nestjs: (from) => `import { Inject, Injectable, Module, NestFactory } from "${from}";
    @Injectable() class Orders { constructor(@Inject("billing") billing: unknown) {} }
    @Injectable() class Billing { constructor(@Inject("orders") orders: unknown) {} }
    @Module({ providers: [{ provide: "orders", useClass: Orders }, { provide: "billing", useClass: Billing }] })
    class App {}
    NestFactory.create(App);`,
  angular: (from) => `import { bootstrapApplication, Component, inject, Injectable } from "${from}";
    @Injectable({ providedIn: "root" }) class Orders { billing = inject(Billing); }
    @Injectable({ providedIn: "root" }) class Billing { orders = inject(Orders); }
    @Component({ selector: "app", template: "" }) class App { orders = inject(Orders); }
    bootstrapApplication(App);`,
};

const project = (text, manifest = {}) => ({
  "package.json": json(manifest),
  "tsconfig.json": tsconfig,
  "src/main.ts": text,
});

function expectFatalIn(container, report) {
  expect(verdicts(report)).toEqual(["error fatal-cycle"]);
  expect([report.findings[0].container, report.cautions]).toEqual([container, []]);
}

test.for([
  ["tsyringe", "tsyringe-neo", {}],
  ["inversify", "@theia/core/shared/inversify", {}],
  ["inversify", "@theia/core/shared/inversify/index.js", {}],
  ["inversify", "di", { dependencies: { di: "npm:inversify@6.2.2" } }],
])("%s is recognised in %s", async ([container, from, manifest]) => {
  expectFatalIn(container, await checkFiles(project(SOURCES[container](from), manifest)));
});

test.for(Object.keys(SOURCES))("the config maps a package, or a path in one, to %s", async (container) => {
  for (const key of ["@acme/kit", "@acme/kit/di"]) {
    const manifest = { "di-cycles": { containerPackages: { [key]: container } } };
    expectFatalIn(container, await checkFiles(project(SOURCES[container]("@acme/kit/di"), manifest)));
  }
});

test.for(Object.keys(SOURCES))(
  "naming %s takes the package that gives its decorators for a fork",
  async (container) => {
    expectFatalIn(container, await checkFiles(project(SOURCES[container]("@acme/di")), { container }));
  },
);

test("naming a container leaves another package's `Container` alone", async () => {
  const text = `import { Container } from "layout"; import { injectable } from "@acme/di";
    @injectable() class Panel {} new Container().bind(Panel).toService(Panel);`;
  const report = await checkFiles(project(text), { container: "inversify" });
  expect([report.summary.components, verdicts(report)]).toEqual([1, []]);
});

test.for([
  [{ kit: "inversfy" }, /"containerPackages.kit" must be .* Did you mean "inversify"\?/],
  [["kit"], /"containerPackages" must be an object/],
])("a faulty map is refused: %j", async ([containerPackages, message]) => {
  const files = project(SOURCES.inversify("kit"), { "di-cycles": { containerPackages } });
  await expect(checkFiles(files)).rejects.toThrow(message);
});

const beans = (rest = "", from = "@acme/beans") => `import { Inject, Injectable, injector } from "${from}";
  interface Picture {}
  @Injectable() class Framed implements Picture { constructor(inner: Picture) {} }
  ${rest}`;

test("an unknown package is judged by Spring's rules, and the report says so", async () => {
  const report = await checkFiles(project(beans()));
  expect(verdicts(report)).toEqual(["error fatal-cycle"]);
  expect(report.cautions).toEqual([
    {
      kind: "unknown-package",
      message: expect.stringMatching(/from `@acme\/beans`.* 1 class was judged by the rules of Spring/),
    },
  ]);
});

test.for(["@acme/beans", "@tsed/di"])("the config can say that %s follows Spring's rules", async (from) => {
  const manifest = { "di-cycles": { containerPackages: { [from]: "spring" } } };
  expectFatalIn("spring", await checkFiles(project(beans("new Framed({});", from), manifest)));
});

test("classes of an unknown container are not lost beside those of a known one", async () => {
  const files = { ...project(SOURCES.typedi("typedi")), "src/other.ts": beans() };
  const { cautions } = await checkFiles(files);
  expect(cautions.map(({ message }) => message)).toEqual([expect.stringMatching(/`@acme\/beans`.* not checked/)]);
});

test.for([
  ["injector.get(Framed, [{}]);", []],
  ["export const frame = (picture) => injector.createInstance(Framed, picture);", []],
  ["export class Shop { frame(all) { return new Framed(...all); } }", []],
  ["injector.get(Framed);", ["error fatal-cycle"]],
  ['injector.get(Framed, { tag: "a" });', ["error fatal-cycle"]],
  ["// new Framed({})", ["error fatal-cycle"]],
])("a parameter is an injection unless it is passed by hand: %s", async ([rest, expected]) => {
  expect(verdicts(await checkFiles(project(beans(rest))))).toEqual(expected);
});

test("a marked parameter stays an injection, and so does one after those that are passed", async () => {
  const text = `import { Inject, Injectable } from "@acme/beans";
    @Injectable() class Marked { constructor(@Inject() self: Marked) {} }
    @Injectable() class Later { constructor(title: string, self: Later) {} }
    new Marked(null); new Later("a");`;
  expect(verdicts(await checkFiles(project(text)))).toEqual(["error fatal-cycle", "error fatal-cycle"]);
});

test.for([
  ['import { Injectable } from "@acme/beans";', "new A(null);", ["warning fatal-cycle"]],
  ['import { Injectable } from "@acme/beans";', "new A(null); new B(null);", []],
  ["declare const Injectable: any;", "new A(null); new B(null);", ["error fatal-cycle"]],
])("a pair of constructors after `%s`, with `%s`", async ([decorator, rest, expected]) => {
  const pair = "@Injectable() class A { constructor(b: B) {} } @Injectable() class B { constructor(a: A) {} }";
  expect(verdicts(await checkFiles(project(decorator + pair + rest)))).toEqual(expected);
});

test("the constructor of an undecorated base class is not filled", async () => {
  const text = `import { Injectable } from "@acme/beans";
    class Disposable { constructor(...others: Disposable[]) {} }
    @Injectable() class A extends Disposable {}
    @Injectable() class B extends Disposable {}`;
  const report = await checkFiles(project(text));
  expect([report.summary.components, verdicts(report)]).toEqual([2, []]);
});
