// Applications that each have one shape which the graph page must cope with.

const NEST = `import { Global, Inject, Injectable, Module, forwardRef } from "@nestjs/common";
import { NestFactory, Reflector } from "@nestjs/core";\n`;

const nestProject = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`src/${name}.ts`, NEST + text]));

const beans = (classes) => ({
  "src/beans.ts": Object.entries(classes)
    .map(([name, needs]) => {
      const fields = needs.map((other) => `@Autowired() the${other}!: ${other};`);
      return `@Component() class ${name} { ${fields.join(" ")} }`;
    })
    .join("\n"),
});

/** A missing provider, and no cycle. */
export const withoutRate = nestProject({
  main: `@Injectable() class Orders { constructor(@Inject("RATE") rate: number) {} }
@Injectable() class Shop { constructor(orders: Orders) {} }
@Module({ providers: [Shop, Orders] }) class App {}
NestFactory.create(App);`,
});

const SPOKES = ["One", "Two", "Three"];

/** Three pairs of modules that share `Hub`. Each pair fails if its other file is imported first. */
export const star = nestProject({
  main: `import { Hub } from "./hub";
@Module({ imports: [Hub] }) class App {}
NestFactory.create(App);`,
  hub: `${SPOKES.map((name) => `import { ${name} } from "./${name.toLowerCase()}";`).join("\n")}
@Module({ imports: [${SPOKES}] }) export class Hub {}`,
  ...Object.fromEntries(
    SPOKES.map((name) => [
      name.toLowerCase(),
      `import { Hub } from "./hub";\n@Module({ imports: [forwardRef(() => Hub)] }) export class ${name} {}`,
    ]),
  ),
});

/** Two applications give `Audit` different sinks, and the first lists `Guard` in two modules. */
export const sharedModule = nestProject({
  audit: `@Injectable() export class Audit { constructor(@Inject("SINK") sink: unknown, reflector: Reflector) {} }
@Module({ providers: [Audit], exports: [Audit] }) export class AuditModule {}`,
  main: `import { Audit, AuditModule } from "./audit";
@Injectable() class FileSink {}
@Global() @Module({ providers: [{ provide: "SINK", useClass: FileSink }], exports: ["SINK"] }) class WebSinks {}
@Injectable() class Guard { constructor(audit: Audit) {} }
@Module({ imports: [AuditModule], providers: [Guard] }) class AdminModule {}
@Module({ imports: [WebSinks, AuditModule, AdminModule], providers: [Guard] }) class WebModule {}
NestFactory.create(WebModule);`,
  worker: `import { AuditModule } from "./audit";
@Injectable() class QueueSink {}
@Global() @Module({ providers: [{ provide: "SINK", useClass: QueueSink }], exports: ["SINK"] }) class WorkerSinks {}
@Module({ imports: [WorkerSinks, AuditModule] }) class WorkerModule {}
NestFactory.createApplicationContext(WorkerModule);`,
});

/** 14 rings of three. */
export const manyTangles = beans(
  Object.fromEntries(
    Array.from({ length: 14 }, (_, ring) => [
      [`A${ring}`, [`B${ring}`]],
      [`B${ring}`, [`C${ring}`]],
      [`C${ring}`, [`A${ring}`]],
    ]).flat(),
  ),
);

/** A chain of 41 that doubles back every fourth step: one tangle with ten cuts, and far higher than a window. */
export const longTangle = beans(
  Object.fromEntries(
    Array.from({ length: 41 }, (_, index) => {
      const onward = [index + 1, index + 2].filter((next) => next <= 40);
      return [`N${index}`, [...onward, ...(index > 0 && index % 4 === 0 ? [index - 4] : [])].map((next) => `N${next}`)];
    }),
  ),
);
