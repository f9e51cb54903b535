// @module-tag e2e
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished } from "vitest";
import { formatGraph } from "../../src/report/graph/format.js";
import { runCli } from "../support/cli.js";
import { layOut } from "../support/lay-out.js";
import { browserTest as test } from "./chromium.js";
import { analysed, HOSTILE_NAMES, ringOfTokens, twoModules } from "./in-process.js";
import { shop } from "./shop.js";

/** Opens an application's page. The test then fails on any error, dialog or request that the page causes. */
async function open(page, source, flags = []) {
  const cwd = layOut(source);
  expect(await runCli(["graph", "src", "--output", "graph.html", ...flags], { cwd })).toMatchObject({ status: 0 });
  const url = pathToFileURL(join(cwd, "graph.html")).href;
  const mishaps = [];
  page.on("pageerror", (error) => mishaps.push(error.message));
  page.on("console", (message) => mishaps.push(message.text()));
  page.on("dialog", (dialog) => mishaps.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url().startsWith(url) || mishaps.push(request.url()));
  onTestFinished(() => expect(mishaps).toEqual([]));
  await page.goto(url);
}

const texts = (page, selector) => page.locator(selector).allTextContents();
const shelf = (page, name) => texts(page, `.state section[aria-label="${name}"] li`);
const shows = (page, title) => page.locator("main h2", { hasText: title }).waitFor();

describe("the page", () => {
  test("opens on the worst finding, and steps through it by keyboard with the caches beside it", async ({ page }) => {
    await open(page, shop);
    await shows(page, "Orders gets Billing before @Async has wrapped it");
    expect(await texts(page, "main h2 code")).toEqual(["Orders", "Billing", "@Async"]);
    expect((await texts(page, ".node .name")).sort()).toEqual(["Billing", "Mailer", "Orders"]);
    expect(await texts(page, ".steps .fails[aria-current=true] .number")).toEqual(["15"]);
    expect(await shelf(page, "earlySingletonObjects")).toEqual(["Billing"]);
    expect(await shelf(page, "singletonObjects")).toEqual(["Orders", "Mailer"]);
    for (const key of ["Home", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"]) await page.keyboard.press(key);
    expect(await texts(page, ".counter")).toEqual(["Step 3 of 15"]);
    expect(await shelf(page, "singletonFactories")).toEqual(["Billing"]);
    expect(await shelf(page, "singletonObjects")).toEqual([]);
    await page.getByText("Mailer asks for Orders").click();
    expect(await shelf(page, "Under way")).toEqual(["Billing", "Mailer", "Orders"]);
    expect(await texts(page, ".edge.current title")).toEqual(["field\nsrc/mail/mailer.ts:6:3"]);
    await page.locator("nav a").first().focus();
    await page.keyboard.press("ArrowDown");
    await shows(page, "Catalog cannot be created");
    await page.goBack();
    await shows(page, "Orders gets Billing");
  });

  test("shows a tangle in layers, with its cut marked", async ({ page }) => {
    await open(page, shop);
    await page.getByRole("link", { name: "3 components, 1 cut" }).click();
    await shows(page, "A tangle of 3 components");
    const [cut] = await texts(page, '[aria-label="Cuts"] span');
    const [, from, to] = /^1\. (\w+) → (\w+)$/.exec(cut);
    const heightOf = async (name) => (await page.locator(".node", { hasText: name }).boundingBox()).y;
    expect(await heightOf(to)).toBeLessThan(await heightOf(from));
    expect(await texts(page, ".edge.error text")).toEqual(["1"]);
    expect(await page.locator(".edge.plain").count()).toBe(2);
  });

  test("searches by keyboard, walks the graph, zooms, and has two themes", async ({ page }) => {
    await open(page, shop);
    await page.keyboard.type("/sto");
    expect(await texts(page, "[role=option] span")).toEqual(expect.arrayContaining(["Stock", "Storefront"]));
    for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
    await shows(page, "Storefront");
    expect(await texts(page, '[aria-label="Needs"] span')).toEqual(["Users", "Catalog"]);
    await page.locator(".node", { hasText: "Users" }).press("Enter");
    await shows(page, "Users");
    const width = async () => (await page.locator(".layers").boundingBox()).width;
    const fitted = await width();
    await page.keyboard.press("+");
    expect(await width()).toBeGreaterThan(fitted * 1.3);

    const background = () => page.locator("body").evaluate((body) => globalThis.getComputedStyle(body).backgroundColor);
    expect(await background()).toBe("rgb(255, 255, 255)");
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await background()).toBe("rgb(20, 23, 28)");
    await page.getByRole("button", { name: "Switch between light and dark" }).click();
    expect(await background()).toBe("rgb(255, 255, 255)");
  });

  test("replays the loading of files", async ({ page }) => {
    await open(page, "nestjs/pair-no-forward-ref");
    expect(await shelf(page, "Files still loading")).toEqual(["main.ts", "app.module.ts", "orders.ts", "billing.ts"]);
    await page.getByRole("button", { name: "What NestJS does" }).click();
    expect(await shelf(page, "Under way")).toEqual(["Orders", "Billing"]);
  });

  test("opens on the graph at the level asked for, where there is no finding", async ({ page }) => {
    const files = {
      ...twoModules,
      "src/app.module.ts": twoModules["src/app.module.ts"].replace("forwardRef(() => Users)", "Users"),
    };
    await open(page, files, ["--level", "module"]);
    await shows(page, "All modules");
    expect((await texts(page, ".node .name")).sort()).toEqual(["AppModule", "UsersModule"]);
  });

  test("draws some of a hub's neighbours, and lists them all", async ({ page }) => {
    const users = Array.from(
      { length: 30 },
      (_, index) => `@Component() class User${index} { constructor(hub: Hub) {} }`,
    );
    await open(page, { "src/beans.ts": ["@Component() class Hub {}", ...users].join("\n") });
    await page.keyboard.type("/hub\n");
    await page.getByText("The diagram shows 12 of its 30 edges").waitFor();
    expect([await page.locator(".node").count(), await page.locator(".details a").count()]).toEqual([13, 30]);
  });

  test("keeps hostile names as text", async ({ page }) => {
    await open(page, ringOfTokens(HOSTILE_NAMES));
    expect((await texts(page, ".node .name")).sort()).toEqual(HOSTILE_NAMES.toSorted());
    const steps = (await texts(page, ".steps .words")).join("\n");
    expect(HOSTILE_NAMES.filter((name) => !steps.includes(name))).toEqual([]);
    await page.getByRole("combobox", { name: "Search" }).fill("<img");
    await page.getByRole("option").click();
    await shows(page, HOSTILE_NAMES[1]);
    expect([await page.locator("img").count(), await page.locator("script").count()]).toEqual([0, 2]);
  });

  test("draws 700 components as a map whose names do not overlap", async ({ page }) => {
    await open(page, ringOfTokens(Array.from({ length: 700 }, (_, index) => `Service${index}`)));
    await page.getByRole("link", { name: "All components" }).click();
    await shows(page, "All components");
    expect(await page.locator(".map .node").count()).toBe(700);
    const boxes = await page
      .locator(".map-labels text")
      .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
    const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    expect(boxes.length).toBeGreaterThan(20);
    expect(boxes.filter((a) => boxes.some((b) => overlap(a, b)))).toEqual([]);
  });
});

describe("Mermaid", () => {
  /** The lines of each label, as Mermaid has drawn them. */
  async function rendered(page, source, options) {
    const { text } = await formatGraph(analysed(source), "mermaid", { level: "component", ...options });
    await page.addScriptTag({ path: createRequire(import.meta.url).resolve("@mermaid-js/tiny/dist/mermaid.tiny.js") });
    await page.evaluate(async (diagram) => {
      globalThis.document.body.innerHTML = (await globalThis.mermaid.render("graph", diagram)).svg;
    }, text);
    const lines = async (selector) =>
      (await page.locator(selector).allInnerTexts()).map((each) => each.trim().split("\n"));
    return { nodes: await lines("span.nodeLabel"), edges: await lines("span.edgeLabel") };
  }

  test("draws each edge's kind and verdict", async ({ page }) => {
    const { nodes, edges } = await rendered(page, shop);
    expect([nodes.length, edges.length]).toEqual([11, 13]);
    expect(edges).toContainEqual(["constructor, @Lazy", "resolvable-cycle"]);
  });

  test("draws hostile names as they are", async ({ page }) => {
    const { nodes, edges } = await rendered(page, ringOfTokens(HOSTILE_NAMES));
    expect(nodes.map(([name]) => name.replaceAll("\u2060", "")).sort()).toEqual(HOSTILE_NAMES.toSorted());
    expect(edges).toHaveLength(HOSTILE_NAMES.length);
  });

  test("draws an empty graph", async ({ page }) => {
    expect(await rendered(page, twoModules, { cyclesOnly: true })).toEqual({ nodes: [], edges: [] });
  });
});
