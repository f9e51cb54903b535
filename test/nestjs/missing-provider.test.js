import { describe, expect, test } from "vitest";
import { checkFiles, verdicts } from "../support/check.js";

const HEAD = `import { Global, Inject, Injectable, Module, Scope } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";\n`;
const MAILER = "@Injectable() export class Mailer {}\n";
const ORDERS = "@Injectable() class Orders { constructor(mailer: Mailer) {} }\n";
const START = "NestFactory.create(App);\n";
const module = (name, lists) => `@Module({ ${lists} }) export class ${name} {}\n`;
const mail = (lists = "providers: [Mailer], exports: [Mailer]") => module("Mail", lists);
const app = (imports = "", providers = "") => module("App", `imports: [${imports}], providers: [Orders, ${providers}]`);
const asks = (parameter) => `@Injectable() class Orders { constructor(${parameter}) {} }\n`;
const dynamicMail = (parameter) => `@Module({}) class Mail {
  static forRoot(${parameter}) { return { module: Mail, providers: [Mailer], exports: [Mailer] }; }
}\n`;
const manifest = (version, others) => JSON.stringify({ dependencies: { "@nestjs/core": version, ...others } });

function checkMain(code, files) {
  return checkFiles({
    "package.json": manifest("11.2.0", { "some-package": "1", "@nestjs/typeorm": "11", typeorm: "0.3" }),
    "tsconfig.json": JSON.stringify({ compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } }),
    "src/main.ts": HEAD + code + START,
    ...files,
  });
}

test.each([
  [
    "not exported",
    MAILER + ORDERS + mail("providers: [Mailer]") + app("Mail"),
    "`Mailer` is provided by `Mail`, which `App` imports, but is not exported.",
    "Add `Mailer` to the `exports` of `Mail`",
  ],
  [
    "not passed on",
    MAILER + ORDERS + mail() + module("Shared", "imports: [Mail]") + app("Shared"),
    "`Shared` imports that module, but does not export it.",
    "Add `Mail` to the `imports` of `App`",
  ],
  [
    "a configured module is passed on, and not configured again",
    MAILER + ORDERS + dynamicMail("") + module("Shared", "imports: [Mail.forRoot()]") + app("Shared"),
    "`Shared` imports that module, but does not export it.",
    "Add `Mail` to the `exports` of `Shared`",
  ],
  [
    "imported bare",
    MAILER + ORDERS + dynamicMail("") + app("Mail"),
    "`Mailer` comes with `Mail.forRoot()`, but `App` imports the bare class `Mail`.",
    "Remove `Mail` from the `imports` of `App`, and add `Mail.forRoot()` to the `imports` of `App`",
  ],
  [
    "imported bare, with options that only the user can give",
    MAILER + ORDERS + dynamicMail("options: object") + app("Mail"),
    "`Mailer` comes with `Mail.forRoot(…)`",
    "Import `Mail.forRoot(…)` in place of `Mail`",
  ],
  [
    "in no module",
    MAILER + ORDERS + app(),
    "No module of this application has `Mailer` among its `providers`.",
    "Add `Mailer` to the `providers` of `App`",
  ],
  [
    "a repository class in no module",
    `import { Repository } from "typeorm";\n${MAILER.replace("Mailer", "Mailer extends Repository") + ORDERS + app()}`,
    "No module of this application has `Mailer` among its `providers`.",
    "Add `Mailer` to the `providers` of `App`",
  ],
  [
    "under another token",
    MAILER + ORDERS + app("", '{ provide: "MAIL", useClass: Mailer }'),
    "only under the token `MAIL`",
    "Ask for the token `MAIL`",
  ],
  [
    "one letter off",
    asks('@Inject("SENDR") sender: object') + app("", '{ provide: "SENDER", useValue: 1 }'),
    "Nothing provides `SENDR`, but `SENDER` is provided at src/main.ts:4.",
    "Ask for the token `SENDER`",
  ],
  [
    "two symbols of one name",
    asks('@Inject(Symbol("MAIL")) sender: object') + app("", '{ provide: Symbol("MAIL"), useValue: 1 }'),
    "is another symbol of the same name",
    "Declare `MAIL` once, and import that declaration in both places",
  ],
  [
    "an interface",
    `interface Sender {}\n${asks("sender: Sender")}${app()}`,
    "The type `Sender` is no class",
    "Give `sender` a token with `@Inject(…)`",
  ],
  [
    "listed again",
    MAILER + ORDERS + module("Shop", "providers: [Orders, Mailer], exports: [Orders]") + app("Shop"),
    "`App` lists `Orders` again, though it gets an instance from `Shop`.",
    "Remove `Orders` from the `providers` of `App`",
  ],
  [
    "a provider in imports is reported once",
    MAILER + ORDERS + app("Mailer"),
    "`Mailer` has `@Injectable()`, and `imports` takes only modules.",
    "Remove `Mailer` from the `imports` of `App`, and add `Mailer` to the `providers` of `App`",
  ],
  [
    "an export of an imported provider",
    MAILER + ORDERS + mail() + module("Shared", "imports: [Mail], exports: [Mailer]") + app("Shared"),
    "A module can pass on a whole module, but not one provider of it.",
    "Remove `Mailer` from the `exports` of `Shared`, and add `Mail` to the `exports` of `Shared`",
  ],
])("the cause: %s", async (_, code, cause, advice) => {
  const { findings, unresolved } = await checkMain(code);
  expect(findings).toMatchObject([
    {
      rule: "missing-provider",
      severity: "error",
      explanation: expect.stringContaining(cause),
      advice: { text: expect.stringContaining(advice) },
    },
  ]);
  expect(unresolved).toEqual([]);
});

test("a module whose file is not even loaded is named, and its provider is not listed again", async () => {
  const { findings } = await checkMain(`import { Mailer } from "./mailer";\n${ORDERS}${app()}`, {
    "src/mailer.ts": `import { Injectable } from "@nestjs/common";\n${MAILER}`,
    "src/mail.ts": `import { Module } from "@nestjs/common";\nimport { Mailer } from "./mailer";\n${mail()}`,
  });
  expect(findings.map(({ advice }) => advice.text)).toEqual(["Add `Mail` to the `imports` of `App`"]);
});

describe("what was not read", () => {
  const PACKAGE = 'import { Some } from "some-package";\n';
  const UNKNOWN = "...JSON.parse(process.env.MORE)";
  const REPOSITORY = `import { InjectRepository } from "@nestjs/typeorm"; class User {}
    ${asks("@InjectRepository(User) users: object")}`;
  const afar = (imports) =>
    module("Plugins", `imports: [${imports}]`) + module("Shop", "imports: [Plugins]") + app("Shop");

  test.each([
    ["the module's own providers", MAILER + ORDERS + app("", UNKNOWN)],
    ["an import in sight", MAILER + ORDERS + mail(`imports: [${UNKNOWN}], exports: [${UNKNOWN}]`) + app("Mail")],
    [
      "an import out of sight, where a global module exports the class",
      `${MAILER + ORDERS}@Global() ${mail()}${afar(UNKNOWN)}`,
    ],
    [
      "the exports of the provider's module",
      MAILER + ORDERS + mail(`providers: [Mailer], exports: [${UNKNOWN}]`) + app("Mail"),
    ],
    ["a package that is handed the class", PACKAGE + MAILER + ORDERS + app("Some.forFeature([Mailer])")],
    ["a package that is handed its module", PACKAGE + MAILER + ORDERS + mail() + app("Some.wrap(Mail)")],
    [
      "a module out of sight whose unread options may make it global",
      MAILER + ORDERS + mail(`${UNKNOWN}`) + afar("Mail"),
    ],
    [
      "a package that is handed a whole file",
      `import * as all from "./main";\n${PACKAGE + MAILER + ORDERS + app("Some.forRoot(all)")}`,
    ],
    ["a package that is handed the entity of a repository", PACKAGE + REPOSITORY + app("Some.forFeature([User])")],
    ["a package, for a string", PACKAGE + asks('@Inject("CLIENT") client: object') + app("Some")],
  ])("may supply the token: %s", async (_, code) => {
    const { findings, unresolved } = await checkMain(code);
    expect(findings).toEqual([]);
    expect(unresolved).toContainEqual(expect.objectContaining({ doubts: expect.any(Array) }));
  });

  test("lowers an evident fault to a warning: an import out of sight, from an absent file", async () => {
    const { findings } = await checkMain(`import { Made } from "./made";\n${MAILER + ORDERS + afar("Made")}`);
    expect(findings).toMatchObject([{ severity: "warning", assumption: { kind: "unread-global" } }]);
  });

  test.each([
    [
      "the providers of a module that does not export it",
      MAILER + ORDERS + mail(`providers: [${UNKNOWN}]`) + app("Mail"),
    ],
    ["an import of a module that exports nothing", MAILER + ORDERS + mail(`imports: [${UNKNOWN}]`) + app("Mail")],
    ["an import out of sight, where no global module exports the class", MAILER + ORDERS + mail() + afar(UNKNOWN)],
    ["a package that never meets the entity of a repository", PACKAGE + REPOSITORY + app("Some.forRoot()")],
    [
      "a package whose option for providers is a variable of the environment",
      PACKAGE + MAILER + ORDERS + app("Some.forRoot({ provider: process.env.PROVIDER })"),
    ],
    [
      "a package, for a string that a module of the user's provides",
      PACKAGE +
        asks('@Inject("RATE") rate: number') +
        mail('providers: [{ provide: "RATE", useValue: 1 }]') +
        app("Mail, Some"),
    ],
    ["a package that never meets the class", PACKAGE + MAILER + ORDERS + app("Some.forRoot({ url: process.env.URL })")],
  ])("cannot supply the token: %s", async (_, code) => {
    expect(verdicts(await checkMain(code))).toEqual(["error missing-provider"]);
  });

  test("is named where the injection is listed as unresolved", async () => {
    const { unresolved } = await checkMain(MAILER + ORDERS + app("", UNKNOWN));
    expect(unresolved[0].doubts).toMatchObject([{ kind: "unread-entry", file: "src/main.ts", line: 5 }]);
  });
});

test("exporting a package's dynamic module passes on the import of that class", async () => {
  const code = `import { InjectRepository, TypeOrmModule } from "@nestjs/typeorm";\nclass Order {}\n${asks("@InjectRepository(Order) orders: object")}`;
  const imports = "imports: [TypeOrmModule.forRoot({}), TypeOrmModule.forFeature([Order])]";
  const exported = await checkMain(
    code + mail(`${imports}, exports: [TypeOrmModule.forFeature([Order])]`) + app("Mail"),
  );
  expect(verdicts(exported)).toEqual([]);
  expect(verdicts(await checkMain(code + mail(imports) + app("Mail")))).toEqual(["error missing-provider"]);
});

test.each([
  ["11.1.19", "error", "refuses to start"],
  ["11.1.20", "warning", "NestJS starts"],
  ["^11.0.0", "warning", "depending on its exact version"],
  ["12.0.0", "error", "refuses to start"],
])("a request-scoped provider on %s gives: %s", async (version, severity, words) => {
  const code = MAILER + ORDERS.replace("()", "({ scope: Scope.REQUEST })") + app();
  const { findings } = await checkMain(code, { "package.json": manifest(version) });
  expect(findings).toMatchObject([{ severity, explanation: expect.stringContaining(words) }]);
});

test("a comment hides the finding at its own parameter alone", async () => {
  const parameters =
    '\n// di-cycles-ignore missing-provider -- a plugin provides it\nmailer: Mailer,\n@Inject("RATE") rate: number';
  const { findings } = await checkMain(MAILER + asks(parameters) + app());
  expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining("`RATE`")]);
});
