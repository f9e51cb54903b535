import { availableParallelism } from "node:os";
import { hashOf, recalledOutcome, recordOutcome } from "./cache.js";
import { COMPILERS } from "./compile.js";
import { startOnSpring } from "./spring/start.js";
import { startOnNode } from "./start-node.js";

/** Raise it when a change to the harness can change an outcome. */
const HARNESS_VERSION = 1;

const keyOf = ({ files, installs, builtBy, startedBy }) =>
  hashOf({
    files: hashOf(files),
    installs,
    builtBy,
    startedBy,
    ...COMPILERS,
    HARNESS_VERSION,
    node: process.versions.node.split(".")[0],
  });

/**
 * Compiles and starts applications (`{ container, files }`) on their real containers. Gives for each
 * `{ outcome, observed, complaints }`, where `complaints` are the compiler's, or `{ notStarted: why }`.
 * With `reuse`, an outcome that was recorded for the same files stands in for a new start.
 */
export async function startAll(apps, { reuse = true, onProgress = () => {} } = {}) {
  const results = new Map(apps.map((app) => [app, reuse ? recalledOutcome(keyOf(app)) : undefined]));
  const pending = apps.filter((app) => !results.get(app));
  let finished = 0;
  const finish = (app, result) => {
    results.set(app, result);
    if (!result.notStarted) recordOutcome(keyOf(app), result);
    onProgress(++finished, pending.length);
  };

  const springApps = pending.filter(({ container }) => container === "spring");
  const springResults = await startOnSpring(springApps.map(({ files }) => files));
  springApps.forEach((app, index) => finish(app, springResults[index]));

  const queue = pending.filter(({ container }) => container !== "spring");
  const work = async () => {
    for (let app; (app = queue.shift());) {
      finish(app, await startOnNode(app).catch((error) => ({ notStarted: error.message })));
    }
  };
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), 4) }, work));
  return apps.map((app) => results.get(app));
}

export async function start(app, options) {
  const [result] = await startAll([app], options);
  return result;
}
