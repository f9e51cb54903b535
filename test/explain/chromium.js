import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, test } from "vitest";

const executablePath = ["chromium", "chromium-browser", "google-chrome"]
  .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));
const MISSING = "no Chromium was found on PATH";
const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

let launching;
afterAll(async () => (await launching)?.close());

/** A test that gets a `page` with no network. Without Chromium it is skipped, and under CI it fails. */
export const browserTest = test.extend({
  page: async ({ skip }, use) => {
    if (!executablePath && process.env.CI) throw new Error(MISSING);
    if (!executablePath) {
      console.warn(`Skipped: ${MISSING}.`);
      skip(MISSING);
    }
    const browser = await (launching ??= chromium.launch({ executablePath, args }));
    const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 800 } });
    await use(page);
    await page.close();
  },
});
