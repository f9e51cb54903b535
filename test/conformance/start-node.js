// Starts an application on a container from npm. Its main prints BOOTED once the container is up,
// "BROKEN: why" for a bad injection, and "FAILED: why" if start-up throws.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { withFolder } from "../support/files.js";
import { CACHE } from "./cache.js";
import { compile } from "./compile.js";
import { install } from "./install.js";
import { runCommand } from "./run-command.js";

// Some cycles recurse without end, so both time and memory are bounded.
const START_LIMITS = { seconds: 20, megabytes: 256 };
const BUILD_LIMITS = { seconds: 180, megabytes: 2048 };
const COMMAND_NOT_FOUND = 127;
const NO_VERDICT = /# tests 0|No tests? (?:files )?found|Cannot find (?:module|package)|error TS\d+|SyntaxError/;
const FAILURE_OF_TEST =
  /(?:Nest (?:can't|cannot|could not)|NG0\d+|Cannot (?:access|read|inject|resolve)|No (?:matching )?bindings?|Attempted to|Service with|\w+ is marked as|Circular dependency|Unexpected value).*/;

function outcomeOf({ status, timedOut, stdout, stderr }, dir) {
  const broken = stdout.match(/^BROKEN: (.*)$/m);
  if (broken) return { outcome: "broken", observed: broken[1] };
  if (status === 0 && /^BOOTED$/m.test(stdout)) return { outcome: "boots", observed: "" };
  if (timedOut || stderr.includes("heap out of memory"))
    return { outcome: "fails", observed: "never finishes starting" };
  const message = `${stderr}\n${stdout}`.match(/^(?:FAILED: |\w*(?:Error|Exception)\b[^\n:]*: ).*$/m)?.[0];
  const observed = message?.replace("FAILED: ", "").replaceAll(dir, ".").replaceAll(CACHE, "").slice(0, 160);
  return {
    outcome: "fails",
    observed: observed ?? `exits with status ${status} before start-up ends, with no message`,
  };
}

/** A runner's exit status is the outcome. A suite that ran no test, or did not compile, shows nothing of the wiring. */
function outcomeOfSpecs(command, result, dir) {
  const output = stripVTControlCharacters(`${result.stdout}\n${result.stderr}`);
  if (result.timedOut || NO_VERDICT.test(output)) throw commandFailure(command, result);
  if (result.status === 0) return { outcome: "boots", observed: "" };
  const message = output.match(FAILURE_OF_TEST)?.[0].replaceAll(dir, ".").replaceAll(CACHE, "").slice(0, 160);
  if (!message) throw commandFailure(command, result);
  return { outcome: "fails", observed: message };
}

function commandFailure(command, { stdout, stderr }) {
  return new Error(
    `\`${command}\` failed: ${stripVTControlCharacters(stdout + stderr)
      .trim()
      .slice(0, 600)}`,
  );
}

/** Gives the compiler's complaints. A scenario with only `startedBy` runs from source. */
async function build(dir, { files, builtBy, startedBy }) {
  if (builtBy) {
    const result = await runCommand(builtBy, dir, BUILD_LIMITS);
    if (result.status !== 0) throw commandFailure(builtBy, result);
  }
  if (builtBy || startedBy) return [];
  if (!files["tsconfig.json"]) throw new Error("it has no tsconfig.json");
  if (!files["src/main.ts"] && !files["src/main.js"]) throw new Error("it has no src/main.ts");
  return compile(dir);
}

export async function startOnNode(app) {
  const { files, installs, startedBy = "node dist/main.js" } = app;
  if (!files["package.json"]) throw new Error("it has no package.json");
  const packages = install({ ...JSON.parse(files["package.json"]).dependencies, ...installs });
  return withFolder(files, async (dir) => {
    symlinkSync(packages, join(dir, "node_modules"), "junction");
    const complaints = await build(dir, app);
    const result = await runCommand(startedBy, dir, app.runner ? BUILD_LIMITS : START_LIMITS);
    if (result.status === COMMAND_NOT_FOUND) throw commandFailure(startedBy, result);
    return { ...(app.runner ? outcomeOfSpecs(startedBy, result, dir) : outcomeOf(result, dir)), complaints };
  });
}
