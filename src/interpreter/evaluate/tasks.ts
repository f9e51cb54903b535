import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";
import { mapOptions, optionsOf } from "../values/choices.js";
import { is, isCompound, unknown, type Compound, type UnknownValue, type Value } from "../values/value.js";
import { Journal } from "./journal.js";
import type { InterpreterState } from "./state.js";

/**
 * The work behind a promise: one call of an async function, or one callback of `then`. It is put off at its first `await`,
 * as in JavaScript. Where it cannot be put off it runs on, and its late writes stay open until code waits for it.
 */
interface Task {
  site: Site;
  assumption?: Assumption;
  result: Value;
  journal: Journal;
  /** The work that is left to run. */
  rest?: Rest;
  /** Makes the late writes certain. */
  settle?: ReturnType<Journal["open"]>;
}

interface Rest {
  run: () => Value;
  /** Whether the work may give the promise a value. */
  givesValue: boolean;
}

const NOT_SETTLED = unknown("it is the value of a promise that has not settled");

/** The background work of one evaluation. */
export class Tasks {
  /** The task whose code is running. */
  current?: Task;
  readonly #started: Task[] = [];
  /** A promise that was replaced by its value is found by that value, which several tasks may share. */
  readonly #byPromise = new WeakMap<Compound, Task[]>();
  /** The index of the first task that an `await` in the current code gives time to run. */
  #next = 0;

  constructor(private readonly state: InterpreterState) {}

  /** Runs the first part of a task, and gives its promise. `begin` calls `putOff` to leave the rest for later. */
  start(site: Site, begin: (putOff: (run: () => Value, givesValue?: boolean) => void) => Value): Value {
    this.state.stopRecording();
    const task: Task = { site, assumption: this.state.assumption, result: NOT_SETTLED, journal: new Journal() };
    const inOwnContext = this.state.keepContext();
    const result = this.#run(task, () =>
      begin((run, givesValue = true) => (task.rest = { run: () => inOwnContext(run), givesValue })),
    );
    if (!task.rest) task.result = result;
    const promise: Value = { kind: "unknown", reason: "it is a promise", isObject: true, isPromise: true };
    if (task.rest || task.settle) this.#started.push(task);
    this.#byPromise.set(promise, [task]);
    return promise;
  }

  /**
   * Containers take a promise of a module for that module. So a promise that is put in a list, or is handed to a
   * function of a package, is replaced by its value. A promise of a primitive stays, since its value would answer a test wrongly.
   */
  reveal(promise: Value): Value {
    if (is(promise, "either") && promise.options.some(isPlaceholder))
      return mapOptions(promise, (each) => this.reveal(each));
    if (!isPlaceholder(promise)) return promise;
    const tasks = this.#byPromise.get(promise)!;
    const task = tasks[0]!;
    if (task.rest?.givesValue) this.#finish(task);
    const value = this.#follow(task, (result) => this.reveal(result));
    if (!isCompound(value) || value === NOT_SETTLED || isPlaceholder(value) || !optionsOf(value).some(isCompound))
      return promise;
    if (task.settle) this.#byPromise.set(value, [...new Set([task, ...(this.#byPromise.get(value) ?? [])])]);
    return value;
  }

  /** Goes on to a task's result, which may be another promise, or even its own. */
  #follow(task: Task, next: (result: Value) => Value): Value {
    const { result } = task;
    task.result = NOT_SETTLED;
    const value = this.state.nested(task.site, () => next(result));
    if (task.result === NOT_SETTLED) task.result = result;
    return value;
  }

  /** Whether a value stands for work that is not known to be over. */
  isPromise(value: Value): boolean {
    this.state.stopRecording();
    return [value, ...optionsOf(value)].some((each) => isCompound(each) && this.#byPromise.has(each));
  }

  /** Runs the work behind a promise to its end, and gives the promise's value. `mayFail` leaves its late writes open. */
  wait(promise: Value, mayFail = false): Value {
    this.state.stopRecording();
    const tasks = isCompound(promise) ? this.#byPromise.get(promise) : undefined;
    for (const task of tasks ?? []) {
      this.#finish(task);
      // A wait under a further condition may not happen.
      if (!mayFail && (task.assumption === this.state.assumption || !this.state.assumption)) this.#settle(task);
    }
    if (is(promise, "either") && promise.options.some((each) => this.isPromise(each)))
      return mapOptions(promise, (each) => this.wait(each, mayFail));
    return tasks && isPlaceholder(promise) ? this.#follow(tasks[0]!, (result) => this.wait(result, mayFail)) : promise;
  }

  /** The current code has paused, so the work that it has put off may have run by the time that it goes on. */
  letOthersRun(): void {
    this.state.stopRecording();
    while (this.#next < this.#started.length) this.#finish(this.#started[this.#next++]!);
  }

  /** Runs an action, and then all the work that it has put off. With `isWaitedFor`, the writes of that work are certain. */
  complete(action: () => Value, isWaitedFor: boolean): Value {
    const [next, first] = [this.#next, this.#started.length];
    this.#next = first;
    const promise = action();
    this.letOthersRun();
    const started = this.#started.splice(first);
    // The last task to be opened is settled first, so that each finds its places as it left them.
    if (isWaitedFor) for (const task of started.reverse()) this.#settle(task);
    this.#next = next;
    return isWaitedFor ? this.wait(promise) : this.reveal(promise);
  }

  #finish(task: Task): void {
    const { rest } = task;
    if (!rest || this.state.abandoned) return;
    task.rest = undefined;
    this.#settle(task);
    task.journal = new Journal();
    task.journal.mayStopHere();
    task.result = this.#run(task, rest.run);
  }

  #run(task: Task, action: () => Value): Value {
    const { state, current } = this;
    const [{ journals }, next] = [state, this.#next];
    state.journals = [...journals, task.journal];
    [this.current, this.#next] = [task, this.#started.length];
    const result = action();
    [state.journals, this.current, this.#next] = [journals, current, next];
    if (!task.journal.isEmpty) task.settle = task.journal.open(assume("not-awaited", task.site));
    return result;
  }

  #settle(task: Task): void {
    task.settle?.(this.state.journals);
    task.settle = undefined;
  }
}

function isPlaceholder(value: Value): value is UnknownValue & { isPromise: true } {
  return is(value, "unknown") && !!value.isPromise;
}
