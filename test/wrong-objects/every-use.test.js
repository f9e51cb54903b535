// The four rules on wrong objects work wherever a rule does.
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { describe, expect, test } from "vitest";
import { ProjectAnalyzer } from "../../src/analyzer/analyzer.js";
import plugin from "../../src/eslint/index.js";
import { drawGraph } from "../../src/explain/graph/draw.js";
import { formatReport, FORMATS } from "../../src/report/formats.js";
import { checkIn, config } from "../adoption/projects.js";
import { analysed, explained, pageOf } from "../explain/in-process.js";
import { checkFiles, verdicts } from "../support/check.js";
import { writeFiles } from "../support/files.js";
import { layOut } from "../support/lay-out.js";
import { readScenario } from "../support/scenarios.js";

describe.each([
  ["duplicate-provider", "nestjs/instance-use-class-for-alias", "Flags"],
  ["scope-mismatch", "nestjs/scope-strategy-two-steps-away", "LocalStrategy"],
  ["injection-context", "angular/interceptor-injects-in-error-callback", "reportFailures"],
  ["uninjected-parameter", "nestjs/provider-without-injectable", "Loans"],
])("%s", (rule, scenario, name) => {
  const { files } = readScenario(scenario);

  test("takes its severity from the config", async () => {
    const under = async (level) => verdicts(await checkFiles({ ...files, ...config({ rules: { [rule]: level } }) }));
    expect([await under("error"), await under("off")]).toEqual([[`error ${rule}`], []]);
  });

  test("is hidden by a comment", async () => {
    const [{ file, line }] = (await checkFiles(files)).findings;
    const text = files[file].split("\n").toSpliced(line - 1, 0, `// di-cycles-ignore ${rule} -- meant`);
    const { findings, summary, reminders } = await checkFiles({ ...files, [file]: text.join("\n") });
    expect([findings, summary.suppressed, reminders]).toEqual([[], 1, []]);
  });

  test("stays in the baseline when its lines move", async () => {
    const cwd = layOut(files);
    const [{ file }] = (await checkIn(cwd)).findings;
    new ProjectAnalyzer({ cwd, cache: false }).updateBaseline();
    writeFiles(cwd, { [file]: `\n\n${files[file]}` });
    const { findings, summary, reminders } = await checkIn(cwd);
    expect([findings, summary.baselined, reminders]).toEqual([[], 1, []]);
  });

  test("is named by every format", async () => {
    const report = await checkFiles(files);
    for (const format of FORMATS) expect(await formatReport(format, report, { color: false })).toContain(rule);
  });

  test("is marked by ESLint", async () => {
    const overrideConfig = [
      { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser } },
      plugin.configs.recommended,
    ];
    const results = await new ESLint({ cwd: layOut(files), overrideConfigFile: true, overrideConfig }).lintFiles("src");
    const rules = results.flatMap(({ messages }) => messages.map(({ ruleId }) => ruleId));
    expect([...new Set(rules)]).toEqual([`di-cycles/${rule}-warning`]);
  });

  test("is explained, and is played on the graph page up to the harm", () => {
    const scenes = pageOf(files).findings[0].cycles.flatMap((cycle) => cycle.scenes);
    expect(
      scenes.some(({ steps, nodes }) => nodes.length > 0 && steps.some(({ outcome }) => outcome === "harms")),
    ).toBe(true);
    const { findings } = explained(files, rule === "duplicate-provider" ? "FLAGS" : name);
    expect(findings.map((each) => [each.rule, each.components[0]])).toEqual([[rule, name]]);
  });
});

describe("the real scope", () => {
  test("is explained with the chain that it spreads along", () => {
    const { component } = explained("nestjs/scope-strategy-two-steps-away", "LocalStrategy");
    expect(component.scope).toBe("request");
    expect(component.scopeReason).toContain("`LocalStrategy` → `Accounts` → `Actor`");
  });

  test.each([
    ["nestjs/scope-cron-needs-transient-ok", { Journal: "prototype", Cleanup: "singleton", Admin: "request" }],
    ["nestjs/scope-controller-guard-needs-request-ok", { TenantGuard: "request", HomeController: "request" }],
    ["tsyringe/scope-transient-in-child-ok", { Visitor: "container", Words: "singleton", Greeter: "prototype" }],
  ])("is drawn for %s", (scenario, scopes) => {
    const { nodes } = drawGraph(analysed(scenario), { level: "component" });
    expect(Object.fromEntries(nodes.map(({ name, scope }) => [name, scope]))).toMatchObject(scopes);
  });
});
