import { describe, expect, test } from "vitest";
import { judgedLine } from "../../src/report/judged.js";
import { checkFiles, verdicts } from "../support/check.js";
import { json } from "../support/files.js";

/** `JwtModule` is forgotten, beside a package that has no model. */
const APPLICATION = {
  "package.json": json({
    dependencies: { "@nestjs/core": "11.2.14", "@nestjs/jwt": "11.0.0", "@acme/audit": "1.0.0" },
  }),
  "tsconfig.json": json({ compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } }),
  "src/main.ts": `import { Injectable, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { JwtService } from "@nestjs/jwt";
import { AuditModule } from "@acme/audit";
@Injectable() class Sessions { constructor(jwt: JwtService) {} }
@Module({ imports: [AuditModule.forRoot()], providers: [Sessions] }) class AppModule {}
NestFactory.create(AppModule);`,
};

/** In each, `@acme/audit` depends on `signer`, which has the given peer. */
const LOCK_FILES = {
  npm: (peer) => ({
    "package-lock.json": json({
      packages: {
        "node_modules/@nestjs/common": {},
        "node_modules/@acme/audit": { dependencies: { signer: "1" } },
        "node_modules/@acme/audit/node_modules/signer": { peerDependencies: { [peer]: "*" } },
      },
    }),
  }),
  "pnpm 9": (peer) => ({
    "pnpm-lock.yaml": `lockfileVersion: '9.0'

packages:

  '@acme/audit@1.0.0':
    resolution: {integrity: sha512-a}

  '@nestjs/common@11.2.14':
    resolution: {integrity: sha512-b}

  signer@1.0.0:
    peerDependencies:
      '${peer}': '*'

snapshots:

  '@acme/audit@1.0.0(@nestjs/jwt@11.0.0)':
    dependencies:
      signer: 1.0.0
    transitivePeerDependencies:
      - '@nestjs/jwt'
`,
  }),
  "pnpm 5": (peer) => ({
    "pnpm-lock.yaml": `lockfileVersion: 5.4

packages:

  /@acme/audit/1.0.0_abc:
    optionalDependencies:
      signer: 1.0.0

  /@nestjs/common/11.2.14:
    dev: false

  /signer/1.0.0:
    peerDependencies:
      '${peer}': '*'
`,
  }),
  "Yarn 4": (peer) => ({
    "yarn.lock": `__metadata:
  version: 8

"@acme/audit@npm:1.0.0":
  version: 1.0.0
  dependencies:
    signer: "npm:1"

"@nestjs/common@npm:11.2.14":
  version: 11.2.14

"signer@npm:1, signer@npm:^1.0.0":
  version: 1.0.0
  peerDependencies:
    "${peer}": "*"
`.replaceAll("\n", "\r\n"),
  }),
  Bun: (peer) => ({
    "bun.lock": `{ "packages": {
  "@acme/audit": ["@acme/audit@1.0.0", "", { "dependencies": { "signer": "1" } }, "sha512-a"],
  "@nestjs/common": ["@nestjs/common@11.2.14", "", {}, "sha512-b"],
  "@acme/audit/signer": ["signer@1.0.0", "", { "peerDependencies": { "${peer}": "*" } }, "sha512-c"],
} }`,
  }),
};

describe.each(Object.entries(LOCK_FILES))("a lock file of %s", (_, lockWith) => {
  test("rules out a package that does not depend on the token's", async () => {
    const report = await checkFiles({ ...APPLICATION, ...lockWith("@nestjs/config") });
    const [lockFile] = Object.keys(lockWith(""));
    expect(verdicts(report)).toEqual(["error missing-provider"]);
    expect(report.applications[0].packages).toEqual({ evidence: "lock-file", lockFile });
    expect(judgedLine(report)).toContain(`; packages locked in ${lockFile};`);
  });

  test("leaves the doubt on one that does, by way of another", async () => {
    const report = await checkFiles({ ...APPLICATION, ...lockWith("@nestjs/jwt") });
    expect(verdicts(report)).toEqual(["warning missing-provider"]);
  });
});

test.each([
  ["no lock file", {}],
  ["Yarn 1, which records no peers", { "yarn.lock": '"@acme/audit@1.0.0":\n  version "1.0.0"\n' }],
  ["npm's first format", { "package-lock.json": json({ dependencies: { "@acme/audit": { version: "1.0.0" } } }) }],
  ["a broken lock file", { "package-lock.json": "<<<<<<< HEAD" }],
])("with %s the doubt stays, under the same fingerprint", async (_, files) => {
  const report = await checkFiles({ ...APPLICATION, ...files });
  const [sure] = (await checkFiles({ ...APPLICATION, ...LOCK_FILES.npm("other") })).findings;
  expect(report.findings).toMatchObject([{ severity: "warning", fingerprint: sure.fingerprint }]);
  expect(judgedLine(report)).toContain("; packages not installed;");
});
