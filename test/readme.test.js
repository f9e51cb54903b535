import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { formatText } from "../src/report/text.js";
import { checkFiles } from "./support/check.js";

test("the README shows what its first command finds", async () => {
  const readme = readFileSync(new URL("../README.md", import.meta.url), "utf8");
  const [, scenario] = /di-cycles\.js check fixtures\/(\S+)\/src/.exec(readme);
  const [, shown] = /\$ di-cycles check \.\/src\n([^]*?)```/.exec(readme);
  expect(shown).toBe(formatText(await checkFiles(scenario), { color: false, verbose: false }));
});
