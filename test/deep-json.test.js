import { describe, expect, test } from "vitest";
import { checkFiles } from "./support/check.js";
import { readScenario } from "./support/scenarios.js";

const { files } = readScenario("spring/no-config-constructor-pair");
const nested = (depth) => `{ "entries": ${"[".repeat(depth)}${"]".repeat(depth)} }`;
const CAUSE = "over the limit of 400 levels of nesting";

describe.each([
  ["just over the limit", nested(400)],
  ["deep enough to overflow a stack", nested(30_000)],
  ["as deep, with a comment", `/* note */ ${nested(30_000)}`],
])("JSON that is %s", (_, text) => {
  test.each(["di-cycles.config.json", "di-cycles.baseline.json"])("is refused as %s", async (file) => {
    await expect(checkFiles({ ...files, [file]: text })).rejects.toThrow(new RegExp(`^${file}:1:1: .*${CAUSE}`));
  });

  test.each(["package.json", "tsconfig.json", "src/data.json"])("gives a notice as %s", async (file) => {
    const { notices } = await checkFiles({
      ...files,
      "src/uses.ts": 'import "./data.json";',
      "src/data.json": "{}",
      [file]: text,
    });
    expect(notices).toMatchObject([{ file, message: expect.stringContaining(CAUSE) }]);
  });
});

test("JSON at the limit is read", async () => {
  expect((await checkFiles({ ...files, "package.json": nested(399) })).notices).toEqual([]);
});
