// One fault in other forms, each made by one edit of a scenario.
import { expect, test } from "vitest";
import { checkFiles, verdicts } from "../support/check.js";
import { application, readScenario } from "../support/scenarios.js";

async function verdictsAfter(scenario, old, edited) {
  const { files } = readScenario(scenario);
  expect(files["src/app.ts"]).toContain(old);
  return verdicts(await checkFiles({ ...files, "src/app.ts": files["src/app.ts"].replace(old, edited) }));
}

test.each([
  ["an optional call", "settings.read()", "settings.read?.()"],
  ["a method that both classes have", "write() {}", "read() {}"],
  ["a member that the constructor may add", "write() {}", "constructor() { Object.assign(this, globalThis.extras); }"],
  ["a method that a mixin adds", "const storage", "Journal.prototype.read = () => 1;\nconst storage"],
])("a swapped entry is no error with %s", async (_, old, edited) => {
  const found = await verdictsAfter("nestjs/parameter-factory-calls-swapped-entry", old, edited);
  expect(found).toEqual(["warning uninjected-parameter"]);
});

test.each([
  ["drops the promise", "() => inject(Settings).load()", "() => void inject(Settings).load().catch(() => {})"],
  ["may skip the call", "() => inject(Settings).load()", "() => globalThis.isOnline && inject(Settings).load()"],
  ["gets another class", "providers = [", "providers = [{ provide: Settings, useValue: { load() {} } }, "],
])("a lost context is no error if the initializer %s", async (_, old, edited) => {
  const found = await verdictsAfter("angular/context-initializer-awaits-service", old, edited);
  expect(found).toEqual(["warning injection-context"]);
});

test.each([
  ["a getter that a hook reads", "get prices() { return inject(Prices); } ngOnInit() { console.log(this.prices); }"],
  ["a bound method of a timer", "constructor() { setTimeout(this.load.bind(this)); } load() { inject(Prices); }"],
])("%s has no context", async (_, members) => {
  const found = await verdictsAfter(
    "angular/parameter-class-with-short-deps",
    "readonly cart = inject(Cart);",
    members,
  );
  expect(found).toContain("warning injection-context");
});

test.each([
  ["a promise", "Promise.resolve(1)", ["warning injection-context"]],
  ["a list", "[1]", []],
])("an observable that is made from %s", async (_, source, expected) => {
  const found = await verdictsAfter(
    "angular/context-initializer-injects-in-then",
    "const load = () => Promise.resolve().then(() => inject(Alerts));",
    `import { from } from "rxjs";\nconst load = () => void from(${source}).subscribe(() => inject(Alerts));`,
  );
  expect(found).toEqual(expected);
});

test.each([
  ["ngOnInit", ["warning injection-context"]],
  ["constructor", []],
])("a subclass's method has the context of the base's %s that calls it", async (caller, expected) => {
  const { files } = readScenario("angular/context-initializer-injects-in-then");
  const app = `import { Component, Directive, effect } from "@angular/core";
    export const providers = [];
    @Directive() abstract class Page { ${caller}() { this.watch(); } abstract watch(): void; }
    @Component({ selector: "app-root", template: "" }) export class App extends Page { watch() { effect(() => {}); } }`;
  expect(verdicts(await checkFiles({ ...files, "src/app.ts": app }))).toEqual(expected);
});

test.each([
  ["is replaced by a longer copy", "private all = []; add(x) { this.all = [...this.all, x]; }"],
  ["only its holders read", "readonly all = []; add(x) { this.all.push(x); }"],
])("a list that %s starts afresh in each request", async (_, members) => {
  const old = "constructor(readonly tenant: Tenant) {}";
  const found = await verdictsAfter(
    "nestjs/scope-get-of-request-scoped",
    "@Module({ providers: [",
    `
    @Injectable() class Visits { ${old} ${members} }
    @Module({ providers: [Visits, `,
  );
  expect(found).toContain("warning scope-mismatch");
});

test("the advice tells two modules of one name apart", async () => {
  const { files } = readScenario("nestjs/instance-listener-listed-twice");
  const renamed = files["src/app.module.ts"]
    .replace("ReceiptsModule }", "ReceiptsModule as Base }")
    .replace("ReceiptsModule]", "Base]")
    .replace("export class AppModule {}", "class ReceiptsModule {}\nexport { ReceiptsModule as AppModule };");
  const [{ advice }] = (await checkFiles({ ...files, "src/app.module.ts": renamed })).findings;
  expect(advice.text).toContain("in `ReceiptsModule` (src/receipts.module.ts) alone");
});

test.each([
  ["one token is no duplicate", '"Store"', []],
  ["another token is one", '"Other"', ["warning duplicate-provider"]],
])("a registration that runs again with %s", async (_, token, expected) => {
  const main = `import "reflect-metadata";
    import { container, injectable } from "tsyringe";
    @injectable() class Store { constructor() { setInterval(() => {}, 1000); } }
    function start(token) { container.registerSingleton(token, Store); container.resolve(token); }
    start("Store");
    start(${token});`;
  const { files } = application("tsyringe", { "src/main.ts": main });
  expect(verdicts(await checkFiles(files))).toEqual(expected);
});
