import { expect, test } from "vitest";
import { checkFiles, verdicts } from "./support/check.js";
import { json } from "./support/files.js";
import { readScenario } from "./support/scenarios.js";

const { files } = readScenario("tsyringe/registered-by-preload");

test.each([
  [0, { start: "node --require=./dist/register dist/main" }],
  [0, { start: "node -r ./src/register.ts -r ts-node/register src/main.ts" }],
  [0, { dev: "tsx watch --import ./src/register.ts src/main.ts" }],
  [0, { start: `cross-env NODE_OPTIONS="-r ./dist/register.js" node dist/main.js` }],
  [0, { start: "npm run serve:api", "serve:api": "node -r dotenv/config -r ./dist/register.js dist/main.js" }],
  [1, { start: "node dist/main.js" }],
  [1, { "start:prod": "node dist/main.js", dev: "node -r ./dist/register.js dist/main.js" }],
  [1, { start: "node dist/main.js", seed: "node -r ./dist/register.js dist/seed.js" }],
])("a token that only a preload registers gives %i errors under %j", async (errors, scripts) => {
  const manifest = json({ ...JSON.parse(files["package.json"]), scripts });
  const { summary } = await checkFiles({ ...files, "package.json": manifest });
  expect(summary.errors).toBe(errors);
});

test.each([
  [["warning undefined-token"], "node dist/main.js"],
  [[], "node -r ./dist/set-up.js dist/main.js"],
])("a lazy chunk that enters a ring of imports gives %j under `%s`", async (expected, start) => {
  const report = await checkFiles({
    ...readScenario("angular/second-lazy-chunk-enters-ring-elsewhere").files,
    "package.json": json({ scripts: { start } }),
    "src/set-up.ts": 'import "./chart-dialog.js";',
  });
  expect(verdicts(report)).toEqual(expected);
});
