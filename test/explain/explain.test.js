import { describe, expect, test } from "vitest";
import { Catalogue } from "../../src/explain/catalogue.js";
import { cycleReplays } from "../../src/explain/cycle-replays.js";
import { explain } from "../../src/explain/explain.js";
import { formatExplanation } from "../../src/report/explain/text.js";
import { runCli } from "../support/cli.js";
import { layOut } from "../support/lay-out.js";
import { application, readScenario, scenarioNames } from "../support/scenarios.js";
import { analysed, explained, ringOfTokens, twoModules } from "./in-process.js";
import { shop } from "./shop.js";

const outline = ({ steps }) => steps.map(({ kind, from, to }) => [kind, from, to].filter(Boolean).join(" "));
const movesOf = ({ steps }, name) =>
  steps.flatMap(({ moves = [] }) =>
    moves.filter((move) => move.component === name).map((move) => `${move.action} ${move.cache}`),
  );

describe("a replay", () => {
  test("tells who asks, who takes the early reference, the wrapping and the step that fails", () => {
    const [replay] = explained(shop, "Billing").replays;
    expect(outline(replay)).toEqual([
      "ask Billing",
      "construct Billing",
      "expose Billing",
      "fold Billing",
      "ask Billing Mailer",
      "construct Mailer",
      "expose Mailer",
      "ask Mailer Orders",
      "construct Orders",
      "expose Orders",
      "early-reference Orders Billing",
      "finish Orders",
      "finish Mailer",
      "wrap Billing",
      "raw-injection Billing",
    ]);
    expect(replay.steps[3].folded).toEqual(["Clock"]);
    expect(replay.steps.at(-1)).toMatchObject({ outcome: "fails", file: "src/orders/orders.ts", line: 6 });
  });

  test("moves a component through the three caches, and wraps it once", () => {
    const [replay] = explained("spring/transactional-pair", "Orders").replays;
    expect(replay.caches.map(({ name }) => name)).toEqual([
      "singletonFactories",
      "earlySingletonObjects",
      "singletonObjects",
    ]);
    expect(movesOf(replay, "Orders")).toEqual([
      "enters factories",
      "leaves factories",
      "enters early",
      "leaves early",
      "enters finished",
    ]);
    expect(replay.steps.find(({ kind }) => kind === "early-reference").text).toContain(
      "`@Transactional` wraps `Orders` now",
    );
    expect(replay.steps.at(-2).text).toContain("keeps the proxy");
  });

  test("uses the container's own caches, and says why nobody waits", () => {
    const [replay] = explained("nestjs/forward-ref-on-unrelated-parameter", "Billing").replays;
    expect(replay.caches.map(({ name }) => name)).toEqual(["placeholders", "resolved instances"]);
    expect(movesOf(replay, "Orders")).toEqual(["enters early", "leaves early", "enters finished"]);
    expect(replay.steps.find(({ kind }) => kind === "placeholder").text).toContain(
      "since `Orders` holds a `forwardRef`",
    );
  });

  test("unfolds on request", () => {
    const [replay] = explained(shop, "Billing", true).replays;
    expect(outline(replay)).toContain("finish Clock");
    expect(outline(replay)).not.toContain("fold Billing");
  });

  test("follows a bystander to the cycle that stops it", () => {
    const { summary, replays, findings } = explained(shop, "Storefront");
    expect(summary).toContain("`Storefront` cannot be created, because it waits for `Catalog`");
    expect(outline(replays[0]).at(-1)).toBe("failure Pricing Catalog");
    expect(findings.map(({ rule }) => rule)).toEqual(["fatal-cycle"]);
  });

  test("says that a component is on no cycle, and that others fail", () => {
    expect(explained(shop, "Clock").summary).toBe("`Clock` is on no cycle. The application has 2 errors elsewhere.");
  });

  test("shows today's order and the one that fails", () => {
    const { replays } = explained("spring/mixed-pair-field-first", "Orders");
    expect(replays.map((replay) => [replay.kind, outline(replay).at(-1)])).toEqual([
      ["creation", "finish Billing"],
      ["other-order", "failure Billing Orders"],
    ]);
  });

  test.each([
    ["midway/v3-init-safe-in-one-order", "other-order", "early-use"],
    ["nestjs/pair-forward-ref-in-file-that-runs-first", "loading", "undefined-token"],
  ])("ends the other order of %s at its fault, and not today's order", (scenario, kind, fault) => {
    const [today, other] = explained(scenario, "Orders").replays;
    expect(today.steps.filter(({ outcome }) => outcome === "fails")).toEqual([]);
    expect([other.kind, other.steps.at(-1)]).toMatchObject([kind, { kind: fault, outcome: "fails" }]);
  });

  test("shows the files as they load, and then the injection that has no token", () => {
    const [loading, creation] = explained("nestjs/pair-no-forward-ref", "Billing").replays;
    expect(outline(loading)).toEqual([
      "load src/main.ts",
      "load src/main.ts src/app.module.ts",
      "load src/app.module.ts src/orders.ts",
      "load src/orders.ts src/billing.ts",
      "still-loading src/billing.ts src/orders.ts",
      "undefined-token src/billing.ts",
    ]);
    expect(outline(creation).at(-1)).toBe("undefined-token Billing Orders");
  });

  test.each([
    ["nestjs/extends-class-that-is-not-loaded", "BulkMailer"],
    ["nestjs/module-pair-no-forward-ref", "OrdersModule"],
  ])("has no creation where %s never gets that far", (scenario, name) => {
    expect(explained(scenario, name).replays.map(({ kind }) => kind)).toEqual(["loading"]);
  });

  test("keeps a long ring within the terminal's width", () => {
    const tokens = Array.from({ length: 1000 }, (_, index) => `T${index}`);
    const document = explained(ringOfTokens(tokens), "T0");
    expect(document.replays[0].steps).toHaveLength(1001);
    expect(
      formatExplanation(document, false)
        .split("\n")
        .filter((line) => line.length > 120),
    ).toEqual([]);
  });
});

test.each(scenarioNames())("the replays of %s agree with its findings", { tags: "slow" }, (name) => {
  const { files, path, components } = readScenario(name);
  if (components === 0) return expect(() => analysed(files, path)).toThrow("no components");
  const analysis = analysed(files, path);
  for (const finding of analysis.findings.filter(({ severity }) => severity === "error")) {
    const [{ replays }] = cycleReplays(finding);
    expect(replays.at(-1)?.steps.at(-1).outcome, finding.rule).toBe("fails");
  }
  const isSound = analysis.findings.every(({ severity }) => severity === "info");
  const names = new Catalogue(analysis).entries.map(({ component }) => component.name);
  for (const [index, each] of names.entries()) {
    const number = names.slice(0, index + 1).filter((other) => other === each).length;
    const { replays, findings } = explain(analysis, `${each}@${number}`);
    const steps = replays.flatMap((replay) => replay.steps);
    const fails = steps.some(({ outcome }) => outcome === "fails");
    if (isSound || findings[0]?.severity === "error") expect(fails, each).toBe(!isSound);
    expect(steps.filter(({ text }) => /`undefined` (?:asks|is still)|for `undefined`|\[object/.test(text))).toEqual([]);
  }
});

describe("a name", () => {
  const choicesFor = (analysis, name) => {
    try {
      return explain(analysis, name);
    } catch (error) {
      return error.choices.map((choice) => choice.name);
    }
  };

  test("may be a token", () => {
    expect(explained(twoModules, "PEOPLE")).toMatchObject({ name: "Users", component: { token: "PEOPLE" } });
  });

  test.each(["Store", "Users"])("%s is shared, and each choice picks another component", (name) => {
    const analysis = analysed(twoModules);
    const picked = choicesFor(analysis, name).map((choice) => explain(analysis, choice).component);
    expect(new Set(picked).size).toBe(2);
  });

  test("may be one that only a fault in loading knows", () => {
    const { files } = application("nestjs", {
      "src/app.module.ts": `import { Module } from "@nestjs/common";\nimport "./base.js";\n@Module({}) export class AppModule {}`,
      "src/base.ts": `import "./child.js";\nexport class Base {}`,
      "src/child.ts": `import { Base } from "./base.js";\nexport class Child extends Base {}`,
    });
    const { component, replays } = explained(files, "Base");
    expect(component).toBeUndefined();
    expect(replays[0].steps.at(-1)).toMatchObject({ outcome: "fails", file: "src/child.ts" });
  });
});

describe("the command", { tags: "e2e" }, () => {
  test("prints text for the current folder, with status 0 whatever the verdict", async () => {
    const { status, stdout, stderr } = await runCli(["explain", "Billing"], { cwd: layOut(shop) });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toContain("Billing leaves [singletonFactories], enters [earlySingletonObjects]");
    expect(stdout).toMatch(/15 +│ ✖ /);
  });

  test("prints JSON for --project", async () => {
    const { stdout } = await runCli(["explain", "Pricing", "--project", layOut(shop), "--format", "json"]);
    expect(JSON.parse(stdout)).toMatchObject({
      schemaVersion: 1,
      name: "Pricing",
      findings: [{ rule: "fatal-cycle" }],
    });
  });

  test.each([
    ["Ordres", /^di-cycles: no component is called `Ordres`. Did you mean `Orders`\?\n$/],
    ["Store", /2 components are called `Store`.*\n {2}Store@\w+Module .*\n {2}Store@\w+Module .*\n$/],
  ])("refuses %s on stderr", async (name, message) => {
    const result = await runCli(["explain", name], { cwd: layOut(twoModules) });
    expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  });
});

test("the text keeps control characters out of the terminal", () => {
  const text = formatExplanation(explained(ringOfTokens(["A", "\u001b[2J\nB"]), "A"), false);
  expect(text).toContain("\\u001b[2J\\u000aB");
  expect(text).not.toContain("\u001b");
});
