import { expect, test } from "vitest";
import { check } from "../src/index.js";
import { withFolder } from "./support/files.js";
import { application } from "./support/scenarios.js";

const checkMain = (container, main) =>
  withFolder(application(container, { "src/main.ts": main }).files, (cwd) => check({ cwd, cache: false }));
const noticesOf = ({ notices }) => notices.map(({ message }) => message);

const WORKER = `import { Container, inject, injectable } from "inversify";
import { nextJob } from "queue";
@injectable() class Handler { constructor(@inject("mailer") mailer: unknown) {} }
@injectable() class Mailer { constructor(@inject(Handler) handler: unknown) {} }
const container = new Container();
container.bind(Handler).toSelf();
container.bind("mailer").to(Mailer);
`;

test.each([
  "for (;;) { await nextJob(); new Container().bind(Mailer).toSelf(); container.get(Handler); }",
  "while (true) { switch (container.isBound(await nextJob())) { default: break; } container.get(Handler); }",
  "let isRunning = true; async function work() { while (isRunning) { container.get(Handler); await nextJob(); } } work();",
])("a worker's loop ends at a limit, and what it asks for is checked: %s", async (loop) => {
  const report = await checkMain("inversify", WORKER + loop);
  expect(noticesOf(report)).toEqual([expect.stringContaining("50 turns of a loop that awaits")]);
  expect(report.findings).toMatchObject([{ rule: "fatal-cycle", severity: "error" }]);
});

test.each([
  "async function poll() { while (true) await Promise.resolve(); } poll();",
  "const list = [LIST]; for (let index = 0; index < list.length; index++) await nextJob(container.isBound(list[index]));",
  "for (let shard = 0; shard < 80; shard++) await nextJob(container.isBound(shard));",
  "const list = [LIST]; while (list.length) await nextJob(container.isBound(list.pop()));",
  "let turn = 0; while (true) { await nextJob(container.isBound(turn)); if (++turn === 80) break; }",
  "let [turn, hasMore] = [0, true]; while (hasMore) { await nextJob(container.isBound(turn)); hasMore = ++turn < 80; }",
  "let left = 80; while (left-- > 0) { container.isBound(left); void (async () => await nextJob()); }",
])("another loop gives no notice: %s", async (loop) => {
  const code = `${WORKER}container.get(Handler);\n${loop.replace("LIST", String([...Array(80).keys()]))}`;
  expect(noticesOf(await checkMain("inversify", code))).toEqual([]);
});

const NEST = `import { forwardRef, Inject, Injectable, Module } from "@nestjs/common";
import { ModuleRef, NestFactory } from "@nestjs/core";
@Injectable() class Clock {}
`;

test("a work list that never runs out ends at a limit", async () => {
  const main = `${NEST}@Module({ providers: [Clock] }) class AppModule {}
const pending = [AppModule];
for (const root of pending) { NestFactory.create(root); pending.push(root); }`;
  const report = await checkMain("nestjs", main);
  expect(noticesOf(report)).toEqual([expect.stringContaining("20000 turns of one loop")]);
  expect(report.applications).toHaveLength(1);
});

test.each([
  [
    "missing-provider",
    `@Injectable() class Helper { constructor(readonly modules: ModuleRef) {} }
@Module({ providers: [Helper, Clock], exports: [Helper] }) class TimeModule {}
@Injectable() class Orders {
  constructor(own: ModuleRef, helper: Helper) { for (const modules of [own, helper.modules]) modules.get(Clock); }
}
@Module({ imports: [TimeModule], providers: [Orders] }) class AppModule {}`,
  ],
  [
    "early-use",
    `@Injectable() class Orders {
  constructor(modules: ModuleRef) { for (const name of ["stamp", "ping"]) modules.get(Billing)[name](); }
}
@Injectable() class Billing {
  constructor(@Inject(forwardRef(() => Orders)) orders: unknown, private clock: Clock) {}
  stamp() { this.clock.toString(); }
  ping() {}
}
@Module({ providers: [Orders, Billing, Clock] }) class AppModule {}`,
  ],
])("look-ups at one place that differ are not merged, so the first still gives %s", async (rule, classes) => {
  const { findings } = await checkMain("nestjs", `${NEST}${classes}\nNestFactory.create(AppModule);`);
  expect(findings[0]).toMatchObject({ rule, severity: "error" });
});

const PANELS = `import { Container, inject, injectable, postConstruct } from "inversify";
const root = new Container({ defaultScope: "Singleton" });
root.bind("makePanel").toFactory(({ container }) => () => {
  const child = new Container();
  child.parent = root;
  child.bind(Panel).toSelf();
  return child.get(Panel);
});
@injectable() class Panel {
  @inject("makePanel") makePanel!: () => Panel;
  @postConstruct() init() { this.makePanel(); }
}
root.get<() => Panel>("makePanel")();
`;

test("objects that each make a container for the next end at a limit", async () => {
  const report = await checkMain("inversify", PANELS);
  expect(noticesOf(report)).toEqual([expect.stringContaining("containers that the same code makes within each other")]);
});

test("a list does not double at each `try` that may remove an entry from it", async () => {
  const main = `${NEST}import { indexOf, prepare } from "plugins";
const [listed, providers] = [[Clock], []];
${"try { prepare(); listed.splice(indexOf(Clock), 1); } catch {}\n".repeat(15)}
for (const provider of listed) providers.push(provider);
@Module({ providers }) class AppModule {}
NestFactory.create(AppModule);`;
  expect(noticesOf(await checkMain("nestjs", main))).toEqual([]);
});

const DERIVED = `${NEST}import { fieldsOf } from "schema";
function filterOf(type: unknown): any {
  if (fieldsOf(type).isLeaf) return String;
  class Filter {}
  for (const field of fieldsOf(type)) filterOf(field);
  return Filter;
}
const withOption = (base: any, name: string) => {
  if (process.env[name]) return base;
  return class extends base {};
};
@Injectable() class Left { constructor(@Inject("right") right: unknown) {} }
@Injectable() class Right { constructor(left: Left) {} }
`;

test.each([
  ["filterOf(Clock);", "nested calls of a function that defines classes under a condition"],
  [`[${[...Array(40).keys()]}].reduce(withOption, Clock);`, "conditions under which one statement defines classes"],
])(
  "classes that multiply under conditions end at a limit, and the next statement is followed: %s",
  async (code, limit) => {
    const main = `${DERIVED}${code}
const providers = () => [Left, { provide: "right", useClass: Right }];
@Module({ providers: providers() }) class AppModule {}
NestFactory.create(AppModule);`;
    const report = await checkMain("nestjs", main);
    expect(noticesOf(report)).toEqual([expect.stringContaining(limit)]);
    expect(report.findings).toMatchObject([{ rule: "fatal-cycle", severity: "error" }]);
  },
);

/** Naming an unknown thing asks each of six labellers, and each asks for further names. */
const labelled = (count) => `import { Container, inject, injectable } from "inversify";
import { thing } from "things";
const container = new Container({ defaultScope: "Singleton" });
@injectable() class Labels {
  labellers = [1, 2, 3, 4, 5, 6];
  name(item) { for (const each of this.labellers) if (item[each]) { this.title(item.part); this.icon(item.part); } }
  title(item) { for (const each of this.labellers) if (item[each]) { this.name(item.part); this.icon(item.part); } }
  icon(item) { for (const each of this.labellers) if (item[each]) { this.name(item.part); this.title(item.part); } }
}
@injectable() class View { constructor(@inject(Labels) labels: Labels) { labels.name(thing); } }
@injectable() class Orders { constructor(@inject("Billing") billing: unknown) {} }
@injectable() class Billing {
  constructor(@inject(Labels) labels: Labels) { labels.name(thing); container.get(Orders); }
}
container.bind(Labels).toSelf();
container.bind(Orders).toSelf();
container.bind("Billing").to(Billing);
for (let index = 0; index < ${count}; index++) { container.bind("view" + index).to(View); container.get("view" + index); }
container.get(Orders);`;

test("a function that has run away does not take a whole budget from each later constructor", async () => {
  const report = await checkMain("inversify", labelled(40));
  expect(noticesOf(report)).toEqual([]);
  expect(report.findings).toMatchObject([{ rule: "fatal-cycle", severity: "error" }]);
  expect(report.unresolved.map(({ reason }) => reason)).toContainEqual(
    expect.stringContaining("not followed to its end"),
  );
});

const tiles = (condition) => `import { Container, inject, injectable } from "inversify";
const root = new Container({ defaultScope: "Singleton" });
root.bind("makeTile").toFactory(() => () => {
  const child = new Container();
  child.parent = root;
  child.bind(Tile).toSelf();
  return child.get(Tile);
});
@injectable() class Tile { constructor(@inject("Board") board: unknown) {} }
@injectable() class Board {
  constructor(@inject("makeTile") makeTile: () => Tile) { if (${condition}) for (let row = 0; row < 12; row++) makeTile(); }
}
root.bind("Board").to(Board);
root.get("Board");`;

test(
  "alike containers that a constructor makes under conditions end at a limit, and their cycle is still found",
  { tags: "slow" },
  async () => {
    const report = await checkMain("inversify", tiles("process.env.TILES"));
    expect(noticesOf(report)).toEqual([expect.stringContaining("8 containers that one constructor or hook makes")]);
    expect(report.findings).toMatchObject([{ rule: "fatal-cycle" }]);
  },
);

test("containers that a constructor surely makes have no such limit", async () => {
  const report = await checkMain("inversify", tiles("true"));
  expect(noticesOf(report)).toEqual([]);
  expect(report.findings).toMatchObject([{ rule: "fatal-cycle", severity: "error" }]);
});

test("a constructor is replayed anew where a child container supplies another object", async () => {
  const main = `import { Container, inject, injectable } from "inversify";
const root = new Container();
const child = new Container();
child.parent = root;
@injectable() class Quiet { prepare() {} }
@injectable() class Eager { prepare() { child.get(Page); } }
@injectable() class Page { constructor(@inject("loader") loader: Quiet) { loader.prepare(); } }
root.bind(Page).toSelf();
root.bind("loader").to(Quiet);
child.bind("loader").to(Eager);
root.get(Page);
child.get(Page);`;
  expect((await checkMain("inversify", main)).findings).toMatchObject([{ rule: "fatal-cycle", severity: "error" }]);
});

test("a constructor that was first replayed within the object that it uses is replayed again", async () => {
  const main = `import { Container, inject, injectable, postConstruct } from "inversify";
const root = new Container({ defaultScope: "Singleton" });
@injectable() class Shell { constructor(@inject("Menu") menu: Menu) { menu.open(); } }
@injectable() class Menu {
  @inject("Keys") keys!: Keys;
  @postConstruct() init() { this.keys.listen(); }
  open() {}
  help() { root.get("Help"); }
}
@injectable() class Keys {
  @inject("Menu") menu!: Menu;
  @postConstruct() init() { this.menu.help(); }
  listen() {}
}
@injectable() class Help {}
for (const each of [Shell, Menu, Keys, Help]) root.bind(each.name).to(each);
root.get("Shell");`;
  // Three declared injections, and the look-up of `Help` by `Keys`.
  expect((await checkMain("inversify", main)).summary.injections).toBe(4);
});

test("a class gets what its child container binds, however often the same code has made containers above", async () => {
  const main = `import { Container, inject, injectable } from "inversify";
const root = new Container();
function build(id: unknown, options: object) {
  const child = root.createChild();
  child.bind("options").toConstantValue(options);
  return child.get(id);
}
@injectable() class Cell { constructor(@inject("options") options: object) {} }
@injectable() class Row { constructor(@inject("options") options: object) { build(Cell, {}); } }
@injectable() class Table { constructor(@inject("options") options: object) { build(Row, {}); } }
for (const each of [Cell, Row, Table]) root.bind(each).toSelf();
build(Table, {});`;
  const report = await checkMain("inversify", main);
  expect(report.findings).toEqual([]);
});

const SPIN = `import { Container, inject, injectable } from "inversify";
const container = new Container();
function spin(turns: number, then: () => void) {
  for (let i = 0, sum = 0; i < turns; i++) for (let j = 0; j < 100; j++) sum += j;
  then();
  container.isBound("x");
}
const runAway = () => (() => spin(2000, () => {}))();
@injectable() class Db {}
@injectable() class App { constructor(@inject("Db") db: Db) {} }
container.bind(App).toSelf();
container.bind("Db").to(App);
const mend = () => void container.rebind("Db").to(Db);
`;

test("a sure call of a function that has run away still gets a whole budget", async () => {
  const report = await checkMain("inversify", `${SPIN}runAway(); spin(150, mend); container.get(App);`);
  expect(report.findings).toEqual([]);
});

test("a cycle is only a warning if code past a limit may rebind it away", async () => {
  const report = await checkMain("inversify", `${SPIN}spin(2000, mend); container.get(App);`);
  expect(report.findings).toMatchObject([{ severity: "warning", assumption: { kind: "replaced-first" } }]);
});

test("an object that is first used while a call is being given up is created in full", async () => {
  const main = `${SPIN}mend(); runAway();
@injectable() class Store { constructor() { container.get("Missing"); } put(sum: number) {} }
function fill(store: Store) { let sum = 0; for (let i = 0; i < 10000; i++) sum += i * i + i; store.put(sum); }
@injectable() class Shop { constructor(@inject(Store) store: Store) { if (process.env.WARM) fill(store); } }
for (const each of [Store, Shop]) container.bind(each).toSelf();
container.get(Shop);`;
  expect((await checkMain("inversify", main)).findings).toMatchObject([
    { rule: "missing-provider", severity: "error" },
  ]);
});

test("past the limit on classes under conditions, each callback that one helper hands over is still searched", async () => {
  const main = `import { Container, inject, injectable } from "inversify";
import { run, yes } from "hooks";
@injectable() class Db {}
@injectable() class App { constructor(@inject("Db") db: unknown) {} }
const mixin = (base: any, depth: number): any => class extends (depth > 0 ? mixin(base, depth - 1) : base) {};
const hook = (callback: () => void) => run(callback);
function main() {
  if (yes()) mixin(class {}, 2);
  const settings = { log: false, database: false };
  const hooks = [hook(() => void (settings.log = true)), hook(() => void (settings.database = true))];
  const container = new Container();
  container.bind(App).toSelf();
  container.bind("Db").to(settings.database ? Db : App);
  container.get(App);
}
main();`;
  const report = await checkMain("inversify", main);
  expect(noticesOf(report)).toContainEqual(expect.stringContaining("defines classes under a condition"));
  expect(report.findings).toMatchObject([{ rule: "fatal-cycle", severity: "warning" }]);
});

const HELPERS = [...Array(200).keys()].map((index) => `log${index}`);
const LARGE_WORK = HELPERS.map((name) => `${name}({});`).join(" ");

/** `Orders` has its `Mailer` only if `code` has listed it, or has set the flag. */
const afterLargeWork = (code) => ({
  "src/registry.ts": `import { Injectable } from "@nestjs/common";
@Injectable() export class Mailer {}
export const providers: unknown[] = [];
export const flags = { mail: false };`,
  "src/plugin.ts": `import { flags } from "./registry"; flags.mail = true;`,
  "src/main.ts": `import { Injectable, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { run } from "hooks";
import { flags, Mailer, providers } from "./registry";
@Injectable() class Orders { constructor(mailer: Mailer) {} }
${HELPERS.map((name) => `function ${name}(item) { ${"console.log(item.a, item.b, item.c);".repeat(20)} }`).join("\n")}
function addTo(list) { list.push(Mailer); }
function enable() { flags.mail = true; }
function enableLater() { setTimeout(() => enable()); }
${code.replace("WORK", LARGE_WORK)}
@Module({ providers: [Orders, ...providers, ...(flags.mail ? [Mailer] : [])] }) class AppModule {}
NestFactory.create(AppModule);`,
});

test.each([
  ["run({ hook() { WORK addTo(providers); } });", 0],
  ["run({ hook() { WORK enable(); } });", 0],
  ["run({ hook() { WORK enableLater(); } });", 0],
  ["run({ first() { WORK }, second() { enable(); } });", 0],
  ['run({ hook() { WORK require("./plugin"); } });', 0],
  ["function long() { for (let turn = 0; turn < 19000; turn++) log1({}); WORK enable(); } long();", 0],
  ["run({ hook() { WORK addTo([]); } });", 1],
])("a write search that runs out of steps still finds the writes that follow: %s", async (code, errors) => {
  const { files } = application("nestjs", afterLargeWork(code));
  const { summary } = await withFolder(files, (cwd) => check({ cwd, cache: false }));
  expect(summary.errors).toBe(errors);
});
