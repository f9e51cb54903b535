// @module-tag e2e
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createFolder, removeFolder, writeFiles } from "../support/files.js";
import { installPackage } from "../support/install.js";

const { devDependencies } = createRequire(import.meta.url)("../../package.json");

const component = (name, other) => `import { Component } from "./decorators.js";
import { ${other} } from "./${other.toLowerCase()}.js";

@Component()
export class ${name} {
  constructor(readonly other: ${other}) {}
}
`;
const SOURCES = {
  "src/decorators.ts":
    "export const Component = (): ClassDecorator => () => {};\nexport const Lazy = (): ParameterDecorator => () => {};\n",
  "src/mailer.ts": component("Mailer", "Orders"),
  "src/orders.ts": component("Orders", "Mailer"),
};
const ENTRIES = '[{ files: ["**/*.ts"], languageOptions: { parser: tseslint.parser } }, diCycles.configs.recommended]';
const CONFIGS = {
  "eslint.config.mjs": `import diCycles from "di-cycles/eslint";\nimport tseslint from "typescript-eslint";\nexport default ${ENTRIES};\n`,
  "eslint.config.cjs": `const diCycles = require("di-cycles/eslint");\nconst tseslint = require("typescript-eslint");\nmodule.exports = ${ENTRIES};\n`,
};

let cwd;

beforeAll(() => {
  cwd = createFolder({ ...SOURCES, ...CONFIGS });
  installPackage(
    cwd,
    ...["eslint", "typescript", "typescript-eslint"].map((name) => `${name}@${devDependencies[name]}`),
  );
});
afterAll(() => removeFolder(cwd));

test.each(Object.keys(CONFIGS))("`eslint src` fails on a cycle with %s", (config) => {
  // Node 20.19 and later can require an ES module, which earlier ones cannot.
  const flags = process.features.require_module ? ["--no-experimental-require-module"] : [];
  const args = [...flags, "node_modules/eslint/bin/eslint.js", "--config", config, "src"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  expect([status, stderr]).toEqual([1, ""]);
  expect(stdout.match(/di-cycles\/fatal-cycle/g)).toHaveLength(2);
});

test("a running ESLint follows unsaved text and the disk", async () => {
  const { ESLint } = createRequire(join(cwd, "package.json"))("eslint");
  const eslint = new ESLint({ cwd, overrideConfigFile: "eslint.config.cjs" });
  const filePath = join(cwd, "src/orders.ts");
  const saved = readFileSync(filePath, "utf8");
  const lint = async (text) => (await eslint.lintText(text, { filePath }))[0].messages;

  const results = await eslint.lintText(saved, { filePath });
  const [error] = results[0].messages;
  expect(results[0].messages).toMatchObject([
    { ruleId: "di-cycles/fatal-cycle", severity: 2, line: 6, column: 15, endLine: 6, endColumn: 37 },
  ]);
  expect(existsSync(new URL(eslint.getRulesMetaForResults(results)[error.ruleId].docs.url))).toBe(true);

  const { range, text } = error.suggestions[0].fix;
  const mended = saved.slice(0, range[0]) + text + saved.slice(range[1]);
  expect(mended).toContain("@Lazy()");
  expect(await lint(mended)).toEqual([]);
  expect(await lint(saved)).toEqual([error]);

  writeFiles(cwd, { "src/mailer.ts": SOURCES["src/mailer.ts"].replace("readonly other: Orders", "") });
  expect(await lint(saved)).toEqual([]);
});
