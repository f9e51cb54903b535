import { describe, expect, test } from "vitest";
import { checkFiles, verdicts } from "./support/check.js";

const HEAD = `import { Inject, Injectable, Module, Scope, forwardRef } from "@nestjs/common";
import { ModuleRef, NestFactory } from "@nestjs/core";
import { randomUUID } from "node:crypto";\n`;
const PAIR = `@Injectable() class A { constructor(@Inject("B") b: object) {} }
@Injectable() class B { constructor(a: A) {} }
const cyclic: any = { provide: "B", useClass: B }, harmless = { provide: "B", useValue: 1 };\n`;
const marked = (members) =>
  `@Injectable() class A { list = []; constructor(@Inject(forwardRef(() => "B")) b: object) {} ${members} }\n`;
const user = (body) => `@Injectable() class B { constructor(a: A) { ${body} } }\n`;
const CLASSES = '[A, { provide: "B", useClass: B }]';
const TRANSIENTS = PAIR.replaceAll("@Injectable()", "@Injectable({ scope: Scope.TRANSIENT })");

test.each([
  [
    "a later entry that cannot be read may replace a provider",
    PAIR,
    "[A, cyclic, ...JSON.parse(process.env.X)]",
    ["warning fatal-cycle"],
  ],
  ["an earlier one cannot", PAIR, "[A, ...JSON.parse(process.env.X), cyclic]", ["error fatal-cycle"]],
  [
    "a require that may throw is a condition",
    `${PAIR}let p = harmless; try { require("extra"); p = cyclic; } catch {}`,
    "[A, p]",
    ["warning fatal-cycle"],
  ],
  [
    "what follows that try is not",
    `${PAIR}let p; try { require("extra"); } catch {} p = cyclic;`,
    "[A, p]",
    ["error fatal-cycle"],
  ],
  ["a deleted property", `${PAIR}delete cyclic.useClass; cyclic.useValue = 1;`, "[A, cyclic]", []],
  ["a shortened list", `${PAIR}const all = [A, harmless, cyclic]; all.length = 2;`, "all", []],
  [
    "a property injected by hand, whose type another decorator emitted",
    `import { Expose } from "class-transformer";
    @Injectable() class B { constructor(@Inject("A") a: object) {} }
    @Injectable() class A { @Expose() b: B; }
    Inject()(A.prototype, "b");`,
    '[B, { provide: "A", useClass: A }]',
    ["error fatal-cycle"],
  ],
  [
    "a guard whose decorator is kept in a constant",
    `import { Get, UseGuards } from "@nestjs/common";
    @Injectable() class Guard { constructor(@Inject(Guard) self: object) {} }
    const Authed = UseGuards(Guard);
    @Injectable() class A { @Authed @Get() list() {} }`,
    "[A]",
    ["error fatal-cycle"],
  ],
  ["parameter types set by hand", `${PAIR}Reflect.defineMetadata("design:paramtypes", [], B);`, "[A, cyclic]", []],
  [
    "two random tokens",
    "const make = () => `x${randomUUID()}`, a = make(), b = make();",
    "[{ provide: a, useValue: 1 }, { provide: b, useFactory() {}, inject: [a] }]",
    [],
  ],
  ["transients that nothing injects", TRANSIENTS, "[A, cyclic]", ["warning fatal-cycle"]],
  [
    "transients in use",
    `${TRANSIENTS}@Injectable() class User { constructor(a: A) {} }`,
    "[User, A, cyclic]",
    ["error fatal-cycle"],
  ],
  [
    "a constructor that needs a placeholder's field",
    marked("add() { this.list.push(1); }") + user("a.add();"),
    CLASSES,
    ["error early-use"],
  ],
  [
    "one that sets that field first",
    marked("reset() { this.list = []; } add() { this.list.push(1); }") + user("a.reset(); a.add();"),
    CLASSES,
    ["info resolvable-cycle"],
  ],
  [
    "one that calls a decorated method",
    marked("@Later() add() { this.list.push(1); }") + user("a.add();"),
    CLASSES,
    ["warning early-use", "info resolvable-cycle"],
  ],
  [
    "a factory that needs a placeholder's field",
    marked("add() { this.list.push(1); }"),
    '[A, { provide: "B", useFactory: (a) => a.add(), inject: [A] }]',
    ["error early-use"],
  ],
  [
    "a factory that looks up what waits for it",
    PAIR,
    '[A, { provide: "B", useFactory: (ref) => ref.get(A), inject: [ModuleRef] }]',
    ["warning early-use", "info resolvable-cycle"],
  ],
])("%s", async (_, code, providers, expected) => {
  const text = `${HEAD}${code}\n@Module({ providers: ${providers} }) class AppModule {}\nNestFactory.create(AppModule);`;
  expect(verdicts(await checkFiles({ "main.ts": text }))).toEqual(expected);
});

test.each([
  ["nothing misses it", "", "warning"],
  ["it is exported", 'exports: ["RATE"]', "error"],
  ["a controller needs it", "controllers: [Page]", "error"],
])("a whole list that is undefined, where %s", async (_, rest, severity) => {
  const report = await checkFiles({
    "main.ts": `${HEAD}import { AppModule } from "./app";\nNestFactory.create(AppModule);`,
    "app.ts": `import { Module } from "@nestjs/common";\nimport { Shop } from "./shop";\nexport const LIST = [{ provide: "RATE", useValue: 1 }];\n@Module({ imports: [Shop] }) export class AppModule {}`,
    "shop.ts": `import { Inject, Module } from "@nestjs/common";\nimport { LIST } from "./app";\nclass Page { constructor(@Inject("RATE") rate: number) {} }\n@Module({ providers: LIST, ${rest} }) export class Shop {}`,
  });
  expect(verdicts(report)).toEqual([`${severity} undefined-token`]);
});

test.each([
  ["before the module that exports it", "[...JSON.parse(process.env.X), BModule]", "warning"],
  ["after it", "[BModule, ...JSON.parse(process.env.X)]", "error"],
])("an import that cannot be read, %s, and a token on a fatal cycle", async (_, imports, severity) => {
  const text = `${HEAD}${PAIR}
@Module({ imports: [forwardRef(() => AppModule)], providers: [cyclic], exports: ["B"] }) class BModule {}
@Module({ imports: ${imports}, providers: [A], exports: [A] }) class AppModule {}
NestFactory.create(AppModule);`;
  expect(verdicts(await checkFiles({ "main.ts": text }))).toContain(`${severity} fatal-cycle`);
});

test("a module that nothing starts is checked with those of the started providers that it needs", async () => {
  const text = `${HEAD}@Injectable() class Used {}
@Injectable() class Unused {}
@Module({ providers: [Used, Unused], exports: [Used, Unused] }) class Shared {}
@Injectable() class Late { constructor(used: Used, @Inject("SELF") self: object) {} }
@Module({ imports: [Shared], providers: [Late, { provide: "SELF", useExisting: Late }] }) class LateModule {}
NestFactory.create(Shared);`;
  const report = await checkFiles({ "main.ts": text });
  expect(verdicts(report)).toEqual(["warning fatal-cycle"]);
  expect(report.applications.map(({ components }) => components)).toEqual([3, 5]);
  expect(report.unresolved).toEqual([]);
});

test("a module that a function makes is checked, though another from that function is started", async () => {
  const text = `${HEAD}${PAIR}function feature(providers) { @Module({ providers }) class Feature {} return Feature; }
@Module({ imports: [feature([A, cyclic])] }) class LateModule {}
NestFactory.create(feature([A, harmless]));`;
  expect(verdicts(await checkFiles({ "main.ts": text }))).toEqual(["warning fatal-cycle"]);
});

test("request scope does not spread through a token that is undefined", async () => {
  const report = await checkFiles({
    "package.json": JSON.stringify({ dependencies: { "@nestjs/core": "^10" } }),
    "main.ts": `${HEAD}import { R } from "./r";\nimport { A, B } from "./a";
@Module({ providers: [R, A, B] }) class AppModule {}\nNestFactory.create(AppModule);`,
    "r.ts": `${HEAD}import { B } from "./a";\n@Injectable({ scope: Scope.REQUEST }) export class R { f() { return B; } }`,
    "a.ts": `${HEAD}import { R } from "./r";
@Injectable() export class A { constructor(@Inject(forwardRef(() => B)) b: object, r: R) {} }
@Injectable() export class B { constructor(@Inject(forwardRef(() => A)) a: object) {} }`,
  });
  expect(verdicts(report)).toEqual(["error undefined-token", "info resolvable-cycle"]);
});

test("without metadata, the parameter of a class with only a decorated method is left undefined", async () => {
  const report = await checkFiles({
    "tsconfig.json": "{}",
    "main.ts": `${HEAD}import { Cron } from "@nestjs/schedule";
class A {}\nclass Job { constructor(a: A) {} @Cron("* * * * *") run() {} }
@Module({ providers: [A, Job] }) class AppModule {}\nNestFactory.create(AppModule);`,
  });
  expect(report.findings).toMatchObject([
    { severity: "warning", explanation: expect.stringContaining("emits no decorator metadata") },
  ]);
});

describe("a member whose decorators are given only constants", () => {
  const project = (member, type = "module") => ({
    "package.json": JSON.stringify({ type }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: { module: "nodenext", experimentalDecorators: true, emitDecoratorMetadata: true },
    }),
    "main.ts": `${HEAD}import { A } from "./a.js";\n@Module({ providers: [A] }) class App {}\nNestFactory.create(App);`,
    "a.ts": `${HEAD}import "./b.js";\n@Injectable() export class A {}\nexport const Mark = () => () => {};`,
    "b.ts": `import { Column } from "typeorm";\nimport { A, Mark } from "./a.js";\nexport class B { ${member} }`,
  });

  test.each([
    ["its type", "@Column({ length: 1 }) a: A;", ["error undefined-token"]],
    ["a parameter's type", 'find(@Column("a") a: A) {}', ["error undefined-token"]],
    ["its decorator", "@Mark() name: string;", ["error undefined-token"]],
    ["nothing, since the class is named in a function", "@Column(() => A) name: string;", []],
    ["nothing, since no type is emitted without a decorator", "@Column() name: string; a: A;", []],
  ])("fails where it reads too early: %s", async (_, member, expected) => {
    expect(verdicts(await checkFiles(project(member)))).toEqual(expected);
  });
});
