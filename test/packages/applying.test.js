import { describe, expect, test } from "vitest";
import { checkFiles, verdicts } from "../support/check.js";

const HEAD = `import { Global, Inject, Injectable, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";\n`;

function check(files, { dependencies = {}, packages } = {}) {
  return checkFiles({
    "package.json": JSON.stringify({ dependencies: { "@nestjs/core": "11.2.14", ...dependencies } }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: { module: "commonjs", experimentalDecorators: true, emitDecoratorMetadata: true },
    }),
    ...(packages && { "di-cycles.config.json": JSON.stringify({ packages }) }),
    ...files,
  });
}

/** An application whose `Settings` has these parameters, and is visible to every module. */
const application = (imports, parameters, modules, providers = "") => ({
  "src/main.ts": `${HEAD}${imports}
@Injectable() class Settings { constructor(${parameters}) {} }
const options = { inject: [Settings], useFactory: () => ({}) };
@Global() @Module({ imports: [${modules}], providers: [Settings, ${providers}], exports: [Settings, ${providers}] })
class AppModule {}
NestFactory.create(AppModule);`,
});

describe("a cycle through a package's service", () => {
  const VAULT = 'import { VaultModule, Vault, STORE } from "vault";';
  const vault = application(VAULT, "vault: Vault", "VaultModule.forRootAsync(options)");
  const modelled = (provides, more) => ({
    packages: [{ name: "vault", modules: [{ names: ["VaultModule.forRootAsync"], provides }], ...more }],
  });
  const WAITS = [{ token: "Vault", waitsForOptions: true }];

  test.each([
    ["is a warning with no model", {}, ["warning fatal-cycle"]],
    ["is an error if a model says that the service waits", modelled(WAITS), ["error fatal-cycle"]],
    ["is nothing if the service does not", modelled(["Vault"]), []],
    ["is a warning if the model does not list the service", modelled(["Other"]), ["warning fatal-cycle"]],
    [
      "is an error through a second service",
      modelled(["Vault", { token: "Inner", waitsForOptions: true, isPrivate: true }], {
        services: [{ token: "Vault", needs: ["Inner"] }],
      }),
      ["error fatal-cycle"],
    ],
    ["is nothing if a model's services need only each other", modelled([{ token: "Vault", needs: ["Vault"] }]), []],
    [
      "is a warning if the version is past the model",
      { ...modelled(WAITS, { versions: { to: 1 } }), dependencies: { vault: "^2.0.0" } },
      ["warning fatal-cycle"],
    ],
  ])("%s", async (_, settings, expected) => {
    expect(verdicts(await check(vault, settings))).toEqual(expected);
  });

  test("is a warning if the user provides a token of the package", async () => {
    const files = application(VAULT, "vault: Vault", "VaultModule", "{ provide: STORE, useExisting: Settings }");
    expect(verdicts(await check(files))).toEqual(["warning fatal-cycle"]);
  });

  const TYPEORM = `import { getRepositoryToken, InjectRepository, TypeOrmModule } from "@nestjs/typeorm";
class Row {}`;
  test.each([
    ["@InjectRepository(Row)", "[Row]", "error"],
    ["@Inject(getRepositoryToken(Row))", "[Row]", "error"],
    ['@Inject("RowRepository")', "[Row]", "error"],
    ['@InjectRepository(Row, "default")', "[Row]", "error"],
    ["@InjectRepository(Row)", "JSON.parse(process.env.ENTITIES)", "warning"],
  ])("by %s, with the entities %s, is an %s", async (decorator, entities, severity) => {
    const modules = `TypeOrmModule.forRootAsync(options), TypeOrmModule.forFeature(${entities})`;
    const report = await check(application(TYPEORM, `${decorator} rows: object`, modules));
    expect(verdicts(report)).toEqual([`${severity} fatal-cycle`]);
    expect(report.findings[0].explanation).toContain("hangs in silence");
  });
});

describe("a name that a package is handed too early", () => {
  const early = (use) => ({
    "src/main.ts": `${HEAD}import "./order";\n@Injectable() class S {}\n@Module({ providers: [S] }) class M {}\nNestFactory.create(M);`,
    "src/order.ts": 'import "./user";\nexport class Order {}',
    "src/user.ts": `import { Order } from "./order";\n${use}`,
  });
  const TOOL = 'import { track } from "tool";\n';
  const modelled = (...facts) => ({
    packages: [{ name: "tool", arguments: facts.map((fact) => ({ names: ["track"], ...fact })) }],
  });
  const THROWS = modelled({ at: ["0.list.*"], ifUndefined: "throws" }, { ifUndefined: "harmless" });

  test.each([
    ["is a warning with no model", "track(Order);", {}, ["warning"]],
    ["is an error where the model says that it throws", "track({ list: [Order] });", THROWS, ["error"]],
    ["is nothing where the model says that it is harmless", "track({ list: Order });", THROWS, []],
    ["is a warning under a condition", "if (process.env.X) track({ list: [Order] });", THROWS, ["warning"]],
    ["is a warning if the error is caught", "try { track({ list: [Order] }); } catch {}", THROWS, ["warning"]],
    ["is nothing if it is read later", "track({ list: [() => Order] });", THROWS, []],
  ])("%s", async (_, use, settings, severities) => {
    const report = await check(early(TOOL + use), settings);
    expect(verdicts(report)).toEqual(severities.map((severity) => `${severity} undefined-token`));
  });

  test("is told in the model's words", async () => {
    const fact = { ifUndefined: "misbehaves", effect: "`{callee}` loses `{name}`.", advice: "Write `() => {name}`." };
    const report = await check(early(`${TOOL}class User { @track(Order) id = 0; }`), modelled(fact));
    expect(JSON.stringify(report.findings)).toMatch(/`@track` loses `Order`\..*Write `\(\) => Order`/);
  });

  test.each([
    ["{ type: Order }", ["error undefined-token"]],
    ["{ required: true }", ["error undefined-token"]],
    ["[String]", []],
    ["{ type: String }", []],
  ])("as the emitted type under @Prop(%s) gives %j", async (options, expected) => {
    const use = `import { Prop } from "@nestjs/mongoose";\nclass User { @Prop(${options}) order!: Order; }`;
    expect(verdicts(await check(early(use)))).toEqual(expected);
  });

  test.each([
    ["0.13.2", "warning"],
    ["0.14.1", "error"],
  ])("with class-validator %s, @IsEnum gives a %s", async (version, severity) => {
    const files = early('import { IsEnum } from "class-validator";\nclass User { @IsEnum(Order) kind = 0; }');
    const report = await check(files, { dependencies: { "class-validator": version } });
    expect(verdicts(report)).toEqual([`${severity} undefined-token`]);
  });
});

test("a model that is not valid is refused by its place in the config", async () => {
  const packages = [{ name: "vault", modules: [{ names: ["VaultModule"], provides: ["not a token"] }] }];
  await expect(async () => check(application("", "", ""), { packages })).rejects.toThrow(/packages.*provides/);
});
