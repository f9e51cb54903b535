// Starts an application on a container from npm. Its main prints BOOTED once the container is up,
// "BROKEN: why" for a bad injection, and "FAILED: why" if start-up throws.
import { execFile } from "node:child_process";
import { symlinkSync } from "node:fs";
import { availableParallelism, loadavg } from "node:os";
import { join } from "node:path";
import { withFolder } from "../support/files.js";
import { CACHE } from "./cache.js";
import { compile } from "./compile.js";
import { install } from "./install.js";

// Some cycles recurse without end, so both time and memory are bounded.
const TIMEOUT_MS = 20_000;
const NODE_FLAGS = ["--max-old-space-size=256"];

function run(cwd) {
  // On a busy machine a slow start must not be recorded as one that never ends.
  const timeout = Math.round(TIMEOUT_MS * Math.max(1, loadavg()[0] / availableParallelism()));
  const options = { cwd, timeout, killSignal: "SIGKILL", maxBuffer: 2 ** 26, env: { ...process.env, NO_COLOR: "1" } };
  return new Promise((resolve, reject) => {
    execFile(process.execPath, [...NODE_FLAGS, "dist/main.js"], options, (error, stdout, stderr) => {
      if (error?.syscall) reject(error);
      else resolve({ status: error ? error.code : 0, timedOut: error?.killed, stdout, stderr });
    });
  });
}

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

export async function startOnNode(files) {
  for (const path of ["package.json", "tsconfig.json", "src/main.ts"]) {
    if (!(path in files)) throw new Error(`it has no ${path}`);
  }
  const packages = install(JSON.parse(files["package.json"]).dependencies ?? {});
  return withFolder(files, async (dir) => {
    symlinkSync(packages, join(dir, "node_modules"), "junction");
    const complaints = compile(dir);
    return { ...outcomeOf(await run(dir), dir), complaints };
  });
}
