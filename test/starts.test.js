// How an application is started, where no file in the checked folder starts it by being loaded.
import { describe, expect, test } from "vitest";
import { checkFiles, verdicts } from "./support/check.js";
import { json } from "./support/files.js";

const FATAL = ["error fatal-cycle"];

const tsconfig = json({
  compilerOptions: { target: "ES2022", experimentalDecorators: true, emitDecoratorMetadata: true, outDir: "out" },
});

const pair = (from) => `import { inject, injectable } from "${from}";
@injectable() export class Orders { constructor(@inject("billing") billing: unknown) {} }
@injectable() export class Billing { constructor(@inject("orders") orders: unknown) {} }`;

/** For each container: a pair that it cannot create, and the statements that ask for the pair. */
const CONTAINERS = {
  inversify: {
    dependencies: { inversify: "6.2.2" },
    parts: pair("inversify"),
    imports: 'import { Container } from "inversify"; import { Billing, Orders } from "./parts";',
    start: 'const c = new Container(); c.bind("orders").to(Orders); c.bind("billing").to(Billing); c.get("orders");',
  },
  tsyringe: {
    dependencies: { tsyringe: "4.10.0" },
    parts: pair("tsyringe"),
    imports: 'import { container as c } from "tsyringe"; import { Billing, Orders } from "./parts";',
    start: 'c.register("orders", Orders); c.register("billing", Billing); c.resolve("orders");',
  },
  typedi: {
    dependencies: { typedi: "0.10.0" },
    parts: `import { Inject, Service } from "typedi";
      @Service("orders") export class Orders { constructor(@Inject("billing") billing: unknown) {} }
      @Service("billing") export class Billing { constructor(@Inject("orders") orders: unknown) {} }`,
    imports: 'import { Container } from "typedi"; import "./parts";',
    start: 'Container.get("orders");',
  },
  nestjs: {
    dependencies: { "@nestjs/core": "11.0.0", "@nestjs/common": "11.0.0" },
    parts: `import { Module } from "@nestjs/common";
      const needing = (provide: string, other: string) => ({ provide, inject: [other], useFactory: () => ({}) });
      @Module({ providers: [needing("orders", "billing"), needing("billing", "orders")] }) export class App {}`,
    imports: 'import { NestFactory } from "@nestjs/core"; import { App } from "./parts";',
    start: "await NestFactory.create(App);",
  },
};

const entriesOf = ({ applications }) => applications.flatMap(({ entry }) => entry ?? []);

describe.for(Object.entries(CONTAINERS))("%s", ([, { dependencies, parts, imports, start }]) => {
  const exporting = (declaration) => `${imports}\nexport ${declaration} { ${start} }`;
  const checkWith = (manifest, files, options) =>
    checkFiles(
      {
        "package.json": json({ dependencies, ...manifest }),
        "tsconfig.json": tsconfig,
        "src/parts.ts": parts,
        ...files,
      },
      { paths: ["src"], ...options },
    );
  const expectStart = (report, entry) => {
    expect(verdicts(report)).toEqual(FATAL);
    expect(report.findings[0].entries).toEqual([entry]);
    expect(report.cautions).toEqual([]);
  };

  test.for([
    ["its compiled main file", { main: "./out/plugin" }, "src/plugin.ts"],
    ["its file for the browser", { browser: "./out/web/plugin.js" }, "src/plugin.ts", "src/web/plugin.ts"],
    ["the usual name, where a bundle stands between", { main: "./dist/bundle.js" }, "src/extension.ts"],
  ])("an editor extension is found by %s", async ([, manifest, file, passedOnBy]) => {
    const files = {
      [file]: exporting("async function activate()"),
      ...(passedOnBy && { [passedOnBy]: 'export { activate } from "../plugin";' }),
    };
    expectStart(await checkWith({ engines: { vscode: "*" }, ...manifest }, files), passedOnBy ?? file);
  });

  test.for([
    ["a bin in CommonJS", { bin: { shop: "bin/shop.js" } }, "bin/shop.js", 'require("../out/cli").go();'],
    [
      "a bin that is an ES module",
      { bin: "bin/shop.mjs" },
      "bin/shop.mjs",
      'import { go } from "../out/cli.js"; await go();',
    ],
    ["a bin with no extension", { bin: "./bin/shop" }, "bin/shop", '#!/usr/bin/env node\nrequire("../out/cli").go();'],
    ["a compiled bin beside the folder", { bin: "out/shop.js" }, "shop.ts", 'import { go } from "./src/cli"; go();'],
    [
      "the start script",
      { scripts: { start: "tsc && node -r dotenv/config www.js" } },
      "www.js",
      'require("./out/cli").go();',
    ],
    [
      "a script that the start script runs",
      { scripts: { start: "npm run serve", serve: "cross-env PORT=80 node --env-file .env './www.js' --quiet" } },
      "www.js",
      'require("./out/cli").go();',
    ],
  ])("%s starts it", async ([, manifest, file, text]) => {
    expectStart(await checkWith(manifest, { "src/cli.ts": exporting("async function go()"), [file]: text }), file);
  });

  test.for(["async function bootstrap()", "default async function ()", "const open = async () =>"])(
    "a named entry point is called if it only has `export %s`",
    async (declaration) => {
      const files = { "src/cli.ts": exporting(declaration) };
      expectStart(await checkWith({}, files, { entries: ["src/cli.ts"] }), "src/cli.ts");
    },
  );

  test("a named entry point may be JavaScript", async () => {
    const files = { "src/cli.ts": exporting("async function go()"), "run.js": 'require("./out/cli").go();' };
    expectStart(await checkWith({}, files, { entries: ["run.js"] }), "run.js");
  });

  test("a bin that only loads an entry point is no second application", async () => {
    const files = { "src/main.ts": `${imports}\n(async () => { ${start} })();`, "bin.js": 'require("./out/main");' };
    expect(entriesOf(await checkWith({ bin: "bin.js" }, files))).toEqual(["src/main.ts"]);
  });
});

describe("what is not a start", () => {
  const { dependencies, parts, imports, start } = CONTAINERS.inversify;
  const base = { "package.json": json({ dependencies }), "tsconfig.json": tsconfig, "src/parts.ts": parts };

  test("`activate` in a package that is no extension", async () => {
    const report = await checkFiles({
      ...base,
      "src/extension.ts": `${imports} export function activate() { ${start} }`,
    });
    expect(verdicts(report)).toEqual(["warning fatal-cycle"]);
    expect(report.cautions.map(({ kind }) => kind)).toEqual(["no-entry-point"]);
  });

  test("one of several exported functions, none of which has a usual name", async () => {
    const text = `${imports} export function one() {} export function two() { ${start} }`;
    const report = await checkFiles({ ...base, "src/cli.ts": text }, { entries: ["src/cli.ts"] });
    expect(verdicts(report)).toEqual(["warning fatal-cycle"]);
  });

  test("a bin whose components lie outside the checked folder", async () => {
    const report = await checkFiles(
      {
        ...base,
        "package.json": json({ dependencies, bin: "out/main.js" }),
        "src/main.ts": `${imports} import "./clock/clock"; ${start}`,
        "src/clock/clock.ts": 'import { injectable } from "inversify"; @injectable() export class Clock {}',
      },
      { paths: ["src/clock"] },
    );
    expect([report.summary.components, verdicts(report)]).toEqual([1, []]);
  });

  test("a bin that is a shell script", async () => {
    const files = { "package.json": json({ dependencies, bin: "run" }), run: '#!/bin/sh\nexec node "$0.js" "$@"' };
    expect((await checkFiles({ ...base, ...files })).notices.filter(({ file }) => file === "run")).toEqual([]);
  });

  test.for([
    { bin: 7 },
    { bin: { a: null, b: "gone.js" } },
    { theiaExtensions: [null, { frontend: 1 }, { backend: "gone" }] },
  ])("a manifest with %j", async (manifest) => {
    const files = { ...base, "package.json": json({ dependencies, ...manifest }), "src/main.ts": imports + start };
    expect(verdicts(await checkFiles(files))).toEqual(FATAL);
  });
});

describe("Theia", () => {
  const INVERSIFY = "@theia/core/shared/inversify";
  const moduleWith = (statements, parts = "./parts") => `import { ContainerModule } from "${INVERSIFY}";
    import { CommandContribution } from "@theia/core/lib/common";
    import { Billing, Orders } from "${parts}";
    export default new ContainerModule((bind, unbind, isBound, rebind) => { ${statements} });`;
  const [ORDERS, BILLING] = ['bind("orders").to(Orders);', 'bind("billing").to(Billing);'];
  const CONTRIBUTES = 'bind(CommandContribution).toService("orders");';
  const extension = (theiaExtensions, files) => ({
    "package.json": json({ dependencies: { "@theia/core": "1.57.0" }, theiaExtensions }),
    "tsconfig.json": tsconfig,
    "src/parts.ts": pair(INVERSIFY),
    ...files,
  });
  const modules = { "src/one.ts": moduleWith(ORDERS + CONTRIBUTES), "src/two.ts": moduleWith(BILLING) };

  test("the modules of one side share a container, which creates their contributions", async () => {
    const report = await checkFiles(extension([{ frontend: "lib/one" }, { frontendElectron: "lib/two" }], modules));
    expect(verdicts(report)).toEqual(FATAL);
  });

  test.for([
    [undefined, []],
    [{ target: "electron" }, []],
    [{}, FATAL],
  ])("a module for Electron that removes a cycle, in an application with `theia: %j`", async ([theia, expected]) => {
    const files = {
      "app/package.json": json({ theia }),
      "src/one.ts": moduleWith(ORDERS + BILLING + CONTRIBUTES),
      "src/two.ts": moduleWith('rebind("billing").toConstantValue({});'),
    };
    const report = await checkFiles(extension([{ frontend: "lib/one" }, { frontendElectron: "lib/two" }], files));
    expect(verdicts(report)).toEqual(expected);
  });

  test("a module may be exported as a promise", async () => {
    const late = 'export default Promise.resolve().then(() => import("./two")).then((file) => file.default);';
    const files = { ...modules, "src/late.ts": late };
    expect(verdicts(await checkFiles(extension([{ frontend: "lib/one" }, { frontend: "lib/late" }], files)))).toEqual(
      FATAL,
    );
  });

  test("the two sides never meet", async () => {
    const report = await checkFiles(extension([{ frontend: "lib/one", backend: "lib/two" }], modules));
    expect(verdicts(report)).toEqual([]);
    expect(entriesOf(report)).toEqual(["src/one.ts", "src/two.ts"]);
  });

  test("Theia's barrel loads ahead of its modules, and so decides where a ring of imports is entered", async () => {
    const report = await checkFiles({
      "package.json": json({ workspaces: ["a", "core"] }),
      "tsconfig.json": tsconfig,
      "a/package.json": json({ name: "a", theiaExtensions: [{ backend: "lib/module" }] }),
      "a/src/module.ts": `import { ContainerModule } from "inversify"; import { Logger } from "@theia/core/lib/node/logger";
        export default new ContainerModule((bind) => { bind(Logger).toSelf(); });`,
      "core/package.json": json({ name: "@theia/core" }),
      "core/src/node/index.ts": 'export * from "./logger"; export * from "./server";',
      "core/src/node/logger.ts": `import { injectable } from "inversify"; import { Server } from ".";
        @injectable() export class Logger { open() { return new Server(); } }`,
      "core/src/node/server.ts": 'import { Logger } from "./logger"; export class Server extends Logger {}',
    });
    expect(verdicts(report)).toEqual([]);
    expect(entriesOf(report)).toEqual(["a/src/module.ts"]);
  });

  test("Theia's own modules load first, where the repository holds their source", async () => {
    const report = await checkFiles({
      "package.json": json({ workspaces: ["a", "core"] }),
      "tsconfig.json": tsconfig,
      "a/package.json": json({ name: "a", theiaExtensions: [{ backend: "lib/module" }] }),
      "a/src/module.ts": moduleWith(ORDERS + CONTRIBUTES, "@theia/core/lib/parts"),
      "core/package.json": json({ name: "@theia/core" }),
      "core/src/common.ts": 'export const CommandContribution = Symbol("CommandContribution");',
      "core/src/node/logger-backend-module.ts": moduleWith(BILLING, "../parts").replace(
        "export default",
        "export const loggerBackendModule =",
      ),
      "core/src/parts.ts": pair(INVERSIFY),
    });
    expect(verdicts(report)).toEqual(FATAL);
  });

  test("an extension loads after those that it depends on", async () => {
    const report = await checkFiles({
      "package.json": json({ workspaces: ["a", "z"] }),
      "tsconfig.json": tsconfig,
      "a/package.json": json({ name: "a", dependencies: { z: "*" }, theiaExtensions: [{ backend: "lib/module" }] }),
      "a/src/module.ts": moduleWith('rebind("billing").toConstantValue({});', "z/lib/parts"),
      "z/package.json": json({ name: "z", theiaExtensions: [{ backend: "lib/module" }] }),
      "z/src/module.ts": moduleWith(ORDERS + BILLING + CONTRIBUTES),
      "z/src/parts.ts": pair(INVERSIFY),
    });
    expect([entriesOf(report), verdicts(report)]).toEqual([["z/src/module.ts"], []]);
  });
});

test.each([
  ["attempt(start)", FATAL, undefined],
  ["queue.push(start)", ["warning fatal-cycle"], "unreached-request"],
])("a start-up function that is handed to a package, as in %s", async (call, expected, assumed) => {
  const report = await checkFiles({
    "package.json": json({ dependencies: { typedi: "0.10.0", tasks: "1.0.0" } }),
    "tsconfig.json": tsconfig,
    "src/parts.ts": CONTAINERS.typedi.parts,
    "src/main.ts": `${CONTAINERS.typedi.imports} import { attempt, queue } from "tasks";
      const start = () => { ${CONTAINERS.typedi.start} }; ${call};`,
  });
  expect(verdicts(report)).toEqual(expected);
  expect(report.findings[0].assumption?.kind).toBe(assumed);
});
