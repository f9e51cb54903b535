// `npm run reference` runs this with --update, which rewrites the files that it compares.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { toJsonSchema } from "@valibot/to-json-schema";
import Ajv from "ajv";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { CONFIG_SCHEMA } from "../../src/analysis/scope/scope.js";
import { createProgram } from "../../src/cli/main.js";
import { validateConfig } from "../../src/config/validate.js";
import { commandTables, configTable, fieldRows, fieldTable, optionList } from "./tables.js";

const pathOf = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));
const read = (name) => readFileSync(pathOf(name), "utf8");

// A check that JSON Schema cannot express is left to di-cycles itself.
const jsonSchema = {
  title: "di-cycles config",
  ...toJsonSchema(CONFIG_SCHEMA, { typeMode: "input", ignoreActions: ["check"] }),
};

async function expectFile(name, text) {
  const filepath = pathOf(name);
  await expect(await format(text, { ...(await resolveConfig(filepath)), filepath })).toMatchFileSnapshot(filepath);
}

test("docs/config.schema.json is in step with the code", async () => {
  await expectFile("docs/config.schema.json", JSON.stringify(jsonSchema));
});

test("docs/reference.md is in step with the code", { tags: "slow" }, async () => {
  const tables = {
    commands: commandTables(createProgram()),
    config: configTable(jsonSchema),
    report: fieldTable(fieldRows("src/report/report.ts", "Report")),
    options: optionList(fieldRows("src/analysis/scope/options.ts", "CheckOptions")),
  };
  let page = read("docs/reference.md");
  for (const [name, text] of Object.entries(tables)) {
    const section = new RegExp(`(<!-- generated: ${name} -->)[^]*?(<!-- end -->)`);
    expect(page).toMatch(section);
    page = page.replace(section, (_, start, end) => [start, text, end].join("\n\n"));
  }
  await expectFile("docs/reference.md", page);
});

test.each([
  [{ rules: { "resolvable-cycle": "error" }, exclude: ["legacy"], spring: { lazyInit: true } }, true],
  [{ rules: { "resolvable-cycle": "warn" } }, false],
  [{ exlude: [] }, false],
  [{ nestjs: { version: 2 } }, false],
])("the published schema and di-cycles agree on %j", (config, isValid) => {
  expect(new Ajv().validate(jsonSchema, config)).toBe(isValid);
  const validate = () => validateConfig(config, "config", CONFIG_SCHEMA);
  if (isValid) expect(validate()).toEqual(config);
  else expect(validate).toThrow(/^config: /);
});

test("every command in the recipes, the hook and --help is one that check takes", () => {
  const check = createProgram().commands.find((command) => command.name() === "check");
  let help = "";
  check.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  const sources = [
    read("docs/recipes.md"),
    read("docs/baseline.md"),
    read("docs/review.md"),
    parse(read(".pre-commit-hooks.yaml"))[0].entry,
    help.split("Examples:")[1],
  ];
  for (const source of sources) {
    const commands = [...source.matchAll(/di-cycles check((?: [\w./-]+| "[^"\n]+")*)/g)];
    expect(commands.length).toBeGreaterThan(0);
    for (const [, words] of commands) expect(check.parseOptions(words.split(" ").filter(Boolean)).unknown).toEqual([]);
  }
});

test("the recipes' YAML can be parsed", () => {
  const blocks = [...read("docs/recipes.md").matchAll(/```yaml\n([^]*?)```/g)];
  expect(blocks.map(([, text]) => typeof parse(text))).toEqual(Array(5).fill("object"));
});
