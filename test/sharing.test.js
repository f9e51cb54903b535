// Entry points and variants take over the values of files that an earlier one has run. That must never show.
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { VariantLoader } from "../src/analysis/variants/variant.js";
import { Branches } from "../src/interpreter/branches.js";
import { InterpreterState } from "../src/interpreter/evaluate/state.js";
import { Recording } from "../src/interpreter/sharing/recording.js";
import { checkFiles } from "./support/check.js";
import { entangledProjects } from "./support/entangled-projects.js";
import { layOut } from "./support/lay-out.js";
import { dumpProgram } from "./support/program-dump.js";
import { application, readScenario, scenarioNames } from "./support/scenarios.js";
import { createAnalyzer } from "../src/index.js";

afterEach(() => vi.restoreAllMocks());

const { load } = VariantLoader.prototype;

/** The report, with `loadInstead` in the place of each load. */
function reportWith(options, loadInstead) {
  const spy = vi.spyOn(VariantLoader.prototype, "load").mockImplementation(loadInstead);
  try {
    return createAnalyzer({ ...options, cache: false }).check();
  } finally {
    spy.mockRestore();
  }
}

function unshared(variant) {
  return load.call(this, variant, false);
}

/** Each program must hold just what it would if it had run every file itself. */
function sharedAndCompared(variant) {
  if (!this.container.sharesFiles) return load.call(this, variant, false);
  const expected = dumpProgram(load.call(this, variant, false).program);
  const loaded = load.call(this, variant, true);
  expect(dumpProgram(loaded.program)).toEqual(expected);
  return loaded;
}

function expectNoChange(seed, numRuns) {
  const replay = vi.spyOn(Recording.prototype, "replay");
  const property = fc.property(entangledProjects, (files) => {
    const options = { cwd: layOut(application("nestjs", files).files), paths: ["src"] };
    const replaysBefore = replay.mock.calls.length;
    const expected = reportWith(options, unshared);
    expect(replay.mock.calls.length).toBe(replaysBefore);
    expect(reportWith(options, sharedAndCompared)).toEqual(expected);
  });
  fc.assert(property, { seed, numRuns, endOnFailure: true });
  expect(replay.mock.calls.length).toBeGreaterThan(5 * numRuns);
}

test("sharing changes no value and no report of random projects", () => expectNoChange(25, 4));

test("nor of many more", { tags: "slow" }, () => expectNoChange(26, 60));

const SCENARIOS = scenarioNames().filter((name) => /^(?:nestjs|angular)\//.test(name));

test.each(SCENARIOS)("nor of %s, when its files were run before", { tags: "slow" }, (name) => {
  const options = { cwd: layOut(name), paths: [readScenario(name).path] };
  function afterReading(variant) {
    if (this.container.sharesFiles) load.call(this, variant, true).reader.readStarted();
    return sharedAndCompared.call(this, variant);
  }
  const outcomeWith = (loadInstead) => {
    try {
      return reportWith(options, loadInstead);
    } catch (error) {
      if (error.name !== "InputError") throw error;
      return error.message;
    }
  };
  expect(outcomeWith(afterReading)).toEqual(outcomeWith(unshared));
});

test("a ring of imports is shared wherever it is entered, and each entry point gets its own early read", async () => {
  const service = (name, other) => `import { Injectable } from "@nestjs/common";
import { ${other} } from "./${other}";
@Injectable() export class ${name} { constructor(other: ${other}) {} }`;
  const entry = (first, second) => `import { Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { ${first} } from "./${first}";
import { ${second} } from "./${second}";
@Module({ providers: [A, B] }) class AppModule {}
void NestFactory.createApplicationContext(AppModule);`;
  const entries = [0, 1, 2, 3, 4].map((n) => [`src/main${n || ""}.ts`, n === 3 ? entry("B", "A") : entry("A", "B")]);
  const files = { "src/A.ts": service("A", "B"), "src/B.ts": service("B", "A"), ...Object.fromEntries(entries) };
  const replay = vi.spyOn(Recording.prototype, "replay");
  const { findings } = await checkFiles(application("nestjs", files).files, { paths: ["src"] });
  const early = findings.filter(({ rule }) => rule === "undefined-token");
  expect(early.map(({ file, entries }) => [file, entries.length])).toEqual([
    ["src/A.ts", 1],
    ["src/B.ts", 4],
  ]);
  expect(replay.mock.contexts.length).toBeGreaterThanOrEqual(4);
});

// A field that a file's statements read or change must be recorded, or must stop the recording: see `Recording`.
const FIELDS = {
  "the same in every program":
    "sources buildOf semantics sharedFiles externalImports unknownImports isReleased recording watched",
  "asked or replayed":
    "api branches classes called abandonedFunctions reachingFunctions runawayFunctions skippedFunctions externalWrites keptCallbacks steps writeSearchSteps files installed",
  "stops the recording": "limits failures undefinedArguments computedLoads unimportedFiles tasks",
  "at rest whenever a recording is made or replayed":
    "calls budget abandoned assumption callback depth lateLoads journals attempt unescapedInstances onFunction decoratorSite escaped " +
    "isErrorCaught isErrorSwallowed isAfterAwait",
  "set anew by each statement":
    "classGuesses owner awaited awaitedCall awaitedLater writtenCall discarded unreadOwnCall",
  "used only for imports and early reads, which each program goes through": "loading clock orderAssumption",
};

test("sharing accounts for every field of the interpreter's state", () => {
  const state = new InterpreterState({ project: { workspace: {} } }, undefined, new Branches(), { packageSteps() {} });
  const known = Object.values(FIELDS).flatMap((names) => names.split(" "));
  expect(Object.keys(state).filter((name) => !known.includes(name))).toEqual([]);
});
