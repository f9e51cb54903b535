import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { RULE_NAMES } from "../src/rules/finding.js";
import { checkFiles } from "./support/check.js";

/** The code blocks in a section of a page whose first line is a comment with a path. */
function blocksUnder(page, heading) {
  const section = page.split(/^## /m).find((each) => each.startsWith(heading)) ?? "";
  return [...section.matchAll(/^```(\w+)\n\/\/ (\S+)\n([^]*?)^```/gm)];
}

/** The files that a section shows. A `diff` block, with `@@` between its hunks, changes one of the `earlier` files. */
function filesUnder(page, heading, earlier = {}) {
  const files = { ...earlier };
  for (const [, language, path, text] of blocksUnder(page, heading))
    files[path] = language === "diff" ? text.split("@@\n").reduce(applyHunk, files[path]) : text;
  return files;
}

function applyHunk(text, hunk) {
  const without = (lines) => hunk.replace(lines, "").replace(/^./gm, "");
  const [before, after] = [without(/^\+.*\n/gm), without(/^-.*\n/gm)];
  expect(text).toContain(before);
  return text.replace(before, () => after);
}

test.each(RULE_NAMES)("the page of %s has an example that fails it and one that does not", async (rule) => {
  const page = readFileSync(new URL(`../docs/rules/${rule}.md`, import.meta.url), "utf8");
  const failing = filesUnder(page, "Failing");
  const before = await checkFiles(failing);
  const after = await checkFiles(filesUnder(page, "Fixed", failing));
  expect(before.findings.map((finding) => finding.rule)).toContain(rule);
  expect(after.findings.filter((finding) => finding.rule === rule || finding.severity !== "info")).toEqual([]);
  expect([before.unresolved, before.notices, after.unresolved, after.notices].flat()).toEqual([]);
});
