// npm run conformance: see docs/conformance.md.
import { execSync } from "node:child_process";
import { join } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { json, removeFolder, writeFiles } from "../support/files.js";
import { application, readScenario, scenarioNames } from "../support/scenarios.js";
import { readSpringGraphs } from "../support/spring-graphs.js";
import { configOf, toTypeScript } from "../support/spring-source.js";
import { compareWithCheck, compareWithRecord } from "./compare.js";
import { CONTAINERS, randomApps } from "./random/index.js";

const GRAPHS = "spring/graphs.jsonl";

function wholeNumber(text) {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function graphScenario(graph) {
  const files = { "di-cycles.config.json": configOf(graph), "src/beans.ts": toTypeScript(graph) };
  return { name: `${GRAPHS}:${graph.line}`, ...application("spring", files, graph.spring) };
}

/** A selector is the start of a name. The 600 Spring graphs take minutes, so they must be asked for. */
function selectScenarios(selectors) {
  const names = scenarioNames();
  if (!selectors.length) return names.map(readScenario);
  return selectors.flatMap((selector) => {
    if (selector === GRAPHS) return readSpringGraphs().map(graphScenario);
    const matches = names.includes(selector) ? [selector] : names.filter((name) => name.startsWith(selector));
    if (!matches.length) throw new Error(`no scenario's name starts with ${selector}`);
    return matches.map(readScenario);
  });
}

function onProgress(finished, total) {
  if (process.stderr.isTTY) process.stderr.write(finished < total ? `\rstarted ${finished} of ${total}` : "\r\x1b[K");
}

function runScenarios(selectors) {
  const scenarios = selectScenarios(selectors);
  const skipped = scenarios.filter(({ start }) => !start);
  if (skipped.length) console.log(`${skipped.length} left out, marked "start": false`);
  return compareWithRecord(
    scenarios.filter(({ start }) => start),
    { onProgress },
  );
}

/** Builds first, so that a stale dist/ is never what gets judged. */
async function loadCheck() {
  execSync("npm run --silent build", { cwd: new URL("../..", import.meta.url), stdio: "inherit" });
  const { check } = await import("../../dist/index.js");
  return check;
}

async function runRandom(selectors, { random: count, seed, fresh, startOnly }) {
  const apps = (selectors.length ? selectors : CONTAINERS).flatMap((selector) => {
    const [container, version] = selector.split("@");
    return randomApps(container, { seed, count, version });
  });
  return compareWithCheck(apps, startOnly ? undefined : await loadCheck(), { reuse: !fresh, onProgress });
}

/** Written as a scenario, so that it can be copied to fixtures/ once it is cut down. */
function keep(dir, { app, real }) {
  const { about, cycle, uncertain } = app;
  const { outcome, observed, kind, badOrders } = real;
  const settings = json({ about, outcome, observed, cycle, uncertain, kind, badOrders });
  removeFolder(join(dir, app.name));
  writeFiles(join(dir, app.name), { ...app.files, "scenario.json": settings });
}

function printComparison({ app, real, problem, details }, verbose) {
  if (problem) console.log(`${app.name}: ${problem}`);
  else if (verbose) console.log(`${app.name}: ${real.outcome} ${real.observed}`.trimEnd());
  if (details) console.log(details.replace(/^/gm, "    "));
}

function printSummary(comparisons, claim) {
  for (const container of new Set(comparisons.map(({ app }) => app.container))) {
    const own = comparisons.filter(({ app }) => app.container === container);
    const count = (outcome) => own.filter(({ real }) => real.outcome === outcome).length;
    const mix = `${count("boots")} boot, ${count("broken")} broken, ${count("fails")} fail, ${count(undefined)} not started`;
    console.log(`${container}: ${own.filter(({ problem }) => !problem).length} of ${own.length} ${claim} (${mix})`);
  }
}

async function main(selectors, options) {
  const isRandom = options.random !== undefined;
  const comparisons = await (isRandom ? runRandom(selectors, options) : runScenarios(selectors));
  if (!comparisons.length) throw new Error("nothing to start");
  const wrong = comparisons.filter(({ problem }) => problem);
  for (const comparison of comparisons) printComparison(comparison, options.verbose);
  if (options.keep) for (const comparison of options.startOnly ? comparisons : wrong) keep(options.keep, comparison);
  printSummary(comparisons, isRandom && options.startOnly ? "compile and were run" : "agree with the real container");
  process.exitCode = wrong.length ? 1 : 0;
}

await new Command("npm run conformance --")
  .description("Starts applications on the real containers, and compares what happens with what is expected.")
  .argument("[selectors...]", "the start of scenario names; with --random, container or container@major")
  .option("--random <count>", "generate applications, and compare `check` with the real container", wholeNumber)
  .option("--seed <number>", "seed of the generator", wholeNumber, 1)
  .option("--fresh", "start random applications even if their outcome is cached")
  .option("--start-only", "start random applications without running `check`")
  .option("--keep <dir>", "write out the applications that disagree (with --start-only, all)")
  .option("--verbose", "print every outcome")
  .action(main)
  .parseAsync()
  .catch((error) => {
    console.error(`conformance: ${error.message}`);
    process.exitCode = 2;
  });
