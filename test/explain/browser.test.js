// @module-tag e2e
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished } from "vitest";
import { formatGraph } from "../../src/report/graph/format.js";
import { runCli } from "../support/cli.js";
import { layOut } from "../support/lay-out.js";
import { browserTest as test } from "./chromium.js";
import { analysed, HOSTILE_NAMES, ringOfTokens, twoModules } from "./in-process.js";
import { longTangle, manyTangles, sharedModule, star, withoutRate } from "./page-projects.js";
import { shop } from "./shop.js";

const SERVED = "http://localhost/graph.html";

/** Opens an application's page, by default from `file://`. The test then fails on any error, dialog or request that the page causes. */
async function open(page, source, { flags = [], hash = "", isServed = false } = {}) {
  const cwd = layOut(source);
  expect(await runCli(["graph", "src", "--output", "graph.html", ...flags], { cwd })).toMatchObject({ status: 0 });
  const file = join(cwd, "graph.html");
  const url = isServed ? SERVED : pathToFileURL(file).href;
  if (isServed) await page.route(url, (route) => route.fulfill({ contentType: "text/html", body: readFileSync(file) }));
  const mishaps = [];
  page.on("pageerror", (error) => mishaps.push(error.message));
  page.on("console", (message) => mishaps.push(message.text()));
  page.on("dialog", (dialog) => mishaps.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url().startsWith(url) || mishaps.push(request.url()));
  onTestFinished(() => expect(mishaps).toEqual([]));
  await page.goto(url + hash);
}

const texts = (page, selector) => page.locator(selector).allTextContents();
const shelf = (page, name) => texts(page, `.state section[aria-label="${name}"] li`);
const shows = (page, title) => page.locator("main h2", { hasText: title }).waitFor();
const counts = async (page) => (await page.locator(".counted").allInnerTexts()).map((text) => text.replace("\n", " "));
const box = (page, name) => page.locator(".node", { has: page.locator(".name", { hasText: new RegExp(`^${name}$`) }) });
const currentStep = (page) => page.locator(".steps [aria-current=true]").textContent();
const background = (page) => page.locator("body").evaluate((body) => globalThis.getComputedStyle(body).backgroundColor);
const scrolled = (page) => page.evaluate(() => globalThis.scrollY);
const hasFocus = (page, selector) => page.locator(`${selector}:focus-within`).count().then(Boolean);
const afterResize = (page, size) =>
  page.setViewportSize(size).then(() =>
    page.evaluate(() => {
      const frame = () => new Promise(globalThis.requestAnimationFrame);
      return frame().then(frame);
    }),
  );

/** Whether all of an element can be seen: within the window, and within each ancestor that clips it. */
const isInSight = (locator) =>
  locator.evaluate(
    (element) =>
      new Promise((resolve) =>
        new globalThis.IntersectionObserver(([entry]) => resolve(entry.intersectionRatio > 0.98)).observe(element),
      ),
  );

/** The scale of the diagram, and the point of the drawing that is in the middle. */
const camera = (page) =>
  page.locator(".viewport > svg").evaluate((canvas) => {
    const { a, e, f } = canvas.querySelector(":scope > g").getCTM();
    const middle = [(canvas.clientWidth / 2 - e) / a, (canvas.clientHeight / 2 - f) / a];
    return { scale: a, x: middle[0], y: middle[1] };
  });
const near = ({ scale, x, y }) => ({
  scale: expect.closeTo(scale, 2),
  x: expect.closeTo(x, -0.5),
  y: expect.closeTo(y, -0.5),
});

/** Each box as its name and detail, and each arrow as its label. */
async function drawing(page) {
  const lines = (selector) =>
    page
      .locator(selector)
      .evaluateAll((all) =>
        all.map((each) => [...each.querySelectorAll("text")].map((text) => text.textContent).join(" / ")).sort(),
      );
  return { boxes: await lines(".node"), arrows: await lines(".edge") };
}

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
    await shows(page, /^The tangle of \w+, \w+ and 1 more$/);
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

    expect(await background(page)).toBe("rgb(255, 255, 255)");
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await background(page)).toBe("rgb(20, 23, 28)");
    await page.getByRole("button", { name: "Switch between light and dark" }).click();
    expect(await background(page)).toBe("rgb(255, 255, 255)");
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
    await open(page, files, { flags: ["--level", "module"] });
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
    await page.getByText("The lists have more than the diagram shows").waitFor();
    expect([await page.locator(".node").count(), await page.locator(".details a").count()]).toEqual([8, 30]);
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
    const label = page.locator(".map-labels text").first();
    const name = await label.textContent();
    await label.click();
    await shows(page, new RegExp(`^${name}$`));
  });
});

describe("what the page says", () => {
  test("counts and draws as on a cycle only what is on a cycle", async ({ page }) => {
    await open(page, withoutRate, { hash: "#cycles/component" });
    expect(await counts(page)).toEqual([
      "All components 2",
      "Components on cycles 0",
      "All modules 1",
      "Modules with cycles 0",
    ]);
    expect(await texts(page, "article > header p")).toEqual(["There are no cycles."]);
    expect(await page.locator(".node").count()).toBe(0);
  });

  test("counts a ring of imports among the modules alone", async ({ page }) => {
    await open(page, star);
    expect(await counts(page)).toEqual([
      "All components 0",
      "Components on cycles 0",
      "All modules 5",
      "Modules with cycles 4",
    ]);
  });

  test("lists each parameter once, with what it gets in the application that is picked", async ({ page }) => {
    await open(page, sharedModule);
    await page.keyboard.type("/audit\n");
    await shows(page, "Audit");
    const rows = () => page.locator(".parameter").allInnerTexts();
    expect(await texts(page, ".details h3")).toEqual(["Needs · 2", "Needed by · 2"]);
    expect(await rows()).toEqual([
      expect.stringMatching(/^sink: SINK\nconstructor · audit.ts:\d+:\d+\nFileSink\nWebSinks$/),
      expect.stringMatching(/^reflector: Reflector\n.*\n+The container itself provides it.$/),
    ]);
    expect(await texts(page, '[aria-label="Needed by"] a')).toEqual([
      "GuardAdminModule · constructor: audit",
      "GuardWebModule · constructor: audit",
    ]);
    await page.getByRole("combobox", { name: "Application" }).selectOption("src/worker.ts");
    for (const isReloaded of [false, true]) {
      if (isReloaded) await page.reload();
      expect((await rows())[0]).toContain("QueueSink");
      expect(await texts(page, ".details h3")).toEqual(["Needs · 2"]);
      expect((await texts(page, ".node .name")).sort()).toEqual(["Audit", "QueueSink"]);
    }
    await page.getByRole("combobox", { name: "Search" }).fill("reflector");
    expect(await texts(page, "#results [role=option]")).toEqual([expect.stringContaining("Auditasks for Reflector")]);
  });

  test("says that it is filtered, and how many findings that leaves out", async ({ page }) => {
    await open(page, shop, { flags: ["--focus", "Clock", "--depth", "0"] });
    expect(await texts(page, ".filter")).toEqual(["Only a part of the graph: --focus Clock --depth 0"]);
    expect(await texts(page, "nav h2, .findings p")).toEqual([
      "Findings · 0 of 4",
      "4 lie outside this part of the graph.",
      "Graph",
    ]);
    await shows(page, "The components of this part");
  });

  test("gives each cycle of a finding its own title, advice, failing order and opening step", async ({ page }) => {
    await open(page, star);
    const picker = page.getByRole("combobox", { name: "Cycle" });
    for (const [index, spoke] of ["One", "Two", "Three"].entries()) {
      await picker.selectOption({ index });
      const file = `${spoke.toLowerCase()}.ts`;
      await shows(page, `Hub → ${spoke} → Hub fails if src/${file} is imported first`);
      expect(await page.locator(".advice").textContent()).toContain(`forwardRef(() => ${spoke})`);
      expect(await texts(page, ".tabs [aria-pressed=true]")).toEqual(["How it goes wrong in another order"]);
      expect(await shelf(page, "Files still loading")).toEqual([file, "hub.ts"]);
      expect(await currentStep(page)).toContain(`✖ src/hub.ts runs, and Hub reads ${spoke}`);
      await page.getByRole("button", { name: "What NestJS does today" }).click();
      expect(await currentStep(page)).toContain(`${spoke} imports Hub with forwardRef`);
    }
  });

  test("draws a missing provider, and finds its token", async ({ page }) => {
    await open(page, withoutRate);
    expect((await drawing(page)).boxes).toContain("RATE / no provider in sight");
    expect(await texts(page, ".edge.error.current text")).toEqual(["constructor"]);
    await page.keyboard.type("/rate\n");
    await shows(page, /^RATE$/);
    expect(await texts(page, ".node.absent .name")).toEqual(["RATE"]);
    expect(await texts(page, '[aria-label="Needed by"] span')).toEqual(["Orders"]);
  });

  test.for([
    [
      "nestjs/stateful-provider-listed-in-two-modules",
      [
        "Boarding / BoardingModule",
        "Booking / BookingModule",
        "Seats / instance 1, of BookingModule",
        "Seats / instance 2, of BoardingModule",
      ],
      ["constructor / reads taken", "constructor / writes taken"],
    ],
    [
      "nestjs/instance-schedule-module-twice",
      [
        "ScheduleModule.forRoot() / instance 1, of AppModule",
        "ScheduleModule.forRoot() / instance 2, of CleanupModule",
      ],
      [],
    ],
    [
      "nestjs/scope-strategy-two-steps-away",
      [
        "Accounts / becomes request-scoped",
        "Actor / declared request-scoped",
        "LocalStrategy / becomes request-scoped",
      ],
      ["constructor", "constructor"],
    ],
    [
      "angular/context-store-method-injects-when-called",
      ["App.ngOnInit / has no injection context there", "inject / needs an injection context", "load"],
      ["calls", "calls"],
    ],
  ])("draws the finding of %s", async ([scenario, boxes, arrows], { page }) => {
    await open(page, scenario);
    expect(await drawing(page)).toEqual({ boxes, arrows });
  });
});

describe("the reader's place", () => {
  test("in a narrow window, is first the title, and then each new view", async ({ page }) => {
    await page.setViewportSize({ width: 640, height: 700 });
    await open(page, manyTangles);
    expect([await scrolled(page), await isInSight(page.locator("h1"))]).toEqual([0, true]);
    await page.keyboard.press("ArrowLeft");
    expect(await scrolled(page)).toBe(0);
    await page.getByRole("link", { name: "All components" }).click();
    await shows(page, "All components");
    expect(await isInSight(page.locator(".diagram"))).toBe(true);
    // 42 boxes would not fit at a size that can be read.
    expect(await isInSight(page.locator(".map"))).toBe(true);
    await page.keyboard.type("/a3\n");
    await shows(page, /^A3$/);
    expect([await isInSight(page.locator("main h2")), await isInSight(page.locator(".diagram"))]).toEqual([true, true]);
  });

  test("in a low window, has room for the findings, 14 named tangles and the state", async ({ page }) => {
    await page.setViewportSize({ width: 1366, height: 650 });
    await open(page, manyTangles);
    expect(new Set(await texts(page, ".tangles span")).size).toBe(14);
    const parts = [
      ".findings a >> nth=1",
      ".tangles a >> nth=0",
      ".counted >> nth=-1",
      ".steps [aria-current=true]",
      ".state section >> nth=0",
      ".state section >> nth=-1",
    ];
    for (const part of parts) expect(await isInSight(page.locator(part)), part).toBe(true);
    expect(await texts(page, ".state h3 >> nth=0")).toEqual(["Under way"]);
  });

  test.for([
    ["a file", false],
    ["a server", true],
  ])("survives Back, a reload, a resize and being sent, from %s", async ([, isServed], { page }) => {
    await open(page, star, { isServed });
    await page.getByRole("combobox", { name: "Cycle" }).selectOption({ index: 1 });
    await page.getByRole("button", { name: "What NestJS does today" }).click();
    for (const key of ["Home", "ArrowRight", "+"]) await page.keyboard.press(key);
    const { x, y } = await page.locator(".viewport").boundingBox();
    await page.mouse.move(x + 10, y + 10);
    await page.mouse.down();
    await page.mouse.move(x + 70, y + 40);
    await page.mouse.up();
    const state = async () => ({
      words: await texts(page, "main h2, .tabs [aria-pressed=true], .counter"),
      camera: await camera(page),
      background: await background(page),
    });
    const before = await state();
    expect(before.words).toEqual([
      expect.stringContaining("Hub → Two"),
      "What NestJS does today",
      expect.stringContaining("Step 2"),
    ]);
    const expected = { ...before, camera: near(before.camera), background: "rgb(20, 23, 28)" };

    await page.getByRole("link", { name: "All modules" }).click();
    await shows(page, "All modules");
    await page.getByRole("button", { name: "Switch between light and dark" }).click();
    await page.goBack();
    await shows(page, "Hub → Two");
    expect(await state()).toEqual(expected);
    await page.reload();
    expect(await state()).toEqual(expected);
    await afterResize(page, { width: 900, height: 1000 });
    expect(await state()).toEqual(expected);
    const address = page.url();
    await page.goto("about:blank");
    await page.goto(address);
    expect(await state()).toEqual(expected);
  });

  test("is kept when a key is held down", async ({ page }) => {
    await open(page, ringOfTokens(Array.from({ length: 300 }, (_, index) => `T${index}`)), {
      hash: "#finding/0?step=1",
    });
    await page.evaluate(() => {
      const press = (type, repeat) =>
        globalThis.dispatchEvent(new globalThis.KeyboardEvent(type, { key: "ArrowRight", repeat }));
      for (let count = 0; count < 250; count++) press("keydown", count > 0);
      press("keyup");
    });
    expect(new URL(page.url()).hash).toBe("#finding/0?step=251");
  });

  test("falls back on the opening view where the address makes no sense", async ({ page }) => {
    await open(page, shop, { hash: "#finding/99?cycle=-1&replay=length&step=1e9&zoom=0,x&theme=<b>&application=%" });
    await shows(page, "Orders gets Billing");
    expect(await texts(page, ".counter")).toEqual(["Step 15 of 15"]);
    expect(await isInSight(box(page, "Billing"))).toBe(true);
  });

  test("in a tangle, is the cut that was picked: marked, in sight, and large enough to read", async ({ page }) => {
    await open(page, longTangle, { hash: "#tangle/0" });
    const cuts = page.locator(".cut");
    const marked = async (number) => {
      expect(await texts(page, ".edge.current text")).toEqual([String(number)]);
      expect(await texts(page, ".cut[aria-current=true] > :is(span, code)")).toEqual([
        expect.stringMatching(new RegExp(`^${number}\\. `)),
        expect.stringMatching(/^src\/beans.ts:\d+:\d+$/),
      ]);
      expect(await isInSight(page.locator(".edge.current text"))).toBe(true);
      expect((await camera(page)).scale * 11).toBeGreaterThan(9.5);
    };
    const labels = await page.locator(".edge.error text").all();
    const hidden = (await Promise.all(labels.map(isInSight))).lastIndexOf(false);
    expect(hidden).toBeGreaterThan(0);
    await cuts.nth(hidden).click();
    await page.locator("main h2").click();
    await marked(hidden + 1);
    await page.reload();
    await marked(hidden + 1);
    await page.locator("main h2").click();
    await page.keyboard.press("ArrowUp");
    await marked(hidden);
    await page.keyboard.press("0");
    await labels[hidden].click();
    expect(await cuts.nth(hidden).getAttribute("aria-current")).toBe("true");
  });

  test("follows a click on a box, a label or a cached name", async ({ page }) => {
    await open(page, shop);
    await page.locator(".edge", { hasText: "mailer.ts" }).locator("text").click();
    expect(await currentStep(page)).toContain("Mailer asks for Orders");
    await page.locator(".state a", { hasText: "Billing" }).first().click();
    await shows(page, /^Billing$/);
    await page.locator(".edge text", { hasText: "raw-injection" }).first().click();
    await shows(page, "Orders gets Billing");
    await box(page, "Orders").click();
    await shows(page, /^Orders$/);
    await page.locator(".tangles a").click();
    await shows(page, "The tangle");
    await box(page, "Mailer").click();
    await shows(page, /^Mailer$/);
    expect(await box(page, "Mailer").evaluate((shape) => globalThis.getComputedStyle(shape).cursor)).not.toBe(
      "pointer",
    );
  });

  test("is a few presses of Tab from the top, however long the sidebar is", async ({ page }) => {
    await open(page, manyTangles);
    for (let presses = 0; presses < 4; presses++) await page.keyboard.press("Tab");
    expect(await hasFocus(page, "main")).toBe(true);
    for (const key of ["Shift+Tab", "ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
    await page.waitForURL(/#finding\/2/);
    expect(await hasFocus(page, "nav")).toBe(true);
    await page.keyboard.press("Enter");
    expect(await hasFocus(page, "main")).toBe(true);
  });

  test("decides what the arrow keys act on, after a search too", async ({ page }) => {
    await open(page, shop);
    await page.keyboard.type("/storefront\n");
    await shows(page, "Storefront");
    for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
    await shows(page, /^Catalog$/);
    for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
    await shows(page, "Catalog cannot be created");
    for (const key of ["Home", "/", "Escape", "ArrowDown"]) await page.keyboard.press(key);
    expect(await texts(page, ".counter")).toEqual([expect.stringMatching(/^Step 2 /)]);
    await shows(page, "Catalog cannot be created");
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
