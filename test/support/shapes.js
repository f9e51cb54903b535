// Ways in which a constructor can reach a look-up, written once and rendered for every container.
import { application } from "./scenarios.js";

/**
 * `LOOK(x)` asks the container `x` for `Billing`, which needs the class that is being created. `top` goes before that
 * class, `members` into it and `body` into its constructor. `NEVER` is a condition that the source does not settle.
 * `verdict` is the worst severity that `check` must report. An `error` fails on the real container, and the rest start.
 */
export const SHAPES = {
  direct: { verdict: "error", body: "LOOK(source);" },
  "six helpers": {
    verdict: "error",
    top: `function a(x: any) { return LOOK(x); } const b = (x: any) => a(x), c = (x: any) => b(x);
      const tools = { d: (x: any) => c(x), e(x: any) { return this.d(x); } }; class F { static f(x: any) { return tools.e(x); } }`,
    body: "F.f(source);",
  },
  getter: { verdict: "error", members: "get billing() { return LOOK(this.source); }", body: "void this.billing;" },
  "caching getter": {
    verdict: "error",
    members: "private cached?: unknown; get billing() { return (this.cached ??= LOOK(this.source)); }",
    body: "void this.billing;",
  },
  "guarded getter": {
    verdict: "error",
    members:
      "private cached?: unknown; get billing() { if (!this.cached) this.cached = LOOK(this.source); return this.cached; }",
    body: "void this.billing;",
  },
  setter: { verdict: "error", members: "set from(x: any) { LOOK(x); }", body: "this.from = source;" },
  map: { verdict: "error", body: `new Map([["b", () => LOOK(source)]]).get("b")!();` },
  "loop over a map": { verdict: "error", body: `for (const [, make] of new Map([["b", () => LOOK(source)]])) make();` },
  "sorted array": {
    verdict: "error",
    body: "[{ n: 2, f: () => 0 }, { n: 1, f: () => LOOK(source) }].sort((a, b) => a.n - b.n)[0].f();",
  },
  "array callback": { verdict: "error", body: "[source].every((x) => LOOK(x));" },
  "default parameter": {
    verdict: "error",
    top: "function make(x: any, made = LOOK(x)) { return made; }",
    body: "make(source);",
  },
  destructuring: { verdict: "error", body: "const { x, tax = LOOK(x) } = { x: source } as any;" },
  "helper object": {
    verdict: "error",
    top: "class Finder { constructor(x: any) { LOOK(x); } }",
    body: "new Finder(source);",
  },
  "bound method": {
    verdict: "error",
    members: "find(x: any) { return LOOK(x); }",
    body: "this.find.bind(this, source)();",
  },
  "do-while": { verdict: "error", body: "do { LOOK(source); } while (NEVER);" },
  finally: { verdict: "error", body: "try { void 0; } finally { LOOK(source); }" },
  "both arms": { verdict: "error", body: "if (NEVER) LOOK(source); else { LOOK(source); }" },
  "catch of a sure throw": { verdict: "error", body: "try { throw new Error(); } catch { LOOK(source); }" },
  "one arm": { verdict: "warning", body: "if (NEVER) LOOK(source);" },
  "catch block": { verdict: "warning", body: `try { JSON.parse("1"); } catch { LOOK(source); }` },
  "callback over an unknown list": { verdict: "warning", body: `JSON.parse("[]").forEach(() => LOOK(source));` },
  "flag that unknown code may change": {
    verdict: "warning",
    body: "const options = { eager: true }; Object.assign(options, JSON.parse('{\"eager\":false}')); if (options.eager) LOOK(source);",
  },
  "false constant": {
    verdict: "none",
    top: "const OPTIONS = { eager: false };",
    body: "if (OPTIONS.eager) LOOK(source);",
  },
  "stored callback": { verdict: "none", members: "later?: () => unknown;", body: "this.later = () => LOOK(source);" },
  "getter that is not read": { verdict: "none", members: "get billing() { return LOOK(this.source); }", body: "" },
  "deleted entry": {
    verdict: "none",
    body: `const makers = new Map([["b", () => LOOK(source)]]); makers.delete("b"); makers.forEach((make) => make());`,
  },
};

const RATES = "rates = { tax: 20 };";

/** Each renders an application from the parts of `Orders`. `source` is the container, as its users get hold of it. */
const CONTAINERS = {
  angular: {
    look: "get(Billing)",
    render: ({ top, members, body }) => ({
      "src/app.ts": `import { Component, Injectable, Injector, inject } from "@angular/core";
        ${top} @Injectable({ providedIn: "root" }) export class Orders { ${members} constructor() { ${body("inject(Injector)")} } }
        @Injectable({ providedIn: "root" }) export class Billing { ${RATES} orders = inject(Orders); }
        @Component({ selector: "app-root", template: "" }) export class App { orders = inject(Orders); }`,
    }),
  },
  inversify: {
    look: `get("billing")`,
    render: ({ top, members, body }) => ({
      "src/main.ts": `import "reflect-metadata"; import { Container, inject, injectable } from "inversify";
        const container = new Container();
        ${top} @injectable() class Orders { ${members} constructor() { ${body("container")} } }
        @injectable() class Billing { ${RATES} constructor(@inject("orders") orders: unknown) {} }
${main(`container.bind("orders").to(Orders); container.bind("billing").to(Billing); container.get("orders");`)}`,
    }),
  },
  midway: {
    look: `get("billing")`,
    render: ({ top, members, body }) => ({
      "src/main.ts": `import { Inject, MidwayContainer, Provide } from "@midwayjs/core";
        const container = new MidwayContainer();
        ${top} @Provide("orders") class Orders { ${members} constructor() { ${body("container")} } }
        @Provide("billing") class Billing { ${RATES} @Inject("orders") orders: unknown; }
${main(`container.bindClass(Orders); container.bindClass(Billing); container.get("orders");`)}`,
    }),
  },
  nestjs: {
    look: `get("billing", { strict: false })`,
    render: ({ top, members, body }) => ({
      "src/app.module.ts": `import { Injectable, Module } from "@nestjs/common"; import { ModuleRef } from "@nestjs/core";
        ${top} @Injectable() class Orders { ${members} constructor(moduleRef: ModuleRef) { ${body("moduleRef")} } }
        @Injectable() class Billing { ${RATES} constructor(orders: Orders) {} }
        @Module({ providers: [Orders, { provide: "billing", useClass: Billing }] }) export class AppModule {}`,
    }),
  },
  spring: {
    look: "getBean(Billing)",
    render: ({ top, members, body }) => ({
      "src/beans.ts": `import { ApplicationContext, Component } from "./container.js";
        ${top} @Component() class Orders { ${members} constructor(context: ApplicationContext) { ${body("context")} } }
        @Component() class Billing { ${RATES} constructor(orders: Orders) {} }`,
    }),
  },
  tsyringe: {
    look: `resolve("billing")`,
    render: ({ top, members, body }) => ({
      "src/main.ts": `import "reflect-metadata"; import { container, injectable } from "tsyringe";
        ${top} @injectable() class Orders { ${members} constructor() { ${body("container")} } }
        @injectable() class Billing { ${RATES} constructor(orders: Orders) {} }
${main(`container.register("billing", Billing); container.resolve(Orders);`)}`,
    }),
  },
  typedi: {
    look: `get("billing")`,
    render: ({ top, members, body }) => ({
      "src/main.ts": `import "reflect-metadata"; import { Container, Service } from "typedi";
        ${top} @Service() class Orders { ${members} constructor() { ${body("Container")} } }
        @Service("billing") class Billing { ${RATES} constructor(orders: Orders) {} }
${main("Container.get(Orders);")}`,
    }),
  },
};

function main(statements) {
  return `async function main() {\n  ${statements}\n}\n`;
}

/** Every shape as an application of every container, with the `verdict` that it must get and its real `outcome`. */
export function shapeApplications() {
  return Object.entries(CONTAINERS).flatMap(([container, { look, render }]) =>
    Object.entries(SHAPES).map(([shape, { verdict, top = "", members = "", body }]) => {
      const expand = (code) =>
        code.replaceAll(/LOOK\(([\w.]+)\)/g, `$1.${look}.rates.tax`).replaceAll("NEVER", "Math.random() > 1");
      const files = render({
        top: expand(top),
        members: `source: any; ${expand(members)}`,
        body: (source) => `const source: any = (this.source = ${source}); ${expand(body)}`,
      });
      const outcome = verdict === "error" ? "fails" : "boots";
      return { ...application(container, files), name: `${container}/shape: ${shape}`, verdict, outcome };
    }),
  );
}
