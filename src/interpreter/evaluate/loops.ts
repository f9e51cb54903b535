import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { LIMITS } from "../../base/limits.js";
import type { Site } from "../../base/site.js";
import type { Statement } from "../../facts/syntax.js";
import { isWorkerLoop } from "../../facts/worker-loop.js";
import { spreadEntries, truthOf } from "../values/choices.js";
import { noJumps, type Completion, type Scope } from "../values/scope.js";
import { arrayOf, is, unknown, type Entry, type Value } from "../values/value.js";
import { bind } from "./assignment.js";
import { listedProperties } from "./objects.js";
import { mayReachContainer } from "./reach.js";
import { anyPartOf } from "./search-values.js";
import type { InterpreterState } from "./state.js";
import { allowForTurns, asAnyTurn, iterateOver } from "./unfollowed.js";
import type { WriteSearch } from "./write-search.js";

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
  const leave = (): void =>
    allowForTurns(state, node.body, scope, site, { target: node.target, value: anyPartOf(list) });
  for (const { value, assumption, isSpread } of itemsOf(state, list, site, leave)) {
    const turn = (): boolean =>
      paths.run(assumption ?? (isSpread ? assume("condition", site) : undefined), () => {
        const inner = scope.child();
        bind(state, node.target, value, inner);
        return execute(state, node.body, inner);
      });
    const describe = (search: WriteSearch): void => search.statements(node.body, scope, { target: node.target, value });
    if (!(isSpread ? asAnyTurn(state, site, describe, turn) : turn())) break;
  }
  iterateOver(state, list, site);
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
    keys?.push({ value: other, site, assumption: assume("condition", site), isSpread: true });
  return keys ? arrayOf(keys) : other;
}

/**
 * A list is read as it is at each turn, so a work list grows while it is walked. Items that are added under a condition
 * might never run out, so they end the walk, as a limit does. `leave` is then told.
 */
function* itemsOf(state: InterpreterState, list: Value, site: Site, leave: () => void): Generator<Entry> {
  const first = spreadEntries({ value: list, site });
  state.steps += first.length >> 4;
  const entries = (): Entry[] => (is(list, "array") && !list.isIterator ? list.entries : first);
  for (let index = 0; index < entries().length; index++) {
    const entry = entries()[index]!;
    const isEndless =
      index >= first.length && (!!entry.assumption || state.limits.isOver("loopTurns", index - first.length, site));
    if (isEndless || state.budget.isSpent(site)) return state.abandoned ? undefined : leave();
    yield entry;
  }
}

/** A loop is followed while its test is known. One more turn, as a guess, then stands for all that may follow. */
export function executeLoop(state: InterpreterState, node: Of<"loop">, start: Scope, execute: Execute): Completion {
  const site = start.site(node.at);
  const { test, step, body } = node;
  const paths = new Paths(state, start);
  let scope = start;
  const turnUnder = (guess?: Assumption): boolean => {
    if (!paths.run(guess, () => execute(state, body, scope.child()))) return false;
    if (step) state.assuming(guess ?? paths.leftUnder, () => state.evaluate(step, (scope = nextTurnOf(state, scope))));
    return true;
  };
  for (let turn = 0; ; turn++) {
    if (state.limits.isOver("loopTurns", turn, site) || state.budget.isSpent(site)) break;
    const isTested = test && !(node.testsAfter && turn === 0);
    const truth = !isTested || state.assuming(paths.leftUnder, () => truthOf(state.evaluate(test, scope)));
    if (truth === false) return paths.finish();
    if (isWorkerLoopOver(state, node, turn, scope)) break;
    if (truth === undefined) {
      const describe = (search: WriteSearch): void => search.statements([node], scope);
      asAnyTurn(state, site, describe, () => turnUnder(assume("condition", site)));
      return paths.finish();
    }
    if (!turnUnder()) return paths.finish();
    // A loop that retries would repeat one call, perhaps without end.
    if (paths.hasParted && !walksList(node)) break;
  }
  if (!state.abandoned) allowForTurns(state, [node], scope, site);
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
