// Writes an application of any size for each container: a file for each service, which needs up to three earlier ones.
import { application } from "../support/scenarios.js";

const range = (count) => Array.from({ length: count }, (_, index) => index);
const importOf = (index) => `import { S${index} } from "./s${index}.js";\n`;
const needsOf = (index) => (index === 0 ? [] : [...new Set([index >> 1, index >> 2, index >> 3])]);
const parameters = (needs) => `constructor(${needs.map((need) => `readonly s${need}: S${need}`).join(", ")}) {}`;
const fields = (needs, decorator) => needs.map((need) => `${decorator} s${need}!: S${need};`).join(" ");

/** `head` and `body` write one service. `main` starts all of them. */
const CONTAINERS = {
  angular: {
    head: () => `import { Component, Injectable, inject } from "@angular/core";\n@Injectable({ providedIn: "root" })`,
    body: (needs) => needs.map((need) => `s${need} = inject(S${need});`).join(" "),
    tail: (index, needs) =>
      `@Component({ selector: "c-${index}", standalone: false, template: '<div class="row">${needs.map((need) => `<c-${need} [a]="1"></c-${need}><button>go</button>`).join("")}</div>' })\nexport class C${index} { service = inject(S${index}); }\n`,
    main: (
      all,
    ) => `import { NgModule } from "@angular/core"; import { platformBrowser } from "@angular/platform-browser";
${all.map((index) => `import { C${index} } from "./s${index}.js";\n`).join("")}
@NgModule({ declarations: [${all.map((index) => `C${index}`)}], bootstrap: [C${all.at(-1)}] }) class AppModule {}
platformBrowser().bootstrapModule(AppModule);`,
  },
  inversify: {
    head: () => `import { injectable } from "inversify";\n@injectable()`,
    body: parameters,
    main: (all, list) => `import { Container } from "inversify";
const container = new Container({ defaultScope: "Singleton" });
${all.map((index) => `container.bind(S${index}).toSelf();`).join("\n")}
for (const type of ${list}) container.get(type);`,
  },
  midway: {
    head: () => `import { Inject, Provide } from "@midwayjs/core";\n@Provide()`,
    body: (needs) => fields(needs, "@Inject()"),
    main: (_, list) => `import { MidwayContainer } from "@midwayjs/core";
const container = new MidwayContainer(), types = ${list};
for (const type of types) container.bindClass(type);
for (const type of types) container.get(type);`,
  },
  nestjs: {
    head: () => `import { Injectable } from "@nestjs/common";\n@Injectable()`,
    body: parameters,
    main: (_, list) => `import { Module } from "@nestjs/common"; import { NestFactory } from "@nestjs/core";
@Module({ providers: ${list} }) class AppModule {}
NestFactory.create(AppModule);`,
  },
  spring: { head: () => `import { Component } from "./container.js";\n@Component()`, body: parameters, main: () => "" },
  tsyringe: {
    head: () => `import { singleton } from "tsyringe";\n@singleton()`,
    body: parameters,
    main: (_, list) => `import { container } from "tsyringe";\nfor (const type of ${list}) container.resolve(type);`,
  },
  typedi: {
    head: () => `import { Service } from "typedi";\n@Service()`,
    body: parameters,
    main: (_, list) => `import { Container } from "typedi";\nfor (const type of ${list}) Container.get(type);`,
  },
};

export const CONTAINER_NAMES = Object.keys(CONTAINERS);

export function servicesProject(container, size) {
  const { head, body, tail = () => "", main } = CONTAINERS[container];
  const all = range(size);
  const services = all.map((index) => {
    const needs = needsOf(index);
    const text = `${needs.map(importOf).join("")}${head()}\nexport class S${index} { ${body(needs)} }\n${tail(index, needs)}`;
    return [`src/s${index}.ts`, text];
  });
  const start = all.map(importOf).join("") + main(all, `[${all.map((index) => `S${index}`)}]`);
  return {
    ".git/HEAD": "",
    ...application(container, { ...Object.fromEntries(services), "src/main.ts": start }).files,
  };
}
