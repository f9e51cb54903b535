import { expect, test } from "vitest";
import { check } from "../src/index.js";
import { withFolder } from "./support/files.js";
import { shapeApplications } from "./support/shapes.js";
import { evidence } from "./support/verdict.js";

test.each(shapeApplications())("$name gives $verdict", async ({ files, verdict, outcome }) => {
  const report = await withFolder(files, (cwd) => check({ cwd, paths: ["./src"], cache: false }));
  const worst = ["error", "warning"].find((severity) => report.findings.some((each) => each.severity === severity));
  expect(report.summary.components).toBeGreaterThanOrEqual(2);
  expect(worst ?? "none", evidence(report, { outcome })).toBe(verdict);
});
