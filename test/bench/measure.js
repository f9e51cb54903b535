import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

/** Runs in the measured process, and writes its use of resources to a pipe as it exits. */
const REPORT_USAGE = `data:text/javascript,import{writeSync}from"node:fs";process.on("exit",()=>writeSync(3,JSON.stringify(process.resourceUsage())))`;

/** Runs a Node program to its end. Status 1 is a finding, not a failure. */
export function measure(args, options) {
  const started = performance.now();
  const { status, output } = spawnSync(process.execPath, ["--import", REPORT_USAGE, ...args], {
    ...options,
    stdio: ["ignore", "ignore", "pipe", "pipe"],
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0 && status !== 1) throw new Error(`${args.join(" ")} ended with status ${status}: ${output[2]}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(String(output[3]) || "{}");
  return { seconds, megabytes: maxRSS / 1024, processorSeconds: (userCPUTime + systemCPUTime) / 1e6 };
}

/** Starts `check --watch`. `answer(edit)` times one edit, from the write to the end of the new report. */
export async function startWatch(args, options) {
  const child = spawn(process.execPath, args, { ...options, stdio: ["ignore", "ignore", "pipe"] });
  const waiting = () => once(child.stderr, "data", { signal: AbortSignal.timeout(120_000) });
  await waiting();
  const answer = async (edit) => {
    const started = performance.now();
    edit();
    await waiting();
    const seconds = (performance.now() - started) / 1000;
    // The watch goes on to save its cache, which must not slow whatever is timed next.
    await sleep(300);
    return { seconds };
  };
  return { answer, stop: () => child.kill() };
}

/** Takes turns among the runs, so that a change in the machine's load falls on all alike. Gives each median. */
export async function interleave(runs, rounds) {
  const samples = new Map(Object.keys(runs).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    // What ran just before has an effect too, so every other round goes backwards.
    const order = round % 2 === 0 ? Object.entries(runs) : Object.entries(runs).reverse();
    for (const [name, run] of order) samples.get(name).push(await run());
  }
  const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
  const summary = (all) => ({
    seconds: median(all.map(({ seconds }) => seconds)),
    megabytes: Math.max(...all.map(({ megabytes }) => megabytes)),
  });
  return Object.fromEntries([...samples].map(([name, all]) => [name, summary(all)]));
}
