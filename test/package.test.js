// @module-tag e2e
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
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
  expect(stdout).toContain("error fatal-cycle  Mailer cannot be created");
  expect(status).toBe(1);
}, 300_000);
