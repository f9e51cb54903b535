import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { ESLint } from "eslint";
import { measure } from "./measure.js";

const require = createRequire(import.meta.url);
const ESLINT = join(dirname(require.resolve("eslint/package.json")), "bin/eslint.js");

/** The parser and no other rule, so that what the plugin adds stands out. */
function writeConfig(cwd, withPlugin) {
  const load = (name) => `require(${JSON.stringify(require.resolve(name))})`;
  const entries = [
    `{ files: ["**/*.ts"], languageOptions: { parser: ${load("typescript-eslint")}.parser } }`,
    "{ linterOptions: { noInlineConfig: true } }",
    ...(withPlugin ? [`${load("di-cycles/eslint")}.configs.recommended`] : []),
  ];
  const file = join(cwd, `bench-${withPlugin ? "with" : "without"}.config.cjs`);
  writeFileSync(file, `module.exports = [${entries}];\n`);
  return file;
}

/** A run of `eslint <folder>`. `emptyCache` gives the folder for di-cycles' cache. */
export function lintRun(cwd, folder, withPlugin, emptyCache) {
  const args = [ESLINT, "--config", writeConfig(cwd, withPlugin), folder];
  return () => measure(args, { cwd, env: { ...process.env, DI_CYCLES_CACHE: emptyCache() } });
}

/** An ESLint that stays open, as in an editor. The result times the linting of one more unsaved change to `file`. */
export async function openEditor(cwd, file, withPlugin) {
  const eslint = new ESLint({ cwd, overrideConfigFile: writeConfig(cwd, withPlugin) });
  let text = readFileSync(file, "utf8");
  const type = async (change) => {
    text = change(text);
    const started = performance.now();
    const [{ messages }] = await eslint.lintText(text, { filePath: file });
    const failure = messages.find(({ fatal, ruleId }) => fatal || ruleId === "di-cycles/setup");
    if (failure) throw new Error(failure.message);
    return { seconds: (performance.now() - started) / 1000 };
  };
  await type((same) => same);
  return type;
}
