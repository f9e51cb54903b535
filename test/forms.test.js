// The form of a function, and an import that the compiler erases, never decide a verdict.
import { describe, expect, test } from "vitest";
import { checkFiles, verdicts } from "./support/check.js";
import { application } from "./support/scenarios.js";

const FORMS = {
  arrow: (parameters, body) => `async (${parameters}) => { ${body} }`,
  function: (parameters, body) => `async function (${parameters}) { ${body} }`,
};

const MODULE = `import { Injectable, Module } from "@nestjs/common";
  @Injectable() export class Seeder {}
  @Module({}) export class AppModule {}`;

async function verdictsOn(main, files) {
  const text = `import { NestFactory } from "@nestjs/core"; import { AppModule, Seeder } from "./app";\n${main}`;
  return verdicts(
    await checkFiles(application("nestjs", { "src/app.ts": MODULE, "src/main.ts": text, ...files }).files),
  );
}

describe.each(Object.entries(FORMS))("a failing look-up in an %s", (_, form) => {
  const create = "NestFactory.createApplicationContext(AppModule)";
  const seed = form("app", "app.get(Seeder);");

  test.each([
    ["that starts the application", `const start = ${form("", `(await ${create}).get(Seeder);`)}; start();`],
    ["that waits for the application", `${create}.then(${seed});`],
    ["that start-up awaits", `const seed = ${seed}; async function start() { await seed(await ${create}); } start();`],
    ["that a promise starts", `Promise.resolve().then(${form("", `(await ${create}).get(Seeder);`)});`],
  ])("%s is an error", async (_, main) => {
    expect(await verdictsOn(main)).toEqual(["error missing-provider"]);
  });

  test.each([
    ["whose rejection is caught", `await (${seed})(app).catch(() => {});`],
    ["that waits for something else", `Promise.resolve().then(${form("", "app.get(Seeder);")}).catch(() => {});`],
  ])("%s is no error", async (_, use) => {
    const main = `async function start() { const app = await ${create}; ${use} } start();`;
    expect(await verdictsOn(main)).not.toContain("error missing-provider");
  });
});

test.each([
  ["nothing", ""],
  ["import type", 'import type { Options } from "./options";'],
  ["an import of a type", 'import { Options } from "./options";'],
  ["an import of a package", 'import "reflect-metadata";'],
])("an import() in a file that is imported before %s is followed", async (_, line) => {
  const files = {
    "src/app.ts": MODULE,
    "src/options.ts": "export interface Options {}",
    "src/start.ts": `import { NestFactory } from "@nestjs/core";
      async function start() {
        const { AppModule, Seeder } = await import("./app");
        (await NestFactory.createApplicationContext(AppModule)).get(Seeder);
      }
      start();`,
    "src/main.ts": `import "./start";\n${line}`,
  };
  const report = await checkFiles(application("nestjs", files).files, { entries: ["src/main.ts"] });
  expect(verdicts(report)).toEqual(["error missing-provider"]);
});
