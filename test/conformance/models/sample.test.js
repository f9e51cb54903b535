// @module-tag e2e
// The part of `npm run conformance -- --models` that is quick enough for every commit.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../../src/index.js";
import { PackageModels } from "../../../src/packages/models.js";
import { json, writeFiles } from "../../support/files.js";
import { compareModel } from "./compare.js";

test.each([
  ["@nestjs/jwt", "7.0.0"],
  ["@nestjs/jwt", "11.0.1"],
  ["nest-winston", "1.3.1"],
  ["nest-winston", "2.0.0"],
  ["ngx-markdown", "21.0.1"],
])("the model of %s agrees with the code of %s", async (name, version) => {
  const { answers, problems } = await compareModel({ check, PackageModels }, { name, version });
  expect(problems).toEqual([]);
  expect(new Set(answers.map(({ byCode }) => byCode))).toEqual(new Set(["starts", "fails"]));
});

test("a model that omits an export is found out", async () => {
  const modules = [{ names: ["WinstonModule.forRoot"], provides: ["WINSTON_MODULE_PROVIDER"], isComplete: true }];
  const packages = [{ name: "nest-winston", modules }];
  // The config's model serves where the package is not installed.
  const checkWithModel = (options) => {
    if (!existsSync(join(options.cwd, "node_modules")))
      writeFiles(options.cwd, { "di-cycles.config.json": json({ packages }) });
    return check(options);
  };
  const { problems } = await compareModel(
    { check: checkWithModel, PackageModels },
    { name: "nest-winston", version: "2.0.0" },
  );
  expect(problems).toContainEqual(
    expect.stringMatching(/^WINSTON_MODULE_NEST_PROVIDER is injected beside .* fails by the model/),
  );
});
