import { readFileSync } from "node:fs";
import { join } from "node:path";
import { instance } from "@viz-js/viz";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { drawGraph } from "../../src/explain/graph/draw.js";
import { formatGraph } from "../../src/report/graph/format.js";
import { runCli } from "../support/cli.js";
import { layOut } from "../support/lay-out.js";
import { analysed, HOSTILE_NAMES, ringOfTokens, twoModules } from "./in-process.js";
import { withoutRate } from "./page-projects.js";
import { shop } from "./shop.js";

function drawn(source, options) {
  const { nodes, edges } = drawGraph(analysed(source), { level: "component", ...options });
  const nameOf = (id) => nodes.find((node) => node.id === id).name;
  return {
    nodes: nodes.map(({ name }) => name).sort(),
    edges: edges.map(({ from, to, via, verdict }) => `${nameOf(from)} ${nameOf(to)} ${via} ${verdict}`).sort(),
  };
}

describe("the graph", () => {
  test("gives each edge its kind and verdict", () => {
    const { nodes, edges } = drawn(shop);
    expect([nodes.length, edges.length]).toEqual([11, 13]);
    expect(edges).toEqual(
      expect.arrayContaining([
        "Billing Clock field no-cycle",
        "Orders Billing field raw-injection",
        "Catalog Pricing constructor fatal-cycle",
        "Stock Suppliers constructor resolvable-cycle",
      ]),
    );
  });

  test.each([
    [{ cyclesOnly: true }, "Billing Catalog Mailer Orders Pricing Stock Suppliers Teams Users"],
    [
      { cyclesOnly: true, depth: 1 },
      "Billing Catalog Clock Mailer Orders Pricing Stock Storefront Suppliers Teams Users",
    ],
    [{ focus: "Teams" }, "Clock Storefront Teams Users"],
    [{ focus: "Teams", depth: 1 }, "Teams Users"],
    [{ focus: "Teams", depth: 0 }, "Teams"],
    [{ focus: "Users", cyclesOnly: true }, "Teams Users"],
    [{ focus: "Clock", cyclesOnly: true }, "Clock"],
    [{ depth: 0 }, "Billing Mailer Orders Stock Storefront Suppliers"],
    [{ level: "module", focus: "Clock", depth: 1 }, "src/billing src/core src/people"],
    [{ level: "module", focus: "src/web", depth: 1 }, "src/people src/stock src/web"],
  ])("keeps what %j asks for", (options, names) => {
    expect(drawn(shop, options).nodes.join(" ")).toBe(names);
  });

  test("joins modules by their imports and their components' injections", () => {
    expect(drawn(twoModules, { level: "module" })).toEqual({
      nodes: ["AppModule", "UsersModule"],
      edges: ["AppModule UsersModule import no-cycle", "AppModule UsersModule injection no-cycle"],
    });
  });

  test("takes a module as the focus of its components", () => {
    expect(drawn(twoModules, { focus: "AppModule", depth: 0 }).nodes).toEqual(["Orders", "Store"]);
  });

  test("draws a token that has no provider, which can be the focus", () => {
    expect(drawn(withoutRate, { focus: "RATE", depth: 1 })).toEqual({
      nodes: ["Orders", "RATE"],
      edges: ["Orders RATE constructor missing-provider"],
    });
  });

  test("does not take a needless deferral for a cycle", () => {
    expect(drawn(twoModules, { cyclesOnly: true })).toEqual({ nodes: [], edges: [] });
  });

  test.each([
    [
      "nestjs/pair-no-forward-ref",
      ["Billing Orders constructor undefined-token", "Orders Billing constructor on-cycle"],
    ],
    [
      "nestjs/module-pair-no-forward-ref",
      ["BillingModule OrdersModule import undefined-token", "OrdersModule BillingModule import on-cycle"],
    ],
  ])("closes the cycle that an undefined token hides in %s", (scenario, edges) => {
    expect(drawn(scenario, { cyclesOnly: true }).edges).toEqual(edges);
  });
});

describe("Graphviz", () => {
  async function laidOut(source, level = "component") {
    const { text } = await formatGraph(analysed(source), "dot", { level });
    const { output, errors } = (await instance()).render(text, { format: "svg" });
    // The WebAssembly build has no fonts, and says so of each character whose width it must guess.
    expect(errors.filter(({ message }) => !message.includes("no value for width"))).toEqual([]);
    const drawn = { nodes: [], edges: [] };
    let [lines, tag] = [];
    const parser = new SaxesParser();
    parser.on("opentag", ({ name, attributes }) => {
      tag = name;
      drawn[`${attributes.class}s`]?.push((lines = []));
    });
    parser.on("closetag", () => (tag = undefined));
    parser.on("text", (line) => tag === "text" && lines.push(line));
    parser.write(output).close();
    return drawn;
  }

  test("draws each edge's kind and verdict", async () => {
    const { nodes, edges } = await laidOut(shop);
    expect([nodes.length, edges.length]).toEqual([11, 13]);
    expect(edges).toContainEqual(["constructor, @Lazy", "resolvable-cycle"]);
  });

  test("draws modules", async () => {
    expect((await laidOut(twoModules, "module")).nodes).toContainEqual(["UsersModule", "3 components"]);
  });

  test("draws hostile names as they are", async () => {
    const { nodes, edges } = await laidOut(ringOfTokens([...HOSTILE_NAMES, "a\nb", "x".repeat(20_000)]));
    expect(nodes.map(([name]) => name).sort()).toEqual([...HOSTILE_NAMES, "a\\u000ab", `${"x".repeat(200)}…`].sort());
    expect(edges).toHaveLength(nodes.length);
  });
});

test("JSON keeps hostile names, and leads from a node to its findings", async () => {
  const { text } = await formatGraph(analysed(ringOfTokens(HOSTILE_NAMES)), "json", { level: "component" });
  const { nodes, findings } = JSON.parse(text);
  expect(nodes.map(({ name }) => name)).toEqual(HOSTILE_NAMES);
  expect(findings[nodes[0].findings[0]].rule).toBe("fatal-cycle");
  expect(nodes[0].isOnCycle).toBe(true);
  expect(nodes[0]).not.toHaveProperty("applications");
});

test("remarks on a diagram that Mermaid will refuse", async () => {
  const ring = ringOfTokens(Array.from({ length: 501 }, (_, index) => `T${index}`));
  const { remarks } = await formatGraph(analysed(ring), "mermaid", { level: "component" });
  expect(remarks).toEqual([expect.stringContaining("more than Mermaid draws")]);
});

describe("the command", { tags: "e2e" }, () => {
  test("prints DOT, or writes the format that the output's extension names", async () => {
    const cwd = layOut(shop);
    expect(await runCli(["graph"], { cwd })).toEqual({
      status: 0,
      stdout: expect.stringMatching(/^digraph/),
      stderr: "",
    });
    expect(await runCli(["graph", "src", "--output", "out/g.mmd"], { cwd })).toEqual({
      status: 0,
      stdout: "",
      stderr: "",
    });
    expect(readFileSync(join(cwd, "out/g.mmd"), "utf8")).toMatch(/^flowchart/);
  });

  test.each([
    [["--depth", "-1"], "whole number"],
    [["--focus", "Biling"], "Did you mean `Billing`?"],
    [["--output", "src"], "src: cannot be written"],
  ])("refuses %j", async (flags, message) => {
    const result = await runCli(["graph", ...flags], { cwd: layOut(shop) });
    expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});
