// Which files are entry points, and how surely. A name chooses among candidates, and never outweighs other evidence.
import { describe, expect, test } from "vitest";
import { checkFiles, verdicts } from "./support/check.js";
import { json } from "./support/files.js";
import { application } from "./support/scenarios.js";

const check = (container, files) => checkFiles(application(container, files).files);
const scripts = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`src/job-${index}.ts`, text]));

const PAIR = `import { container, inject, injectable } from "tsyringe";
  @injectable() export class Orders { constructor(@inject("billing") billing: unknown) {} }
  @injectable() export class Billing { constructor(orders: Orders) {} }
  container.register("billing", Billing);`;

describe("scripts that share a start-up helper", () => {
  const HELPER = `import { NestFactory } from "@nestjs/core";
    export const run = (module: any, isDry = false) => isDry || NestFactory.createApplicationContext(module);`;
  const script = (providers, more = "") => `import { Module } from "@nestjs/common"; import { run } from "./run";
    @Module({ providers: [${providers}] }) class Job {} run(Job${more});`;
  const withLast = (others) =>
    check("nestjs", {
      "src/run.ts": HELPER,
      ...others,
      "src/main.ts": script('{ provide: "a", useFactory: () => 1, inject: ["a"] }'),
    });

  test("are all checked", async () => {
    const report = await withLast(scripts(100, script('{ provide: "a", useValue: 1 }')));
    expect(verdicts(report)).toEqual(["error fatal-cycle"]);
    expect(report.applications.filter(({ entry }) => entry)).toHaveLength(101);
    expect(report.notices).toEqual([]);
  });

  test("are limited, with a notice, if they start nothing", async () => {
    const { notices } = await withLast(scripts(13, script("", ", true")));
    expect(notices.map(({ message }) => message)).toEqual([expect.stringContaining("and start nothing")]);
  });

  test("are checked if they only declare the result of the start", async () => {
    const report = await check("tsyringe", {
      "src/pair.ts": PAIR,
      "src/run.ts": 'import { container } from "tsyringe"; export const run = (type: any) => container.resolve(type);',
      ...scripts(13, 'import { run } from "./run"; class Job {} const job = run(Job);'),
      "src/last.ts": 'import { run } from "./run"; import { Orders } from "./pair"; const job = run(Orders);',
    });
    expect(verdicts(report)).toEqual(["error fatal-cycle"]);
  });
});

describe("a file that resolves a cycle as it loads", () => {
  const job = (up, result = "") =>
    `import { container } from "tsyringe"; import { Orders } from "${up}/pair"; ${result} container.resolve(Orders);`;
  const severityBeside = async (load, files) => {
    const main = `import { container } from "tsyringe"; const name = process.env.NAME!; container.register("a", { useValue: ${load} });`;
    const { findings } = await check("tsyringe", { "src/pair.ts": PAIR, "src/main.ts": main, ...files });
    return findings.map(({ severity, assumption }) => assumption?.kind ?? severity);
  };
  const nested = { "src/jobs/index.ts": job("..") };
  const EXPORTED = "export const job =";

  test.each([
    ["loaded-by-path", "require(`./jobs/${name}`)", nested],
    ["loaded-by-path", 'import("./" + name + ".js")', { "src/server.ts": job(".") }],
    ["loaded-by-path", "require(name)", nested],
    ["loaded-by-path", "require(name)", { "src/app.ts": job(".", EXPORTED) }],
    ["error", "require(name)", { "src/app.ts": job(".") }],
    ["error", "require(`./locales/${name}`)", nested],
    ["error", "require(`dayjs/locale/${name}`)", nested],
    ["error", "1", { "src/jobs/index.ts": `${job("..")} require(\`./\${process.env.NAME}\`);` }],
    ["error", "1", { ...nested, "src/tool.ts": "require(process.env.NAME!);" }],
    ["error", "require(name)", { "src/lib/package.json": "{}", "src/lib/index.ts": job("..") }],
  ])("gives %s beside %s (%#)", async (expected, load, files) => {
    expect(await severityBeside(load, files)).toEqual([expected]);
  });

  test("is an entry point, whatever its name, if a script runs it", async () => {
    const manifest = json({ dependencies: { tsyringe: "4.10.0" }, scripts: { job: "ts-node src/jobs/nightly.ts" } });
    const files = { "package.json": manifest, "src/jobs/nightly.ts": job("..", EXPORTED) };
    expect(await severityBeside("require(name)", files)).toEqual(["error"]);
  });

  test("has its order of loading guessed if a computed path may load it", async () => {
    const report = await check("tsyringe", {
      "src/main.ts": "require(`./jobs/${process.env.NAME}`);",
      "src/a.ts": 'import { b } from "./b"; export const a = { size: 1 }; export const later = () => b;',
      "src/b.ts": 'import { a } from "./a"; export const b = a.size;',
      "src/jobs/index.ts": `import { container } from "tsyringe"; import "../a"; class Job {} container.resolve(Job);`,
    });
    expect(verdicts(report)).toEqual(["warning order-dependent"]);
  });
});

describe("with no start-up call, a ring of imports that fails", () => {
  const RING = {
    "src/a.ts":
      'import { Component } from "./di"; import { B } from "./b"; @Component() export class A { b = () => B; }',
    "src/b.ts": 'import { Component } from "./di"; import { A } from "./a"; @Component() export class B extends A {}',
    "src/di.ts": "export const Component = (): ClassDecorator => () => {};",
  };
  const RUN = 'import { A } from "./a"; console.log(A);';
  const EXPORT = 'import { A } from "./a"; export const all = [A];';
  const manifest = json({ scripts: { start: "tsx src/x.ts" } });

  test.each([
    ["is an error from the only script", { "src/boot.ts": RUN }, "error undefined-token"],
    ["is an error from the main file", { "src/main.ts": RUN, "src/boot.ts": RUN }, "error undefined-token"],
    ["is an error from a script's file", { "src/x.ts": EXPORT, "package.json": manifest }, "error undefined-token"],
    ["is a guess among several scripts", { "src/x.ts": RUN, "src/y.ts": RUN }, "warning order-dependent"],
    ["is a guess from a file with exports", { "src/x.ts": EXPORT }, "warning order-dependent"],
    [
      "is a guess from a main file that other code may load",
      { "src/jobs/main.ts": RUN, "src/load.ts": "require(`./jobs/${process.env.NAME}`);" },
      "warning order-dependent",
    ],
  ])("%s", async (_, files, verdict) => {
    const tsconfig = json({ compilerOptions: { target: "ES2022", module: "commonjs", experimentalDecorators: true } });
    expect(verdicts(await checkFiles({ "tsconfig.json": tsconfig, ...RING, ...files }))).toEqual([verdict]);
  });
});
