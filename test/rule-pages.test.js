import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { RULE_NAMES } from "../src/rules/finding.js";
import { checkFiles } from "./support/check.js";

/** The files in a section of a page: each code block whose first line is a comment with a path. */
function filesUnder(page, heading) {
  const section = page.split(/^## /m).find((each) => each.startsWith(heading)) ?? "";
  return Object.fromEntries(
    [...section.matchAll(/^```\w+\n\/\/ (\S+)\n([^]*?)^```/gm)].map(([, path, text]) => [path, text]),
  );
}

test.each(RULE_NAMES)("the page of %s has an example that fails it and one that does not", async (rule) => {
  const page = readFileSync(new URL(`../docs/rules/${rule}.md`, import.meta.url), "utf8");
  const failing = filesUnder(page, "Failing");
  const before = await checkFiles(failing);
  const after = await checkFiles({ ...failing, ...filesUnder(page, "Fixed") });
  expect(before.findings.map((finding) => finding.rule)).toContain(rule);
  expect(after.findings.filter((finding) => finding.rule === rule || finding.severity !== "info")).toEqual([]);
  expect([before.unresolved, before.notices, after.unresolved, after.notices].flat()).toEqual([]);
});
