import { expect, test } from "vitest";
import * as api from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { layOut } from "../support/lay-out.js";
import { springProject } from "./projects.js";

const { check } = api;

test("an application has no fatal cycle", async () => {
  const { findings, summary } = await check({ cwd: layOut("spring/field-pair"), paths: ["src"] });
  expect(summary.components).toBeGreaterThan(0);
  expect(findings.filter(({ severity }) => severity === "error")).toEqual([]);
});

test("the API is small, and gives what the JSON report gives", { tags: "e2e" }, async () => {
  expect(Object.keys(api).sort()).toEqual(["InputError", "check", "createAnalyzer"]);
  const cwd = springProject("A(B) B(A) C{D} D{C}");
  const report = await check({ cwd });
  expect(report.findings).toHaveLength(2);
  expect(report).toStrictEqual(JSON.parse((await runCli(["check", "--format", "json"], { cwd })).stdout));
});

test.each([
  ["./src", "the options must be an object"],
  [{ path: ["src"] }, "unknown option `path`. Did you mean `paths`?"],
  [{ paths: "src" }, "the option `paths` must be an array of strings"],
  [{ cwd: "/no/such/folder" }, "/no/such/folder: no such file or folder"],
])("check(%j) rejects with an InputError", async (options, message) => {
  await expect(check(options)).rejects.toMatchObject({ name: "InputError", message: expect.stringContaining(message) });
});
