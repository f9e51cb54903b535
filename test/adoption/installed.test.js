// @module-tag e2e
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createFolder, json, removeFolder, writeFiles } from "../support/files.js";
import { installPackage } from "../support/install.js";
import { linksIn } from "../support/links.js";
import { beans, git, GIT_ENVIRONMENT } from "./projects.js";

const require = createRequire(import.meta.url);
const { devDependencies } = require("../../package.json");
const recipes = readFileSync(new URL("../../docs/recipes.md", import.meta.url), "utf8");

/** The block of the recipes that follows a file's name. */
const recipe = (file) => recipes.split(`\`${file}\`:\n\n`)[1].match(/^```\w*\n([^]*?)```/)[1];

let cwd;
const run = (command, ...args) =>
  spawnSync(command, args, { cwd, env: { ...GIT_ENVIRONMENT, NO_COLOR: "1" }, encoding: "utf8" });

beforeAll(() => {
  cwd = createFolder({ "package.json": json({ type: "module" }), ".gitignore": "node_modules\n" });
  git(cwd, "init", "-q");
  installPackage(cwd, ...["husky", "lint-staged"].map((name) => `${name}@${devDependencies[name]}`));
});
afterAll(() => removeFolder(cwd));

test("husky and lint-staged refuse a commit with a new fatal cycle, and accept it once it is mended", () => {
  const commit = (files) => {
    writeFiles(cwd, files);
    git(cwd, "add", "-A");
    const { status, stdout, stderr } = run("git", "commit", "-m", "Change");
    return { status, output: stdout + stderr, commits: Number(git(cwd, "rev-list", "--all", "--count")) };
  };
  writeFiles(cwd, { "src/old.ts": beans("Old(Older) Older(Old)") });
  expect(run("npx", "--no", "husky").status).toBe(0);
  expect(run("npx", "--no", "--", "di-cycles", "check", "--update-baseline").status).toBe(0);
  const setUp = Object.fromEntries([".husky/pre-commit", ".lintstagedrc.json"].map((file) => [file, recipe(file)]));
  expect(commit(setUp)).toMatchObject({ status: 0, commits: 1 });

  const refused = commit({ "src/new.ts": beans("Orders(Billing) Billing(Orders)") });
  expect(refused).toMatchObject({
    status: 1,
    commits: 1,
    output: expect.stringContaining("`Orders` cannot be created"),
  });
  expect(refused.output).not.toContain("Older");
  expect(commit({ "src/new.ts": beans("Orders(Billing) Billing") })).toMatchObject({ status: 0, commits: 2 });
}, 300_000);

test("the links of the installed manual work", () => {
  const { count, dead } = linksIn(join(cwd, "node_modules/di-cycles"));
  expect(dead).toEqual([]);
  expect(count).toBeGreaterThan(200);
});

test("the package's root gives the API, with types, and it neither prints nor sets an exit status", () => {
  writeFiles(cwd, {
    "api/beans.ts": beans("A(B) B(A)"),
    "use.ts": `import { check, InputError, type CheckOptions, type Finding, type Report } from "di-cycles";
      const options: CheckOptions = { paths: ["api"], baseline: false };
      const report: Report = await check(options);
      const first: Finding | undefined = report.findings[0];
      // @ts-expect-error There is no such rule.
      if (first?.rule === "other" || first?.rule !== "fatal-cycle") throw new Error("no finding");
      const fault: unknown = await check({ paths: ["nowhere"] }).catch((error: unknown) => error);
      if (!(fault instanceof InputError)) throw new Error("no InputError");`,
  });
  const flags = ["--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2022"];
  expect(run(process.execPath, require.resolve("typescript/bin/tsc"), ...flags, "use.ts")).toMatchObject({
    status: 0,
    stdout: "",
  });
  expect(run(process.execPath, "use.js")).toMatchObject({ status: 0, stdout: "", stderr: "" });
});

test("the recipe's vitest test passes on a sound application, and fails on a fatal cycle", () => {
  const vitest = join(dirname(require.resolve("vitest/package.json")), "vitest.mjs");
  const project = join(cwd, "tested");
  const runOn = (text) => {
    writeFiles(project, { "src/beans.ts": beans(text), "test/cycles.test.ts": recipe("test/cycles.test.ts") });
    return spawnSync(process.execPath, [vitest, "run"], { cwd: project, encoding: "utf8" });
  };
  expect(runOn("A{B} B{A}").status).toBe(0);
  expect(runOn("A(B) B(A)")).toMatchObject({ status: 1, stderr: expect.stringContaining("`A` cannot be created") });
});

test("the config's schema is where the docs say", () => {
  const { $schema } = JSON.parse(recipe("di-cycles.config.json"));
  expect(JSON.parse(readFileSync(join(cwd, $schema), "utf8")).properties).toHaveProperty("rules");
});
