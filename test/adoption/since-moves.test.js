// For `--since`, a change that renames every file of a scenario, and moves its lines, is no change.
// @module-tag slow
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createAnalyzer } from "../../src/index.js";
import { eachSource, renameFiles } from "../support/disguise-project.js";
import { withFolder, writeFiles } from "../support/files.js";
import { FIXTURES, optionsOf, PINNED_REPORT, readScenario, scenarioNames } from "../support/scenarios.js";
import { git } from "./projects.js";

const hasRemarks = (name) =>
  /^(?:findings|unresolved|notices):\n/m.test(readFileSync(join(FIXTURES, name, PINNED_REPORT), "utf8"));

test.each(scenarioNames().filter(hasRemarks))("%s", async (name) => {
  const scenario = readScenario(name);
  const { files } = scenario;
  const moved = eachSource(renameFiles(files), (_, text) => (text.startsWith("#!") ? text : `\n${text}`));
  const report = await withFolder(files, (cwd) => {
    git(cwd, "init", "-q");
    git(cwd, "add", "-A");
    git(cwd, "commit", "-qm", "Start");
    git(cwd, "rm", "-rq", ".");
    writeFiles(cwd, moved);
    return createAnalyzer({ ...optionsOf(scenario), cwd, cache: false, since: "HEAD" }).check();
  });
  const { findings, unresolved, notices, since } = report;
  expect([...findings, ...unresolved, ...notices, ...since.gone].map((each) => each.message ?? each.reason)).toEqual(
    [],
  );
});
