// What is slow to make again (installed containers, recorded outcomes) is kept outside the repository.
import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

export const CACHE =
  process.env.DI_CYCLES_CONFORMANCE_CACHE ??
  join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "di-cycles-conformance");

const OUTCOMES = join(CACHE, "outcomes");

export function hashOf(record) {
  const entries = Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));
  return createHash("sha256").update(JSON.stringify(entries)).digest("hex").slice(0, 20);
}

export function recalledOutcome(key) {
  const path = join(OUTCOMES, `${key}.json`);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

export function recordOutcome(key, outcome) {
  mkdirSync(OUTCOMES, { recursive: true });
  // Renamed into place, because another run may be reading.
  const draft = join(OUTCOMES, `${randomUUID()}.draft`);
  writeFileSync(draft, JSON.stringify(outcome));
  renameSync(draft, join(OUTCOMES, `${key}.json`));
}
