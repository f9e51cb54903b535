import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check } from "../src/index.js";
import { checkFiles, verdicts } from "./support/check.js";
import { json } from "./support/files.js";
import { layOut } from "./support/lay-out.js";

const OPTIONS = { experimentalDecorators: true, emitDecoratorMetadata: true, module: "commonjs", target: "es2022" };

/** A module with a fatal cycle. It is an error only if the import that leads here is followed. */
const LIBRARY = `import { Inject, Injectable, Module } from "@nestjs/common";
@Injectable() class Orders { constructor(@Inject("BILLING") billing: object) {} }
@Injectable() class Billing { constructor(orders: Orders) {} }
@Module({ providers: [Orders, { provide: "BILLING", useClass: Billing }] })
export class ShopModule {}
`;

const main = (specifier) => `import { Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { ShopModule } from "${specifier}";
@Module({ imports: [ShopModule] }) class AppModule {}
NestFactory.create(AppModule);
`;

const shop = (manifest, file = "src/index.ts") => ({
  "libs/shop/package.json": json({ name: "@acme/shop", ...manifest }),
  [`libs/shop/${file}`]: LIBRARY,
});
const npmRoot = { "package.json": json({ workspaces: ["apps/*", "libs/*"] }) };
const checkApi = (specifier, files) =>
  checkFiles(
    { "tsconfig.json": json({ compilerOptions: OPTIONS }), "apps/api/src/main.ts": main(specifier), ...files },
    { paths: ["apps/api"] },
  );

describe("an import is followed, with no install and no build, through", () => {
  test.each([
    ["npm workspaces, from main in dist", "@acme/shop", { ...npmRoot, ...shop({ main: "dist/index.js" }) }],
    [
      "yarn's packages key",
      "@acme/shop",
      { "package.json": json({ workspaces: { packages: ["libs/**"] } }), ...shop({ main: "build/main/index.js" }) },
    ],
    [
      "pnpm-workspace.yaml",
      "@acme/shop",
      { "package.json": "{}", "pnpm-workspace.yaml": "packages:\n  - 'libs/*' # ours\n", ...shop({}) },
    ],
    [
      "pnpm-workspace.yaml with no package.json beside it",
      "@acme/shop",
      { "pnpm-workspace.yaml": "packages: [libs/*]\n", ...shop({}) },
    ],
    [
      "rush.json",
      "@acme/shop",
      { "rush.json": `// ours\n${json({ projects: [{ projectFolder: "libs/shop" }] })}`, ...shop({}) },
    ],
    [
      "a file: dependency",
      "@acme/shop",
      { "apps/api/package.json": json({ dependencies: { "@acme/shop": "file:../../libs/shop" } }), ...shop({}) },
    ],
    ...["workspace:@acme/shop@*", "workspace:../../libs/shop", "workspace:libs/shop", "../../libs/shop"].map(
      (range) => [
        `the alias ${range}`,
        "store",
        { ...npmRoot, "apps/api/package.json": json({ dependencies: { store: range } }), ...shop({}) },
      ],
    ),
    [
      "a tsconfig path through node_modules",
      "@shop/index",
      {
        ...npmRoot,
        ...shop({}),
        "tsconfig.json": json({
          compilerOptions: { ...OPTIONS, paths: { "@shop/*": ["./node_modules/@acme/shop/src/*"] } },
        }),
      },
    ],
    ["a relative path through node_modules", "../../../node_modules/@acme/shop/dist", { ...npmRoot, ...shop({}) }],
    [
      "a deep import into output that keeps the src level",
      "@acme/shop/dist/node20/src/v2",
      { ...npmRoot, ...shop({}, "src/v2.ts") },
    ],
    [
      "a deep import into an outDir without a rootDir",
      "@acme/shop/made/code/v2",
      {
        ...npmRoot,
        ...shop({}, "code/v2.ts"),
        "libs/shop/tsconfig.json": json({
          extends: "../../node_modules/config/base.json",
          compilerOptions: { outDir: "made" },
          include: ["code", "tools"],
        }),
        "libs/config/package.json": json({ name: "config" }),
        "libs/config/base.json": json({ compilerOptions: OPTIONS }),
      },
    ],
    [
      "exports with conditions and a pattern",
      "@acme/shop/v2",
      { ...npmRoot, ...shop({ exports: { "./*": { require: "./dist/cjs/api/*.cjs" } } }, "src/api/v2.ts") },
    ],
    [
      "outDir and rootDir",
      "@acme/shop",
      {
        ...npmRoot,
        ...shop({ main: "made/shop.js" }, "code/shop.ts"),
        "libs/shop/tsconfig.json": json({
          extends: "../../tsconfig",
          compilerOptions: { outDir: "made", rootDir: "code" },
        }),
      },
    ],
    [
      "a package that is built, to its source",
      "@acme/shop",
      {
        ...npmRoot,
        ...shop({ main: "dist/index.js" }),
        "libs/shop/dist/index.js": "",
        "libs/shop/dist/index.d.ts": "export declare class ShopModule {}",
      },
    ],
    [
      "Nx's paths, extends and references",
      "@acme/shop",
      {
        "tsconfig.json": json({
          compilerOptions: {
            ...OPTIONS,
            paths: { "@acme/*": ["nowhere/*"], "@acme/shop": ["libs/shop/src/index.ts"] },
          },
        }),
        "apps/api/tsconfig.json": json({
          files: [],
          references: [{ path: "./tsconfig.spec.json" }, { path: "./tsconfig.server.json" }],
        }),
        "apps/api/tsconfig.server.json": json({ extends: ["../../tsconfig.json"] }),
        "libs/shop/src/index.ts": LIBRARY,
      },
    ],
    [
      "baseUrl",
      "libs/shop",
      { "tsconfig.json": json({ compilerOptions: { ...OPTIONS, baseUrl: "." } }), "libs/shop/index.ts": LIBRARY },
    ],
    [
      "the imports key",
      "#shop",
      { "apps/api/package.json": json({ imports: { "#shop": "./dist/shop.js" } }), "apps/api/src/shop.ts": LIBRARY },
    ],
    [
      "a tsconfig that is a workspace package",
      "~/shop",
      {
        ...npmRoot,
        "libs/config/package.json": json({ name: "config" }),
        "libs/config/base.json": json({ compilerOptions: { ...OPTIONS, paths: { "~/*": ["../../apps/api/src/*"] } } }),
        "apps/api/tsconfig.json": json({ extends: "config/base.json" }),
        "apps/api/src/shop.ts": LIBRARY,
      },
    ],
  ])("%s", async (_, specifier, files) => {
    const report = await checkApi(specifier, files);
    expect({ verdicts: verdicts(report), unresolved: report.unresolved, notices: report.notices }).toEqual({
      verdicts: ["error fatal-cycle"],
      unresolved: [],
      notices: [],
    });
  });
});

test.each(["links/*", "links/**"])("a member of %s may be a symbolic link", async (pattern) => {
  const cwd = layOut({
    "package.json": json({ workspaces: [pattern] }),
    "tsconfig.json": json({ compilerOptions: OPTIONS }),
    "apps/api/src/main.ts": main("@acme/shop"),
    "links/README.md": "",
    ...shop({ main: "dist/index.js" }),
  });
  symlinkSync(join(cwd, "libs/shop"), join(cwd, "links/shop"), "junction");
  symlinkSync(join(cwd, "links"), join(cwd, "links/loop"), "junction");
  expect(verdicts(await check({ cwd, paths: ["apps/api"], cache: false }))).toEqual(["error fatal-cycle"]);
});

describe("a member at 2.1.0, where a range asks for a published release", () => {
  const MISS = LIBRARY.replace(/providers: .*\]/, "providers: [Orders]");
  const installed = { "node_modules/@acme/shop/package.json": json({ name: "@acme/shop", version: "1.0.3" }) };

  test.for([
    ["^2.0.0", {}, ["error missing-provider"], []],
    ["workspace:^1.0.0", {}, ["error missing-provider"], []],
    ["1.0.3", {}, [], ["other-release"]],
    ["1.0.3", installed, [], []],
  ])("%s, with %j", async ([range, files, expected, doubts]) => {
    const report = await checkApi("@acme/shop", {
      ...npmRoot,
      ...shop({ version: "2.1.0" }),
      ...files,
      "libs/shop/src/index.ts": MISS,
      "apps/api/package.json": json({ dependencies: { "@acme/shop": range } }),
    });
    expect(verdicts(report)).toEqual(expected);
    expect(report.unresolved.flatMap((each) => each.doubts ?? []).map(({ kind }) => kind)).toEqual(doubts);
  });
});

test("the report names the version of the package that holds the injector", async () => {
  const dependencies = { "@nestjs/common": "11.0.1", "@nestjs/core": "11.1.9" };
  const report = await checkApi("./shop", { "package.json": json({ dependencies }), "apps/api/src/shop.ts": LIBRARY });
  expect(report.applications).toMatchObject([{ version: "11.1.9" }]);
});

test("decorators are known through a package that re-exports them, renamed or as a namespace", async () => {
  const report = await checkApi("./shop", {
    "apps/api/src/kit.ts": 'export { Inject as Use } from "@nestjs/common";\nexport * from "@nestjs/common";',
    "apps/api/src/shop.ts": LIBRARY.replace(
      /^.*/,
      'import { Use as Inject, Injectable } from "./kit";\nimport * as kit from "./kit";',
    ).replace("@Module", "@kit.Module"),
  });
  expect(verdicts(report)).toEqual(["error fatal-cycle"]);
});

test.each(["./gone", "@/gone", "@acme/gone"])(
  "an import of the user's own that leads nowhere is listed: %s",
  async (specifier) => {
    const { unresolved } = await checkApi(specifier, {
      "package.json": json({ dependencies: { "@acme/gone": "workspace:*" } }),
    });
    expect(unresolved).toContainEqual({
      file: "apps/api/src/main.ts",
      line: 3,
      column: 1,
      endLine: 3,
      endColumn: 31 + specifier.length,
      reason: `The import "${specifier}" leads to no file`,
    });
  },
);

test.each(["some-package", "./job?worker"])("what a package or a bundler supplies is a leaf: %s", async (specifier) => {
  expect((await checkApi(specifier, {})).unresolved).toEqual([]);
});

test("an extends that is not installed is a notice, and the rest is checked", async () => {
  const report = await checkApi("./shop", {
    "tsconfig.json": json({ extends: "@tsconfig/node20" }),
    "apps/api/src/shop.ts": LIBRARY,
  });
  expect(verdicts(report)).toEqual(["error fatal-cycle"]);
  expect(report.notices).toMatchObject([
    { file: "tsconfig.json", message: expect.stringContaining('"@tsconfig/node20", which is not installed') },
  ]);
});

test("tests, stories, output and ignored files are left out, but a feature named build is not", async () => {
  const bean = (name) => `@Service() class ${name} {}`;
  const left = [
    "a.spec.ts",
    "a.e2e-spec.ts",
    "a.stories.tsx",
    "a.d.ts",
    "dist/a.ts",
    "test/a.ts",
    "src/__tests__/a.ts",
    "node_modules/x/a.ts",
    "src/made/a.ts",
  ];
  const files = {
    "package.json": "{}",
    ".gitignore": "made/\n",
    "src/build/a.ts": bean("A"),
    "src/ab-test.ts": bean("B"),
  };
  const { summary } = await checkFiles({ ...files, ...Object.fromEntries(left.map((path) => [path, bean("Left")])) });
  expect(summary).toMatchObject({ files: 2, components: 2 });
});

test.each([
  ["peerDependencies", ["error fatal-cycle"]],
  ["dependencies", []],
])("a library whose tsconfig lacks the workspace's aliases, with a sibling among its %s", async (group, expected) => {
  const paths = { "@acme/shop": ["libs/shop/src"], "@acme/mall": ["libs/mall/src"] };
  const report = await checkApi("@acme/mall", {
    ...shop({}),
    "tsconfig.json": json({ compilerOptions: { ...OPTIONS, paths } }),
    "libs/mall/package.json": json({ name: "@acme/mall", [group]: { "@acme/shop": "1.0.0" } }),
    "libs/mall/tsconfig.build.json": json({ compilerOptions: OPTIONS }),
    "libs/mall/src/index.ts": 'export { ShopModule } from "@acme/shop";',
  });
  expect(verdicts(report)).toEqual(expected);
});
