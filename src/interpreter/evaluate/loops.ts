import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { LIMITS } from "../../base/limits.js";
import type { Site } from "../../base/site.js";
import type { Statement } from "../../facts/syntax.js";
import { isWorkerLoop } from "../../facts/worker-loop.js";
import { spreadEntries, truthOf } from "../values/choices.js";
import { noJumps, type Scope } from "../values/scope.js";
import { arrayOf, is, unknown, type Entry, type Value } from "../values/value.js";
import { bind } from "./assignment.js";
import { listedProperties } from "./objects.js";
import { mayReachContainer } from "./reach.js";
import type { InterpreterState } from "./state.js";
import type { Completion } from "./statements.js";

type Of<Kind> = Extract<Statement, { kind: Kind }>;
type Execute = (state: InterpreterState, statements: Statement[], scope: Scope) => Completion;

/** Follows the paths through a loop's turns. Once some of them have left, the later turns are a guess. */
class Paths {
  /** The condition under which some path has left the loop. */
  leftUnder?: Assumption;
  /** Whether the last turn had paths that ended in different ways. */
  hasParted = false;
  #hasBroken = false;
  #returnedUnder?: Assumption;
  #end?: Completion;

  constructor(
    private readonly state: InterpreterState,
    private readonly scope: Scope,
  ) {}

  /** Runs a turn, which happens only under `guess` if that is set. Gives whether any path goes on to the next. */
  run(guess: Assumption | undefined, body: () => Completion): boolean {
    const { state } = this;
    const { frame } = this.scope;
    const [outer, returnCount] = [frame.jumps, frame.returns.length];
    const jumps = (frame.jumps = noJumps());
    let condition: Assumption | undefined;
    const completion = state.assuming(guess ?? this.leftUnder, () => {
      const before = state.assumption;
      const ended = body();
      condition = state.assumption;
      this.hasParted = condition !== before;
      return ended;
    });
    frame.jumps = outer;
    if (frame.returns.length > returnCount) this.#returnedUnder ??= condition ?? frame.branchCondition;
    this.#hasBroken ||= jumps.hasBroken;
    this.leftUnder ??= jumps.brokeUnder ?? this.#returnedUnder;
    if (!guess && !jumps.hasContinued && completion !== "normal") this.#end = completion;
    return this.#end === undefined;
  }

  /** How the loop ends. If some path has returned, all that comes after rests on its condition. */
  finish(): Completion {
    if (!this.#hasBroken && this.#end === "throw") return this.#returnedUnder ? "return" : "throw";
    if (!this.#hasBroken && this.#end === "return") return "return";
    this.state.assumption = this.#returnedUnder ?? this.state.assumption;
    return "normal";
  }
}

export function executeForEach(
  state: InterpreterState,
  node: Of<"for-each">,
  scope: Scope,
  execute: Execute,
): Completion {
  const site = scope.site(node.at);
  const over = state.evaluate(node.over, scope);
  const list = node.keys ? keysOf(state, over, site) : over;
  const paths = new Paths(state, scope);
  for (const { value, assumption } of itemsOf(state, list, site)) {
    if (state.isOverBudget(site)) break;
    const goesOn = paths.run(assumption ?? (value === list ? assume("condition", site) : undefined), () => {
      const inner = scope.child();
      bind(state, node.target, value, inner);
      return execute(state, node.body, inner);
    });
    if (!goesOn) break;
  }
  return paths.finish();
}

function keysOf(state: InterpreterState, object: Value, site: Site): Value {
  const keys = listedProperties(state, object, site)?.map(([value, { assumption }]): Entry => ({
    value,
    site,
    assumption,
  }));
  const other = unknown("it is a key of an object that is not known");
  if (is(object, "object") && object.rest !== undefined)
    keys?.push({ value: other, site, assumption: assume("condition", site) });
  return keys ? arrayOf(keys) : other;
}

/** A work list grows while it is walked. Items that are added under a condition might never run out, so they end the walk. */
function* itemsOf({ limits }: InterpreterState, list: Value, site: Site): Generator<Entry> {
  const first = spreadEntries({ value: list, site });
  yield* first;
  if (!is(list, "array")) return;
  for (let index = first.length; list.entries[index] && !list.entries[index]!.assumption; index++) {
    if (limits.isOver("loopTurns", index - first.length, site)) return;
    yield list.entries[index]!;
  }
}

/** A loop is followed while its test is known, and then once more as a guess. */
export function executeLoop(state: InterpreterState, node: Of<"loop">, start: Scope, execute: Execute): Completion {
  const site = start.site(node.at);
  const paths = new Paths(state, start);
  let scope = start;
  for (let turn = 0; !state.limits.isOver("loopTurns", turn, site) && !state.isOverBudget(site); turn++) {
    const { test, step } = node;
    const isTested = test && !(node.testsAfter && turn === 0);
    const truth = !isTested || state.assuming(paths.leftUnder, () => truthOf(state.evaluate(test, scope)));
    if (truth === false || isWorkerLoopOver(state, node, turn, scope)) break;
    const guess = truth === undefined ? assume("condition", site) : undefined;
    if (!paths.run(guess, () => execute(state, node.body, scope.child()))) break;
    if (step) {
      state.assuming(guess ?? paths.leftUnder, () => state.evaluate(step, (scope = nextTurnOf(state, scope))));
    }
    // A loop that retries would repeat one call, perhaps without end.
    if (guess || (paths.hasParted && !walksList(node))) break;
  }
  return paths.finish();
}

/**
 * Each turn of a worker's loop may make a container, which costs far more than its steps. A loop that cannot reach a
 * container is left to the limit on idle steps, which gives no notice.
 */
function isWorkerLoopOver(state: InterpreterState, node: Of<"loop">, turn: number, scope: Scope): boolean {
  if (turn !== LIMITS.workerTurns.most || !isWorkerLoop(node, scope.file.source.path)) return false;
  const call = state.calls.at(-1);
  if (call && !mayReachContainer(state, call.roots)) return false;
  return state.limits.isOver("workerTurns", turn + 1, scope.site(node.at));
}

/** Each turn of `for (let …)` has its own variables, which a function that is made in the turn keeps. */
function nextTurnOf({ assumption }: InterpreterState, scope: Scope): Scope {
  const next = scope.parent!.child(scope.frame);
  for (const [name, { value }] of scope.variables) next.variables.set(name, { value, madeUnder: assumption });
  return next;
}

/** `for (…; index < list.length; …)`. */
function walksList({ test, step }: Of<"loop">): boolean {
  return !!step && test?.kind === "binary" && test.right.kind === "member" && test.right.key === "length";
}
