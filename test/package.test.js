// @module-tag e2e
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "./support/cli.js";
import { writeFiles } from "./support/files.js";
import { installPackage } from "./support/install.js";
import { layOut } from "./support/lay-out.js";

test("installed from its tarball, `npx di-cycles check ./src` finds a constructor cycle", () => {
  const cwd = layOut("spring/no-config-constructor-pair");
  installPackage(cwd);
  const { status, stdout } = spawnSync("npx", ["--no", "di-cycles", "check", "./src"], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, FORCE_COLOR: "0" },
  });
  expect(stdout).toContain("error fatal-cycle  `Mailer` cannot be created");
  expect(status).toBe(1);
}, 300_000);

test("a run in which nothing changed loads no parser", async () => {
  const cwd = layOut("spring/no-config-constructor-pair");
  // Outside a repository the report would rest on the temporary folder's listing, which other tests change.
  writeFiles(cwd, { ".git/HEAD": "" });
  const outside = layOut({
    "list-modules.cjs": 'process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));',
  });
  const env = {
    DI_CYCLES_CACHE: join(outside, "cache"),
    NODE_OPTIONS: `--require ${JSON.stringify(join(outside, "list-modules.cjs"))}`,
  };
  const loadsParser = async () => {
    const { status, stderr } = await runCli(["check"], { cwd, env });
    expect(status).toBe(1);
    return /node_modules.@?ts-morph/.test(stderr);
  };
  expect([await loadsParser(), await loadsParser()]).toEqual([true, false]);
  writeFiles(cwd, { "src/new.ts": "export {};" });
  expect(await loadsParser()).toBe(true);
});
