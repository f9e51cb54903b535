import { expect, test } from "vitest";
import { check } from "../src/index.js";
import { checkFiles, verdicts } from "./support/check.js";
import { withFolder } from "./support/files.js";
import { application } from "./support/scenarios.js";

const CLASSES = `import "reflect-metadata"; import { container, inject, injectable } from "tsyringe";
@injectable() class Orders { constructor(@inject("billing") billing: unknown) {} }
@injectable() class Billing { constructor(orders: Orders) {} }
@injectable() class Invoicing { constructor(orders: Orders) {} }
class Free {}
const { MODE, REGION } = process.env;
const use = (type: any) => container.register("billing", type);
const start = () => container.resolve(Orders);
`;

/** A chain of `else if`, whose last arm uses `last`. Split link by link, it would pass the limit on analyses. */
const chainEndingIn = (last) =>
  [...Array(24).fill("Billing"), last]
    .map((type, arm) => `if (MODE === "${arm}") { use(${type}); start(); }`)
    .join(" else ");

test("an error that every arm has proves nothing about a cycle that only one arm has", async () => {
  const code = `if (MODE) use(Billing); else use(Free); start(); container.resolve(Symbol("Mailer"));`;
  const { files } = application("tsyringe", { "src/main.ts": CLASSES + code });
  expect(verdicts(await checkFiles(files))).toEqual(["error missing-provider", "warning fatal-cycle"]);
});

test.each([
  ["error", `if (REGION) { ${chainEndingIn("Invoicing")} else throw 0; }`],
  ["warning", `if (REGION) { ${chainEndingIn("Free")} else throw 0; }`],
  ["warning", `${chainEndingIn("Invoicing")} else { use(Free); start(); }`],
  ["error", "if (MODE) use(Billing); else use(Invoicing); start();"],
  ["error", "use(MODE ? Billing : Invoicing); start();"],
  ["error", "if (MODE) { if (REGION) use(Billing); else use(Invoicing); } else use(Billing); start();"],
  [
    "error",
    `switch (MODE) { case "a": use(Billing); break; case "b": use(Invoicing); break; default: throw 0; } start();`,
  ],
  ["error", `switch (MODE) { case "test": use(Free); break; default: use(Billing); } start();`],
  ["error", `if (MODE !== "test") use(Billing); else use(Free); start();`],
  ["error", "use(Billing); if (MODE) start();"],
  ["error", "use(Billing); MODE && start();"],
  ["error", "function run() { try { JSON.parse(MODE!); } catch { return; } start(); } use(Billing); run();"],
  ["warning", "if (MODE) use(Billing); else use(Free); start();"],
  ["warning", `if (MODE === "test") use(Billing); else use(Free); start();`],
  ["warning", "use(Billing); if (MODE) start(); else container.resolve(Free);"],
  ["warning", "if (MODE) { if (REGION) use(Billing); else use(Free); } else use(Billing); start();"],
  ["warning", "use(Billing); function swap(flag: any) { if (flag) use(Free); } swap(MODE); swap(REGION); start();"],
])("a cycle is at worst an %s in: %s", async (severity, code) => {
  const { files } = application("tsyringe", { "src/main.ts": CLASSES + code });
  const { findings } = await withFolder(files, (cwd) => check({ cwd, cache: false }));
  expect(findings[0]).toMatchObject({ rule: "fatal-cycle", severity });
  expect(findings[0].assumption === undefined).toBe(severity === "error");
});
