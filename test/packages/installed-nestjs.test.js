import { transformSync } from "esbuild";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { ts } from "ts-morph";
import { describe, expect, test } from "vitest";
import { check } from "../../src/index.js";
import { checkFiles, verdicts } from "../support/check.js";
import { json, withFolder, writeFiles } from "../support/files.js";

/** A package as its authors write it. */
const VAULT = {
  index: 'export * from "./module.js";\nexport * from "./services.js";',
  services: `import { Inject, Injectable, UseGuards } from "@nestjs/common";
export const VAULT_OPTIONS = "vault:options";
export const keyNames = new Set<string>();
export const tokenOfKey = (name: string) => \`vault:key:\${name.toUpperCase()}\`;
export const InjectKey = (name: string) => (keyNames.add(name), Inject(tokenOfKey(name)));
@Injectable() export class Cipher { constructor(@Inject(VAULT_OPTIONS) options: object) {} }
@Injectable() export class Vault { constructor(@Inject(Cipher) cipher: Cipher) {} }
@Injectable() export class VaultMetrics {}
@Injectable() export class VaultGuard { constructor(@Inject(Vault) vault: Vault) {} }
export const Sealed = () => UseGuards(VaultGuard);`,
  module: `import { Global, Module } from "@nestjs/common";
import { readFileSync } from "node:fs";
import { Cipher, keyNames, tokenOfKey, Vault, VAULT_OPTIONS, VaultMetrics } from "./services.js";
@Global() class Hooks {}
@Module({ providers: [VaultMetrics], exports: [VaultMetrics] })
export class VaultModule {
  static forRoot({ isGlobal = false, ...options } = {}) {
    return { ...this.with({ provide: VAULT_OPTIONS, useValue: options }), global: isGlobal };
  }
  static async forRootAsync(options) {
    const provider = await { provide: VAULT_OPTIONS, useFactory: options.useFactory, inject: options.inject };
    return { ...this.with(provider), imports: options.imports, global: true };
  }
  static fromFile(path) {
    const providers = JSON.parse(readFileSync(path, "utf8"));
    return { module: VaultModule, providers, exports: providers };
  }
  static hooks() {
    return { module: Hooks };
  }
  static withoutOptions() {
    return { module: VaultModule, providers: [Cipher] };
  }
  static with(options) {
    const keys = [...keyNames].map((name) => ({ provide: tokenOfKey(name), useValue: name }));
    return { module: this, providers: [options, Cipher, Vault, ...keys], exports: [Vault, ...keys] };
  }
}`,
};

const tsc = (options) => (text) =>
  ts.transpileModule(text, {
    compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true, sourceMap: true, ...options },
  }).outputText;
const esbuild = (format) => (text) =>
  transformSync(text, {
    loader: "ts",
    format,
    target: "es2016",
    keepNames: true,
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
  }).code;

const COMPILERS = {
  "tsc, CommonJS": tsc({ module: "commonjs", target: "es2022" }),
  "tsc, ES2015": tsc({ module: "commonjs", target: "es2015" }),
  "tsc, tslib": tsc({ module: "commonjs", target: "es2016", importHelpers: true }),
  "tsc, ES modules": tsc({ module: "esnext", target: "es2022" }),
  "esbuild, CommonJS": esbuild("cjs"),
  "esbuild, ES modules": esbuild("esm"),
};

function vault(folder = "node_modules/vault", compile = COMPILERS["tsc, CommonJS"]) {
  const manifest = { name: "vault", version: "2.0.0", main: "dist", peerDependencies: { "@nestjs/common": "*" } };
  return {
    [`${folder}/package.json`]: json(manifest),
    ...Object.fromEntries(Object.entries(VAULT).map(([name, text]) => [`${folder}/dist/${name}.js`, compile(text)])),
  };
}

/** `AppModule` has the `root` imports, and imports a module with the `own` imports, which provides `Orders`. */
function application({ parameters = "", root = "", own = "", decorators = "", base = "", more = "" }) {
  return {
    "package.json": json({ dependencies: { "@nestjs/core": "11.2.14", vault: "^2.0.0" } }),
    "tsconfig.json": json({
      compilerOptions: { module: "commonjs", experimentalDecorators: true, emitDecoratorMetadata: true },
    }),
    "src/main.ts": `import { Global, Inject, Injectable, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { Cipher, InjectKey, Sealed, Vault, VAULT_OPTIONS, VaultGuard, VaultMetrics, VaultModule } from "vault";
import { tokenOfKey, VaultSettings } from "vault";
${more}
${decorators} @Injectable() class Orders ${base ? `extends ${base} {}` : `{ constructor(${parameters}) {} }`}
const options = { inject: [Orders], useFactory: () => ({}) };
@Global() @Module({ imports: [${own}], providers: [Orders], exports: [Orders] }) class OrdersModule {}
@Module({ imports: [OrdersModule, ${root}] }) class AppModule {}
NestFactory.create(AppModule);`,
  };
}

const MISSING = ["error missing-provider"];
const CYCLE = { parameters: "vault: Vault", root: "VaultModule.forRootAsync(options)" };
const NOT_GLOBAL = { parameters: "vault: Vault", root: "VaultModule.forRoot()" };
const STRING_PROVIDER =
  '@Module({ providers: [{ provide: "vault:key:A", useValue: 1 }], exports: ["vault:key:A"] }) class Keys {}';
const EARLY_ROOT = "const early = VaultModule.forRoot({ isGlobal: true });";

const CASES = [
  ["a service of an imported module", { parameters: "vault: Vault", own: "VaultModule.forRoot()" }, []],
  ["a `forRoot` that is not global", NOT_GLOBAL, MISSING],
  ["an option that makes it global", { ...NOT_GLOBAL, root: "VaultModule.forRoot({ isGlobal: true })" }, []],
  ["a spread that makes it global", { ...NOT_GLOBAL, root: "{ ...VaultModule.forRoot(), global: true }" }, []],
  ["a module that is imported bare", { parameters: "vault: Vault", own: "VaultModule" }, MISSING],
  ["a module whose only decorator is `@Global`", { parameters: "vault: Vault", own: "VaultModule.hooks()" }, MISSING],
  ["a provider that is not exported", { parameters: "cipher: Cipher", own: "VaultModule.forRoot()" }, MISSING],
  ["a provider of the package that lacks its options", { root: "VaultModule.withoutOptions()" }, MISSING],
  ["a token that a decorator records", { parameters: '@InjectKey("a") key', own: "VaultModule.forRoot()" }, []],
  ["a decorator that comes too late", { parameters: '@InjectKey("a") key', more: EARLY_ROOT, root: "early" }, MISSING],
  ["the injections of a base class", { base: "VaultGuard" }, MISSING],
  ["a guard that a decorator adds", { decorators: "@Sealed()" }, MISSING],
  ["a cycle through the options", CYCLE, ["error fatal-cycle"]],
  ["a service that does not wait for the options", { ...CYCLE, parameters: "metrics: VaultMetrics" }, []],
  [
    "a method that the user's module inherits",
    { parameters: "vault: Vault", more: "@Module({}) class Own extends VaultModule {}", own: "Own.forRoot()" },
    [],
  ],
];

describe.each(Object.entries(COMPILERS))("a package that is compiled by %s", (name, compile) => {
  const installed = vault(undefined, compile);
  const tags = name === "tsc, ES2015" ? [] : ["slow"];

  test.each(CASES)("is read for %s", { tags }, async (_, wiring, expected) => {
    const report = await checkFiles({ ...application(wiring), ...installed });
    expect(verdicts(report)).toEqual(expected);
    expect([...report.unresolved, ...report.notices]).toEqual([]);
    expect(report.applications[0].packages).toEqual({ evidence: "installed", read: ["vault"] });
    const places = report.findings.flatMap((finding) => [finding, ...finding.path, ...(finding.fix?.edits ?? [])]);
    expect(places.filter(({ file }) => file !== "src/main.ts")).toEqual([]);
  });
});

describe("a finding keeps its fingerprint without the install", () => {
  test.each([
    ["a cycle", CYCLE],
    ["a token that a decorator computes", { parameters: '@InjectKey("a") key' }],
    ["a constant", { parameters: "@Inject(VAULT_OPTIONS) options" }],
    ["a service", { parameters: "vault: Vault" }],
  ])("for %s", async (_, wiring) => {
    const model = { name: "vault", modules: [{ names: ["VaultModule.register"], provides: ["VAULT_OPTIONS"] }] };
    const config = wiring === CYCLE ? {} : { "di-cycles.config.json": json({ packages: [model] }) };
    const fingerprints = async (files) => (await checkFiles(files)).findings.map(({ fingerprint }) => fingerprint);
    const read = await fingerprints({ ...application(wiring), ...vault() });
    expect(read).toHaveLength(1);
    expect(await fingerprints({ ...application(wiring), ...config })).toEqual(read);
  });
});

describe("a list that depends on data", () => {
  const own = 'VaultModule.fromFile("keys.json")';

  test("may hold any token of the package", async () => {
    const report = await checkFiles({ ...application({ parameters: "vault: Vault", own }), ...vault() });
    expect(verdicts(report)).toEqual([]);
  });

  test("excuses no class of the user's", async () => {
    const wiring = { more: "@Injectable() class Stock {}", parameters: "stock: Stock", own };
    expect(verdicts(await checkFiles({ ...application(wiring), ...vault() }))).toEqual(MISSING);
  });
});

test("a token that is spelled with the help of an unread package may be the application's own string", async () => {
  const files = {
    ...application({ parameters: '@Inject(tokenOfKey("a")) key', more: STRING_PROVIDER, own: "Keys" }),
    ...vault(),
    "node_modules/vault/dist/services.js": COMPILERS["tsc, CommonJS"](
      `import { upperCase } from "lodash";\n${VAULT.services.replace("name.toUpperCase()", "upperCase(name)")}`,
    ),
  };
  expect(verdicts(await checkFiles(files))).toEqual(["warning missing-provider"]);
});

test("an interface of a package is no token", async () => {
  const types = {
    "node_modules/vault/dist/index.d.ts": 'export * from "./settings";',
    "node_modules/vault/dist/settings.d.ts": "export interface VaultSettings {}",
  };
  const files = { ...application({ parameters: "settings: VaultSettings", own: "VaultModule" }), ...vault(), ...types };
  const { findings } = await checkFiles(files);
  expect(findings).toMatchObject([{ severity: "error", explanation: expect.stringContaining("is no class") }]);
});

describe("a package counts as not installed", () => {
  const file = "node_modules/vault/dist/services.js";

  test.each([
    ["with a syntax error", { [file]: "class {" }, "could not be read"],
    ["if it is minified", { [file]: "exports.a=1;".repeat(1000) }, "is minified"],
    ["if it is huge", { [file]: `${"//\n".repeat(2 ** 21)}` }, "could not be read"],
    [
      "without its entry file",
      { "node_modules/vault/package.json": json({ name: "nest-vault", version: "2.0.0" }) },
      "not found",
    ],
  ])("%s, and gives a notice", async (_, broken, cause) => {
    const report = await checkFiles({ ...application(CYCLE), ...vault(), ...broken });
    expect(verdicts(report)).toEqual(["warning fatal-cycle"]);
    const notice = report.notices.find(({ message }) => message.includes("counts as not installed"));
    expect(notice).toMatchObject({ file: "node_modules/vault/package.json", message: expect.stringContaining(cause) });
  });

  test("if the install is older than the manifest", async () => {
    const manifest = json({ dependencies: { "@nestjs/core": "11.2.14", vault: "^3.0.0" } });
    const report = await checkFiles({ ...application(CYCLE), ...vault(), "package.json": manifest });
    expect(verdicts(report)).toEqual(["warning fatal-cycle"]);
  });

  test("under Plug'n'Play, with a caution", async () => {
    const report = await checkFiles({ ...application(CYCLE), ".pnp.cjs": "" });
    expect(report.cautions).toMatchObject([{ kind: "packages-not-read" }]);
  });
});

test("the team's own model comes before the code", async () => {
  const model = { name: "vault", modules: [{ names: ["VaultModule.forRoot"], provides: ["Vault"], isGlobal: true }] };
  const config = { "di-cycles.config.json": json({ packages: [model] }) };
  const report = await checkFiles({ ...application(NOT_GLOBAL), ...vault(), ...config });
  expect([verdicts(report), report.applications[0].packages.read]).toEqual([[], undefined]);
});

test("a package that the wiring does not name is not opened", async () => {
  const files = { ...application({ more: "VaultModule.forRoot();" }), ...vault() };
  const report = await checkFiles({ ...files, "node_modules/vault/dist/index.js": "class {" });
  expect(report.notices).toEqual([]);
});

describe("another package that passes the module on", () => {
  const wrapper = (folder) => ({
    [`${folder}/package.json`]: json({ name: "nest-wrapper", version: "1.0.0" }),
    [`${folder}/index.js`]: COMPILERS["tsc, CommonJS"](`import { Module } from "@nestjs/common";
import { VaultModule } from "vault";
@Module({ imports: [VaultModule.forRoot()], exports: [VaultModule] }) export class WrapperModule {}`),
  });
  const files = application({
    more: 'import { WrapperModule } from "nest-wrapper";',
    parameters: "vault: Vault",
    own: "WrapperModule",
  });

  test("has other tokens if it has a copy of its own", async () => {
    const installed = { ...files, ...vault(), ...wrapper("node_modules/nest-wrapper") };
    expect(verdicts(await checkFiles(installed))).toEqual([]);
    const second = vault("node_modules/nest-wrapper/node_modules/vault");
    const report = await checkFiles({ ...installed, ...second });
    expect(report.summary.errors + report.summary.unresolved).toBe(1);
  });

  test("shares the copy to which pnpm links both", async () => {
    const [real, holder] = ["vault@2", "nest-wrapper@1"].map((name) => `node_modules/.pnpm/${name}/node_modules`);
    await withFolder({ ...files, ...vault(`${real}/vault`), ...wrapper(`${holder}/nest-wrapper`) }, async (cwd) => {
      const link = (target, path) => symlinkSync(join(cwd, target), join(cwd, path), "junction");
      link(`${real}/vault`, "node_modules/vault");
      link(`${real}/vault`, `${holder}/vault`);
      link(`${holder}/nest-wrapper`, "node_modules/nest-wrapper");
      const { findings, unresolved, applications } = await check({ cwd, cache: false });
      expect([findings, unresolved, applications[0].packages.read]).toEqual([[], [], ["nest-wrapper", "vault"]]);
    });
  });
});

test("each entry point has the package's state to itself, though they share the user's files", async () => {
  const { "src/main.ts": main, ...project } = application({
    parameters: '@InjectKey("a") key',
    own: "VaultModule.forRoot()",
  });
  const shared = main
    .replace("class AppModule", "export class AppModule")
    .replace("NestFactory.create(AppModule);", "");
  const entry =
    'import { NestFactory } from "@nestjs/core";import { AppModule } from "./app";NestFactory.create(AppModule);';
  const entries = Object.fromEntries(["a", "b", "c", "d", "e"].map((name) => [`src/${name}.ts`, entry]));
  const late = application({ parameters: '@InjectKey("a") key', more: EARLY_ROOT, root: "early" })["src/main.ts"];
  const report = await checkFiles({ ...project, "src/app.ts": shared, ...entries, "src/worker.ts": late, ...vault() });
  expect(report.applications).toHaveLength(6);
  expect(report.findings).toMatchObject([{ severity: "error", entries: ["src/worker.ts"] }]);
});

test("a cached report follows an install and an upgrade", async () => {
  await withFolder(application(CYCLE), async (cwd) => {
    const verdict = async () => verdicts(await check({ cwd }));
    expect(await verdict()).toEqual(["warning fatal-cycle"]);
    writeFiles(cwd, vault());
    expect(await verdict()).toEqual(["error fatal-cycle"]);
    const services = VAULT.services.replace("@Inject(Cipher) cipher: Cipher", "");
    writeFiles(cwd, { "node_modules/vault/dist/services.js": COMPILERS["tsc, CommonJS"](services) });
    expect(await verdict()).toEqual([]);
  });
});
