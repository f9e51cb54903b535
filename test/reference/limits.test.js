import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { LIMITS } from "../../src/base/limits.js";

const PAGE = fileURLToPath(new URL("../../docs/limits.md", import.meta.url));

test("docs/limits.md lists every limit", async () => {
  const rows = Object.values(LIMITS).map(({ most, unit }) => `| ${most.toLocaleString("en")} | ${unit} |`);
  const table = ["<!-- limits -->", "", "| At most | Of |", "| ---: | --- |", ...rows, "", "<!-- /limits -->"].join(
    "\n",
  );
  const page = readFileSync(PAGE, "utf8").replace(/<!-- limits -->.*<!-- \/limits -->/s, table);
  const formatted = await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE });
  await expect(formatted, "Run: npm run reference").toMatchFileSnapshot(PAGE);
});
