// npm run conformance: see docs/conformance.md.
import { join } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { sideOf, sidesOf } from "../doubts/pair.js";
import { PAIRS } from "../doubts/pairs.js";
import { json, removeFolder, writeFiles } from "../support/files.js";
import { application, readScenario, scenarioNames } from "../support/scenarios.js";
import { shapeApplications } from "../support/shapes.js";
import { readSpringGraphs } from "../support/spring-graphs.js";
import { configOf, toTypeScript } from "../support/spring-source.js";
import { runBuilds } from "./builds/run.js";
import { compareWithCheck, compareWithRecord } from "./compare.js";
import { compareMended, startsAfterFix, summaryOfMended } from "./mend.js";
import { runModels } from "./models/run.js";
import { loadProduct } from "./product.js";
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
  const shapes = () => shapeApplications().filter(({ container }) => container !== "spring");
  const pairs = PAIRS.flatMap((pair) => sidesOf(pair).map((side) => sideOf(pair, side, { isStarted: true })));
  if (!selectors.length) return [...names.map(readScenario), ...shapes(), ...pairs];
  return selectors.flatMap((selector) => {
    if (selector === GRAPHS) return readSpringGraphs().map(graphScenario);
    if (selector === "shapes") return shapes();
    if (selector.startsWith("doubts")) return pairs.filter(({ name }) => name.startsWith(selector));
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

function selectRandom(selectors, { random: count, seed }) {
  return (selectors.length ? selectors : CONTAINERS).flatMap((selector) => {
    const [container, version] = selector.split("@");
    return randomApps(container, { seed, count, version });
  });
}

async function runRandom(selectors, options) {
  const check = options.startOnly ? undefined : (await loadProduct()).check;
  return compareWithCheck(selectRandom(selectors, options), check, { reuse: !options.fresh, onProgress });
}

async function mainWithFix(selectors, options) {
  const isRandom = options.random !== undefined;
  const apps = isRandom ? selectRandom(selectors, options) : selectScenarios(selectors).filter(({ start }) => start);
  if (!apps.length) throw new Error("nothing to start");
  const settings = { types: options.fixType?.split(","), reuse: !options.fresh, onProgress };
  const comparisons = await compareMended(apps, await loadProduct(), settings);
  for (const comparison of comparisons) {
    const { app, real, problem, left } = comparison;
    const isUnmended = real.outcome === "fails" && !startsAfterFix(comparison);
    if (problem) printComparison(comparison);
    else if (isUnmended && options.verbose)
      console.log(`${app.name}: not mended: ${left[0]?.noFix?.text ?? ""} ${left[0]?.message}`);
    if (options.keep && (problem || isUnmended)) keep(options.keep, comparison);
  }
  for (const container of new Set(apps.map((app) => app.container)))
    console.log(
      summaryOfMended(
        container,
        comparisons.filter(({ app }) => app.container === container),
      ),
    );
  process.exitCode = comparisons.some(({ problem }) => problem) ? 1 : 0;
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

function commandFor({ builds, models, fix }) {
  if (builds) return runBuilds;
  if (models) return runModels;
  return fix ? mainWithFix : main;
}

await new Command("npm run conformance --")
  .description("Starts applications on the real containers, and compares what happens with what is expected.")
  .argument("[selectors...]", "the start of scenario names; with --random, container or container@major")
  .option("--random <count>", "generate applications, and compare `check` with the real container", wholeNumber)
  .option("--seed <number>", "seed of the generator", wholeNumber, 1)
  .option("--fresh", "start random applications even if their outcome is cached")
  .option("--start-only", "start random applications without running `check`")
  .option("--fix", "mend each application with `check --fix`, and start it again")
  .option("--fix-type <types>", "with --fix, what to mend")
  .option("--builds", "build and start a probe with each real build tool; selectors are the start of their names")
  .option("--record", "with --builds, record what each tool does")
  .option("--models", "compare each built-in model with its package; selectors are a name, or name@version")
  .option("--keep <dir>", "write out the applications that disagree (with --start-only, all)")
  .option("--verbose", "print every outcome")
  .action((selectors, options) => commandFor(options)(selectors, options))
  .parseAsync()
  .catch((error) => {
    console.error(`conformance: ${error.message}`);
    process.exitCode = 2;
  });
