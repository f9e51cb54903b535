import { performance } from "node:perf_hooks";

/** A process that has waited this long is an editor's server, and no run over many files. */
const IDLE_MS = 250;
/**
 * The time that one run over many files may spend on looking at the disk again. In a small project it covers every
 * file.
 */
const ALLOWANCE_MS = 100;

/**
 * Decides when to look at the disk again. ESLint does not tell a plugin where one run ends and the next begins, and
 * looking for each file of a run would take time with the square of the project's size.
 */
export class Freshness {
  readonly #linted = new Set<string>();
  #idleAtLastLint = 0;
  #spent = 0;

  get filesInRun(): number {
    return this.#linted.size;
  }

  /** Notes that a file is linted, and tells whether that begins a new run. */
  beginsRun(file: string): boolean {
    const { idle } = performance.eventLoopUtilization();
    const isNew = this.#linted.size === 0 || this.#linted.has(file) || idle - this.#idleAtLastLint > IDLE_MS;
    this.#idleAtLastLint = idle;
    if (isNew) {
      this.#linted.clear();
      this.#spent = 0;
    }
    this.#linted.add(file);
    return isNew;
  }

  /** Within a run, calls `look` until the allowance is spent. */
  ifAffordable(look: () => void): void {
    if (this.#spent >= ALLOWANCE_MS) return;
    const started = performance.now();
    look();
    this.#spent += performance.now() - started;
  }
}
