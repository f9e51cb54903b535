// Reads fixtures/<container>/<scenario>/. The format is in docs/conformance.md.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as v from "valibot";
import { readFiles } from "./files.js";
import { BUILDS, completeMain, projectFiles } from "./project-files.js";
import { RUNNERS } from "./runners.js";

export const FIXTURES = fileURLToPath(new URL("../../fixtures", import.meta.url));
export const PINNED_REPORT = "report.yaml";
const BASE = "_base";

const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const names = v.array(v.string());
const finding = v.strictObject({
  rule: v.string(),
  severity: v.picklist(["error", "warning", "info"]),
  components: v.optional(names),
});
// Strict, because a misspelt expectation would otherwise pass unchecked.
const settingsSchema = v.strictObject({
  about: v.string(),
  outcome: v.picklist(["boots", "broken", "fails"]),
  ...v.partial(
    v.object({
      observed: v.string(),
      involves: names,
      cycle: v.boolean(),
      uncertain: v.boolean(),
      kind: v.picklist(["in-creation", "depends-on", "raw-injection", "missing-provider"]),
      badOrders: count,
      findings: v.array(finding),
      components: count,
      unresolved: count,
      path: v.string(),
      start: v.boolean(),
      build: v.picklist(BUILDS),
      runner: v.picklist(Object.keys(RUNNERS)),
      builtBy: v.string(),
      startedBy: v.string(),
      installs: v.record(v.string(), v.string()),
      packages: v.record(v.string(), v.nullable(v.string())),
      compilerOptions: v.record(v.string(), v.unknown()),
      omit: names,
      bare: v.boolean(),
    }),
  ).entries,
});

const foldersIn = (dir) =>
  readdirSync(dir, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== BASE)
    .map((entry) => entry.name)
    .sort();

/** Every scenario's name, as `<container>/<scenario>`. */
export function scenarioNames() {
  return foldersIn(FIXTURES).flatMap((container) =>
    foldersIn(join(FIXTURES, container)).map((scenario) => `${container}/${scenario}`),
  );
}

function readFolder(name) {
  const { "scenario.json": text, ...files } = readFiles(join(FIXTURES, name));
  delete files[PINNED_REPORT];
  if (text === undefined) throw new Error(`fixtures/${name} has no scenario.json`);
  try {
    return { settings: JSON.parse(text), files };
  } catch (cause) {
    throw new Error(`fixtures/${name}/scenario.json: ${cause.message}`, { cause });
  }
}

function readBase(container) {
  const name = `${container}/${BASE}`;
  return existsSync(join(FIXTURES, name)) ? readFolder(name) : { settings: {}, files: {} };
}

/** A scenario with specs has an application only if it holds its own `src/main.ts`. */
function withRunner({ settings }, container, { files, packages, ...commands }) {
  const testing = container === "nestjs" && { "@nestjs/testing": settings.packages["@nestjs/core"] };
  const compilerOptions = { ...settings.compilerOptions, isolatedModules: true };
  return {
    settings: {
      ...settings,
      ...commands,
      build: "tsc-cjs",
      compilerOptions,
      packages: { ...settings.packages, ...testing, ...packages },
    },
    files,
  };
}

/**
 * Completes an application with what its container's `_base` folder and its build supply.
 * Gives `{ container, path, start, files, …settings }`, where `files` is the whole project.
 */
export function application(container, ownFiles, ownSettings = {}) {
  const { runner } = ownSettings;
  const base = runner ? withRunner(readBase(container), container, RUNNERS[runner]) : readBase(container);
  const settings = {
    container,
    path: "./src",
    start: true,
    ...base.settings,
    ...ownSettings,
    packages: { ...base.settings.packages, ...ownSettings.packages },
    compilerOptions: { ...base.settings.compilerOptions, ...ownSettings.compilerOptions },
  };
  const supplied = settings.bare ? {} : { ...projectFiles(settings), ...base.files };
  for (const path of settings.omit ?? []) delete supplied[path];
  const files = { ...supplied, ...ownFiles };
  if (files["src/main.ts"]) files["src/main.ts"] = completeMain(files["src/main.ts"]);
  return { ...settings, files };
}

export function readScenario(name) {
  const { settings, files } = readFolder(name);
  const parsed = v.safeParse(settingsSchema, settings);
  if (!parsed.success) throw new Error(`fixtures/${name}/scenario.json:\n${v.summarize(parsed.issues)}`);
  return { name, ...application(name.split("/")[0], files, parsed.output) };
}

/** The options with which `check` judges a scenario. */
export function optionsOf({ path, runner }) {
  return { paths: [path], ...(runner && { tests: true }) };
}
