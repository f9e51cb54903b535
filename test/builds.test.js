// What the build does to a verdict, and to where an import leads.
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { openSources } from "../src/analysis/open-sources.js";
import { toPosix } from "../src/workspace/workspace.js";
import { checkFiles } from "./support/check.js";
import { json } from "./support/files.js";
import { layOut } from "./support/lay-out.js";
import { application } from "./support/scenarios.js";

const COMMON = 'import { forwardRef, Inject, Injectable, Module } from "@nestjs/common";';
const deferred = (name, type = name) => `@Inject(forwardRef(() => ${name})) other: ${type}`;
const plain = (name) => `other: ${name}`;

/** A ring of services, each in a file of its own, given as `{ Name: how it asks for the next }`. */
function ring(members, { scripts, manifest, files, ...settings } = {}) {
  const names = Object.keys(members);
  const importOf = (name) => `import { ${name} } from "./${name}.js";`;
  const sources = names.map((name, index) => {
    const next = names[(index + 1) % names.length];
    return [
      `src/${name}.ts`,
      `${COMMON}\n${importOf(next)}\n@Injectable() export class ${name} { constructor(${members[name](next)}) {} }`,
    ];
  });
  const root = `${COMMON}\n${names.map(importOf).join("\n")}\n@Module({ providers: [${names}] }) export class AppModule {}`;
  const all = application("nestjs", { ...Object.fromEntries(sources), "src/app.module.ts": root }, settings).files;
  const own = JSON.parse(all["package.json"]);
  return { ...all, "package.json": json({ ...own, scripts: { ...own.scripts, ...scripts }, ...manifest }), ...files };
}

async function faults(files) {
  const { findings } = await checkFiles(files);
  return findings
    .filter(({ severity }) => severity !== "info")
    .map(({ severity, rule, assumption }) =>
      [severity, rule, ...(JSON.stringify(assumption)?.match(/build\.\w+/) ?? [])].join(" "),
    );
}

describe("a build that is not certain", () => {
  const scripts = { build: "nest build", start: "nest start -b swc" };
  const config = (build) => ({ "di-cycles.config.json": json({ build }) });

  test("gives a warning for what fails under one candidate, which the key that it names settles", async () => {
    const pair = (files) => faults(ring({ A: deferred, B: deferred }, { scripts, files }));
    expect(await pair()).toEqual(["warning undefined-token build.compiler"]);
    expect(await pair(config({ compiler: "swc" }))).toEqual(["error undefined-token"]);
    expect(await pair(config({ compiler: "tsc" }))).toEqual([]);
  });

  test("gives a warning for a type that only a less likely candidate reads", async () => {
    const settings = {
      build: "tsc-esm",
      scripts: { build: "esbuild src/*.ts --format=esm --outdir=dist", start: "ts-node --esm src/main.ts" },
    };
    expect(await faults(ring({ A: deferred, B: deferred }, settings))).toEqual([
      "warning undefined-token build.compiler",
    ]);
  });

  test("gives an error for what fails under every candidate", async () => {
    expect(await faults(ring({ A: plain, B: plain }, { scripts }))).toEqual(["error undefined-token"]);
  });

  describe("for want of a base tsconfig", () => {
    const unread = (files) => ({
      build: "tsc-esm",
      files: { "tsconfig.json": json({ extends: "@acme/tsconfig" }), ...files },
    });
    const optional = (name) => deferred(name, `${name} | undefined`);

    test("leaves its options open", async () => {
      const pair = (files) => faults(ring({ A: optional, B: optional }, unread(files)));
      expect(await pair()).toEqual(["warning undefined-token build.strictNullChecks"]);
      expect(await pair(config({ strictNullChecks: true }))).toEqual([]);
    });

    test("does not doubt the metadata that the injections need", async () => {
      expect(await faults(ring({ A: plain, B: plain }, unread()))).toEqual(["error undefined-token"]);
    });
  });
});

describe("another way in", () => {
  const threeWithOneDeferral = { A: plain, B: plain, C: deferred };

  test("a ring of three that one deferral saves depends on the order", async () => {
    const { findings } = await checkFiles(ring(threeWithOneDeferral));
    expect(findings.filter(({ severity }) => severity !== "info")).toMatchObject([
      { rule: "order-dependent", message: "`A` → `B` → `C` → `A` fails if src/B.ts is imported first" },
    ]);
    expect(await faults(ring({ A: deferred, B: deferred, C: deferred }))).toEqual([]);
  });

  test.each([
    [false, "error undefined-token"],
    [true, "warning order-dependent"],
  ])("the package's main file is one, unless `private` is set (%s)", async (isPrivate, worst) => {
    const files = { "src/index.ts": 'export * from "./B.js";\nexport * from "./app.module.js";' };
    const manifest = { private: isPrivate, main: "dist/index.js" };
    expect((await faults(ring(threeWithOneDeferral, { manifest, files })))[0]).toBe(worst);
  });
});

describe("resolving", () => {
  const tsconfig = (compilerOptions) => ({ "tsconfig.json": json({ compilerOptions }) });
  const webpack = (alias) => ({
    "package.json": json({ scripts: { build: "webpack" } }),
    "webpack.config.js": `const path = require("path"); const root = path.resolve(__dirname, "src");
      module.exports = { resolve: { alias: ${alias} } };`,
  });

  test.each([
    ["module-alias", "external", tsconfig({ baseUrl: "." })],
    ["lib-storage", "external", tsconfig({ paths: { "*": ["./*"] } })],
    ["shared", "src/shared/index.ts", tsconfig({ baseUrl: "src" })],
    [
      "shared",
      "external",
      { ...tsconfig({ baseUrl: "src" }), "package.json": json({ dependencies: { shared: "1" } }) },
    ],
    ["events", "external", { ...tsconfig({ baseUrl: "src" }), "src/events.ts": "" }],
    ["./made.js", "generated/made.ts", { ...tsconfig({ rootDirs: ["src", "generated"] }), "generated/made.ts": "" }],
    ["@app/shared", "src/shared/index.ts", webpack('{ "@app": root }')],
    ["common", "src/shared/index.ts", webpack('{ common$: path.join(root, "shared") }')],
    [
      "@app/shared",
      "src/shared/index.ts",
      { ...tsconfig({ paths: { "@app/*": ["./src/*"] } }), "src/.git": "gitdir: ../.git/modules/src" },
    ],
  ])("%s is %s", (specifier, expected, files) => {
    const cwd = layOut({
      ".git/HEAD": "",
      "package.json": "{}",
      "src/index.ts": "",
      "src/shared/index.ts": "",
      ...files,
    });
    const { kind, file } = openSources({ cwd }).project.resolver.resolve(specifier, join(cwd, "src/main.ts"));
    expect(file ? toPosix(relative(cwd, file)) : kind).toBe(expected);
  });
});
