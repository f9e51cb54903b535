// `--debug` tells how a verdict came about, and a fault of ours tells which file was being read.
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { showDebugEvents } from "../src/cli/debug.js";
import { check } from "../src/index.js";
import { Scope } from "../src/interpreter/values/scope.js";
import { Workspace } from "../src/workspace/workspace.js";
import { runCli } from "./support/cli.js";
import { json } from "./support/files.js";
import { layOut } from "./support/lay-out.js";
import { application } from "./support/scenarios.js";

const { files } = application("nestjs", {
  "package.json": json({ scripts: { build: "nest build" }, dependencies: { "@nestjs/core": "11.2.14" } }),
  "src/app.module.ts": `import { Module } from "@nestjs/common"; import { listOf } from "./list";
    const loop = (name: string) => ({ provide: name, useFactory: () => 1, inject: [name] });
    @Module({ providers: listOf(process.env.A ? loop("a") : loop("a")) }) export class AppModule {}`,
  "src/list.ts": "export function listOf(item: any) { return [item]; }",
  "src/start.ts": `import { NestFactory } from "@nestjs/core"; export const start = (root: any) => NestFactory.create(root);`,
});

async function debugOutput(options) {
  let output = "";
  const stop = showDebugEvents({ write: (text) => (output += text) }, options.cwd);
  const report = await check(options).finally(stop);
  return { report, output: output.replaceAll("\\", "/") };
}

test("a library is not read again along each arm, since none of its faults can be an error", async () => {
  const library = Object.entries(files).filter(([path]) => !/main|start/.test(path));
  const { report, output } = await debugOutput({ cwd: layOut(Object.fromEntries(library)), cache: false });
  expect(report.findings).toMatchObject([{ severity: "warning", assumption: { kind: "condition" } }]);
  expect(output).not.toContain("read again along");
});

test("it names the stages, the entry points and the evidence for the build, and changes no report", async () => {
  const cwd = layOut(files);
  const plain = await check({ cwd });
  // The report is now in the cache.
  const { report, output } = await debugOutput({ cwd });
  expect(report).toEqual(plain);
  expect(output).toMatch(/debug: read 4 files and their imports: \d+ ms\n/);
  expect(output).toContain("entry point src/main.ts is taken: it imports a start-up call");
  expect(output).toContain("entry point src/start.ts is rejected: loading it reaches no start-up call");
  expect(output).toContain('build evidence: the script "build" of package.json; tsconfig.json');
  expect(output).toMatch(/read again along arm 2 at src\/app.module.ts:3:\d+: \d+ ms/);
});

test("it leaves out the analyses of edited copies", async () => {
  const { report, output } = await debugOutput({ cwd: layOut("spring/constructor-pair"), cache: false });
  expect(report.findings[0].fix).toBeDefined();
  expect(output.match(/find the files\n/g)).toHaveLength(1);
});

describe("a fault of ours names", () => {
  function failIn(prototype, method, isDue) {
    const original = prototype[method];
    const spy = vi.spyOn(prototype, method).mockImplementation(function (...args) {
      if (isDue(this, ...args)) throw new TypeError("planted");
      return original.apply(this, args);
    });
    onTestFinished(() => spy.mockRestore());
  }

  test.each([
    ["the file that was being parsed", Workspace, "readText", (_, path) => path.endsWith("list.ts")],
    ["the file whose function was running", Scope, "find", (_, name) => name === "item"],
  ])("%s", async (_, { prototype }, method, isDue) => {
    const cwd = layOut(files);
    failIn(prototype, method, isDue);
    await expect(check({ cwd, cache: false })).rejects.toMatchObject({
      message: `planted, while reading ${join(cwd, "src", "list.ts")}`,
      cause: { message: "planted" },
    });
  });
});

describe("the command", { tags: "e2e" }, () => {
  test.each([["check"], ["check", "--fix-dry-run"], ["explain", "a"], ["graph"], ["untangle"]])(
    "%s writes the same to stdout with --debug",
    async (...args) => {
      const cwd = layOut(files);
      const [plain, { status, stdout, stderr }] = [
        await runCli(args, { cwd }),
        await runCli([...args, "--debug"], { cwd }),
      ];
      expect({ status, stdout }).toEqual({ status: plain.status, stdout: plain.stdout });
      expect(stderr).toContain("is taken");
      expect(plain.stderr).not.toContain("debug");
    },
  );

  test("shows the stack of a fault by the lines of the source", async () => {
    const cwd = layOut({
      ...files,
      "plant.cjs":
        'Array.prototype.flatMap = new Proxy(Array.prototype.flatMap, { apply: (f, list, args) => list[0]?.kind === "declare" ? null.planted : Reflect.apply(f, list, args) });',
    });
    const options = { cwd, env: { NODE_OPTIONS: "--require ./plant.cjs" } };
    expect(await runCli(["check", "--no-cache", "--debug"], options)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/src[\\/].*\.ts:\d+/),
    });
  });
});
