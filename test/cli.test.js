// @module-tag e2e
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { CLI, runCli } from "./support/cli.js";
import { layOut } from "./support/lay-out.js";

const RING = {
  "src/di.ts": "export const Service = (): any => () => {}, Lazy = Service;\n",
  "src/billing.ts": `import { Service } from "./di";
import { Orders } from "./orders";

@Service()
export class Billing {
  constructor(private orders: Orders) {}
  charge() {
    return this.orders.total();
  }
}
`,
  "src/orders.ts": `import { Billing } from "./billing";
import { Service } from "./di";

@Service()
export class Orders {
  constructor(private billing: Billing) {
    billing.charge();
  }
}
`,
};

describe("the report", () => {
  test("draws the cycle, says what happens and names the way out, in a bare folder", async () => {
    const { status, stdout, stderr } = await runCli(["check", "./src"], { cwd: layOut(RING) });
    expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
    expect(stdout).toContain(`error fatal-cycle  \`Billing\` cannot be created: two constructors wait for each other

  ┌─▶ Billing  constructor(orders)   src/billing.ts:6:15
  └── Orders   constructor(billing)  src/orders.ts:6:15
`);
    expect(stdout).toMatch(/^ {2}(Fix|Suggestion): .*`Billing/m);
    expect(stdout).toMatch(
      /1 error, 0 warnings, 0 resolvable cycles in 2 components \(2 injections, 0 not resolved\)\n$/,
    );
  });

  test("says what to extract where the container has no @Lazy", async () => {
    const cwd = layOut({ ...RING, "src/di.ts": "export const Service = (): any => () => {};\n" });
    expect((await runCli(["check"], { cwd })).stdout).toContain(
      "Suggestion: `Billing` uses only `total` of `Orders`. Move this member to a third bean",
    );
  });

  test("as JSON has the promised fields", async () => {
    const { stdout } = await runCli(["check", "./src", "--format", "json"], { cwd: layOut(RING) });
    expect(JSON.parse(stdout)).toMatchObject({
      schemaVersion: 1,
      summary: { files: 3, components: 2, injections: 2, unresolved: 0, errors: 1, warnings: 0 },
      findings: [
        {
          rule: "fatal-cycle",
          severity: "error",
          container: "spring",
          reason: "constructor",
          components: ["Billing", "Orders"],
          path: [
            { from: "Billing", to: "Orders", via: "constructor", file: "src/billing.ts", line: 6, column: 15 },
            { from: "Orders", to: "Billing", via: "constructor", file: "src/orders.ts", line: 6, column: 15 },
          ],
          fingerprint: expect.stringMatching(/^\w{16}$/),
        },
      ],
      unresolved: [],
    });
  });

  test("is brief about a resolvable cycle unless it is verbose, and fails on one only when asked", async () => {
    const cwd = layOut("spring/field-pair");
    const brief = await runCli(["check"], { cwd });
    const whole = await runCli(["check", "--verbose", "--fail-on", "info"], { cwd });
    expect([brief.status, whole.status]).toEqual([0, 1]);
    expect(brief.stdout).toContain("saved by an early reference");
    expect(brief.stdout).not.toContain("┌─▶");
    expect(whole.stdout).toContain("┌─▶");
  });

  test("has colour only when asked", async () => {
    const cwd = layOut(RING);
    expect((await runCli(["check"], { cwd, env: { FORCE_COLOR: "1" } })).stdout).toContain("\u001b[31m");
    expect((await runCli(["check"], { cwd, env: { FORCE_COLOR: undefined, NO_COLOR: "1" } })).stdout).not.toContain(
      "\u001b",
    );
  });

  test("names a file with a syntax error, and checks the rest", async () => {
    const { status, stdout } = await runCli(["check"], { cwd: layOut({ ...RING, "src/broken.ts": "\nclass {{" }) });
    expect(status).toBe(1);
    expect(stdout).toMatch(/notice src\/broken\.ts:2:\d+ {2}syntax error/);
  });

  test("lets no control character reach the terminal", async () => {
    const cwd = layOut({
      "src/a\u001b[2J.ts":
        '@Service()\nclass A {\n  constructor(@Inject("\\x1b]0;\\x9b") b: B, a: A) {} // \u0007\n}\n',
    });
    for (const flags of [["--verbose"], ["--format", "json"]]) {
      const { stdout } = await runCli(["check", ...flags], { cwd });
      expect(stdout).toContain("\\u001b");
      expect(stdout).not.toMatch(/[^\P{Cc}\n]/u);
    }
  });

  test("ends quietly when its reader has gone", () => {
    const { stderr, stdout } = spawnSync("sh", ["-c", '"$0" "$1" check | true', process.execPath, CLI], {
      cwd: layOut(RING),
      encoding: "utf8",
    });
    expect({ stdout, stderr }).toEqual({ stdout: "", stderr: "" });
  });
});

describe("status 2, with one message", () => {
  test.each([
    ["a missing path", RING, ["nowhere"], /nowhere: no such file or folder/],
    ["an unknown flag", RING, ["--colour"], /unknown option '--colour'/],
    ["an unknown format", RING, ["--format", "xml"], /'xml' is invalid/],
    ["a missing entry point", RING, ["--entry", "main.ts"], /entry point main\.ts: no such file/],
    [
      "a config that is no JSON",
      { ...RING, "di-cycles.config.json": "{\n  container }" },
      [],
      /di-cycles\.config\.json:2:3: not valid JSON/,
    ],
    [
      "an unknown container",
      { ...RING, "di-cycles.config.json": '{ "container": "guice" }' },
      [],
      /di-cycles\.config\.json.*container.*guice/,
    ],
    ["a folder with no source", { "README.md": "" }, [], /no components found in \.: it holds no TypeScript source/],
    ["a folder with no components", { "a.ts": "export class A {}" }, [], /no known container is imported/],
    [
      "a container that is not modelled",
      { "a.ts": 'import { Injectable } from "@tsed/di";\n@Injectable() class A { constructor(a: A) {} }' },
      [],
      /Ts\.ED, which is not modelled/,
    ],
  ])("%s", async (_, files, args, message) => {
    const { status, stdout, stderr } = await runCli(["check", ...args], { cwd: layOut(files) });
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toMatch(message);
    expect(stderr.trimEnd().split("\n")).toHaveLength(1);
  });

  test("but not for an empty folder with --allow-empty", async () => {
    const { status, stdout } = await runCli(["check", "--allow-empty"], { cwd: layOut({ "a.ts": "" }) });
    expect(status).toBe(0);
    expect(stdout).toContain("in 0 components");
  });
});
