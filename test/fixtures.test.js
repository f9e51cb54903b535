import { join } from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { check } from "../src/index.js";
import { withFolder, writeFiles } from "./support/files.js";
import { layOut } from "./support/lay-out.js";
import { pinnedForm } from "./support/pinned-report.js";
import { FIXTURES, optionsOf, PINNED_REPORT, readScenario, scenarioNames } from "./support/scenarios.js";
import { disagreement, evidence } from "./support/verdict.js";

const checkFiles = (scenario) =>
  withFolder(scenario.files, (cwd) => check({ ...optionsOf(scenario), cwd, cache: false }));

test("every container has scenarios", () => {
  const containers = scenarioNames().map((name) => name.split("/")[0]);
  expect(containers).toEqual(
    expect.arrayContaining(["angular", "inversify", "midway", "nestjs", "spring", "tsyringe", "typedi"]),
  );
});

for (const name of scenarioNames()) {
  describe(name, () => {
    let scenario, report;
    beforeAll(async () => {
      scenario = readScenario(name);
      report = await checkFiles(scenario);
    });

    // Updating the pinned report has no effect on this test, so a wrong verdict cannot be pinned unnoticed.
    test("agrees with the real container", () => {
      expect(disagreement(report, scenario), evidence(report, scenario)).toBeUndefined();
    });

    test("gives the same report with the cache cold and warm", { tags: "slow" }, async () => {
      const options = { ...optionsOf(scenario), cwd: layOut(scenario.files) };
      vi.stubEnv("DI_CYCLES_CACHE", layOut({}));
      expect(await check(options), "with an empty cache").toEqual(report);
      expect(await check(options), "from the cached report").toEqual(report);
      // A changed listing outdates the cached report, and leaves the cached facts valid.
      // The folder goes beside the source, since a scenario may list its source folder.
      writeFiles(options.cwd, { "new-folder/notes.txt": "" });
      expect(await check(options), "from cached facts").toEqual(report);
    });

    test("gives its pinned report", async () => {
      const hint = `If the change is meant, run: npm run test:update -- -t ${name}`;
      await expect(pinnedForm(report), hint).toMatchFileSnapshot(join(FIXTURES, name, PINNED_REPORT));
    });
  });
}
