import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import Ajv from "ajv";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { formatReport } from "../../src/report/formats.js";
import { runCli } from "../support/cli.js";
import { layOut } from "../support/lay-out.js";
import { beans, checkIn, nestApplication, service, springProject, under } from "./projects.js";

const format = (name, report, options) =>
  formatReport(name, report, { failOn: "error", maxWarnings: -1, strict: false, ...options });

const require = createRequire(import.meta.url);
const schemas = join(dirname(require.resolve("@microsoft/jest-sarif")), "schemas");
const validateSarif = new Ajv({ schemaId: "auto" })
  .addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"))
  .compile(JSON.parse(readFileSync(join(schemas, "sarif-2.1.0-rtm.5.json"), "utf8")));

async function sarifRun(report) {
  const log = JSON.parse(await format("sarif", report));
  validateSarif(log);
  expect(validateSarif.errors).toBeNull();
  return log.runs[0];
}

/** The elements of a document, in order. It throws unless the document is well formed. */
function elementsOf(xml) {
  const elements = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => elements.push({ tag: name, ...attributes }));
  parser.write(xml).close();
  return elements;
}

/** Checked from a package inside a repository: an error, a tangle of two cycles, and a file that cannot be parsed. */
function packageReport() {
  const files = {
    "package.json": "{}",
    "src/my beans.ts": beans("C{D,E} D{C} E{C} A(B) B(A)"),
    "src/broken.ts": "class {{",
  };
  return checkIn(join(layOut({ ".git/HEAD": "", ...under("packages/api", files) }), "packages/api"));
}
const FILE = "packages/api/src/my beans.ts";

test("SARIF passes the schema, with a code flow for each cycle", async () => {
  const report = await packageReport();
  const { results, tool, invocations } = await sarifRun(report);
  expect(results.map(({ level, ruleIndex }) => [level, tool.driver.rules[ruleIndex].id])).toEqual([
    ["error", "fatal-cycle"],
    ["note", "resolvable-cycle"],
  ]);
  const { line, column, endColumn } = report.findings[0];
  expect(endColumn).toBeGreaterThan(column);
  expect(results[0].locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: "packages/api/src/my%20beans.ts" },
    region: { startLine: line, startColumn: column, endLine: line, endColumn },
  });
  expect(results[0].partialFingerprints["diCycles/v1"]).toBe(report.findings[0].fingerprint);
  expect(
    results[1].codeFlows.map(({ threadFlows }) =>
      threadFlows[0].locations.map(({ location }) => location.message.text),
    ),
  ).toEqual([
    ["C → D: field d", "D → C: field c"],
    ["C → E: field e", "E → C: field c"],
  ]);
  expect(invocations[0].toolExecutionNotifications[0].message.text).toContain("syntax error");
  expect(validateSarif({ version: "2.1.0", runs: [{ tool, results: [{ level: "info" }] }] })).toBe(false);
});

test("GitHub gets one command for each, errors first", async () => {
  const report = await packageReport();
  const lines = (await format("github", report)).trimEnd().split("\n");
  const { line, column, endColumn, message } = report.findings[0];
  expect(lines[0]).toContain(
    `::error file=${FILE},line=${line},col=${column},endLine=${line},endColumn=${endColumn},title=di-cycles fatal-cycle::${message}%0AA → B`,
  );
  expect(lines.map((each) => each.split(" ")[0])).toEqual(["::error", "::notice", "::notice"]);
  expect(await format("github", report, { strict: true, quiet: true })).toMatch(
    /^::error .*\n::error file=packages\/api\/src\/broken.ts.*\n$/,
  );
});

test("GitHub gets no columns for a range of several lines, and advice that is not proved is no fix", async () => {
  const report = await packageReport();
  const noFix = { reason: "no-safe-edit", text: "No edit was found." };
  Object.assign(report.findings[0], { line: 2, endLine: 4, fix: undefined, noFix, advice: { text: "split it" } });
  const [command] = (await format("github", report)).split("\n");
  expect(command).toContain(",line=2,endLine=4,title=");
  expect(command).toContain("%0ASuggestion: split it.");
  expect(command).not.toContain("Fix");
});

test("GitLab gets its fields, and a fingerprint of its own for each namesake", async () => {
  const report = await packageReport();
  const { message, fingerprint, line } = report.findings[0];
  expect(JSON.parse(await format("gitlab", report))[0]).toEqual({
    description: message,
    check_name: "fatal-cycle",
    fingerprint,
    severity: "critical",
    location: { path: FILE, lines: { begin: line } },
  });
  const twins = await checkIn(springProject("A(B) B(A)", { "src/copy.ts": beans("A(B) B(A)") }));
  expect(new Set(JSON.parse(await format("gitlab", twins)).map((issue) => issue.fingerprint)).size).toBe(2);
});

test.each([
  [{}, 1],
  [{ failOn: "info" }, 2],
  [{ strict: true }, 2],
])("JUnit fails the cases that fail the run under %j", async (options, failures) => {
  const elements = elementsOf(await format("junit", await packageReport(), options));
  expect(elements[1]).toMatchObject({ tag: "testsuite", tests: "3", failures: String(failures) });
  expect(elements[2]).toMatchObject({ tag: "testcase", file: FILE });
  expect(elements.filter(({ tag }) => tag === "failure")).toHaveLength(failures);
});

test("a ring of files is named from the repository's root", async () => {
  const files = nestApplication(
    { A: "./a.js", B: "./b.js" },
    { "src/a.ts": service("A", "B"), "src/b.ts": service("B", "A") },
  );
  const { results } = await sarifRun(await checkIn(join(layOut({ ".git/HEAD": "", ...under("api", files) }), "api")));
  expect(results[0].codeFlows[0].threadFlows[0].locations[0].location.message.text).toBe("api/src/a.ts → api/src/b.ts");
});

test("a clean project gives documents that are valid and empty", async () => {
  const report = await checkIn(springProject("A"));
  expect((await sarifRun(report)).results).toEqual([]);
  expect([await format("gitlab", report), await format("github", report)]).toEqual(["[]\n", ""]);
  expect(elementsOf(await format("junit", report))[1]).toMatchObject({ tests: "1", failures: "0" });
});

describe("names and messages stay text", () => {
  const NAME = '<b a="1">&]]>%0A\r\n::error::x\u001b[2J\u0000\uffff\ud800 [see](1) {0}';

  async function oddReport() {
    const report = await checkIn(springProject("A(B) B(A)"));
    Object.assign(report.findings[0], { message: NAME, explanation: NAME, file: "src/a,b:c#d%e&f.ts" });
    report.findings[0].path[0].from = NAME;
    return report;
  }

  test("in GitHub's commands", async () => {
    const output = await format("github", await oddReport());
    expect(output.trimEnd()).not.toMatch(/\p{Cc}/u);
    expect(output).toContain("::error file=src/a%2Cb%3Ac#d%25e&f.ts,line=");
    expect(output).toContain("]]>%250A\\u000d\\u000a::error::x");
  });

  test("in XML", async () => {
    const elements = elementsOf(await format("junit", await oddReport()));
    expect(elements.map(({ tag }) => tag)).toEqual(["testsuites", "testsuite", "testcase", "failure", "system-out"]);
    expect(elements[3].message).toContain('<b a="1">&]]>%0A\\u000d');
  });

  test("in SARIF", async () => {
    const [result] = (await sarifRun(await oddReport())).results;
    expect(result.message.text).toContain("\\[see\\](1) {{0}}");
    expect(result.locations[0].physicalLocation.artifactLocation.uri).toBe("src/a%2Cb%3Ac%23d%25e%26f.ts");
  });

  test("in GitLab's JSON", async () => {
    const [{ description }] = JSON.parse(await format("gitlab", await oddReport()));
    expect(description).toContain('<b a="1">&]]>%0A\\u000d');
  });
});

test("--output writes the format to the file, and keeps the text on the terminal", { tags: "e2e" }, async () => {
  const cwd = springProject("A(B) B(A)");
  const run = (output) => runCli(["check", "--format", "gitlab", "--output", output], { cwd });
  expect(await run("reports/quality.json")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^error fatal-cycle/),
  });
  expect(JSON.parse(readFileSync(join(cwd, "reports/quality.json"), "utf8"))).toHaveLength(1);
  expect(await run("src")).toMatchObject({ status: 2, stderr: "di-cycles: src: cannot be written: it is a folder\n" });
});
