import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";
import { DEFAULT_EXPORT } from "../../facts/file-facts.js";
import type { CatchClause, EnumSyntax, Expression, Statement } from "../../facts/syntax.js";
import { isTestName, testArmOf } from "../branches.js";
import { truthOf } from "../values/choices.js";
import { equals } from "../values/comparison.js";
import { storedAs } from "../values/identity.js";
import { noJumps, type Completion, type Frame, type Scope } from "../values/scope.js";
import { is, unknown, type Entry, type Value } from "../values/value.js";
import { assign, bind } from "./assignment.js";
import { defineClass } from "./classes.js";
import { Journal } from "./journal.js";
import { executeForEach, executeLoop } from "./loops.js";
import { canSuspend, startAwait } from "./promises.js";
import type { InterpreterState } from "./state.js";

type Of<Kind> = Extract<Statement, { kind: Kind }>;

export function executeAll(state: InterpreterState, statements: Statement[], scope: Scope): Completion {
  hoistFunctions(state, statements, scope);
  return executeFrom(state, statements, 0, scope);
}

function executeFrom(state: InterpreterState, statements: Statement[], first: number, scope: Scope): Completion {
  const { frame } = scope;
  let completion: Completion = "normal";
  let next = first;
  state.depth++;
  while (completion === "normal" && next < statements.length) {
    completion = execute(state, statements[next++]!, scope);
    if (completion === "normal" && frame.suspension?.isDue && canSuspend(state, frame)) completion = "suspend";
  }
  state.depth--;
  if (completion === "suspend")
    onResume(frame, (rest) => {
      const ended = rest();
      return ended === "normal" ? executeFrom(state, statements, next, scope) : ended;
    });
  return completion;
}

/** A statement that is suspended says how it goes on, given the way to finish the statement within it. */
function onResume({ suspension }: Frame, goOn: (rest: () => Completion) => Completion): void {
  const { rest } = suspension!;
  suspension!.rest = () => goOn(rest);
}

export function hoistFunctions(state: InterpreterState, statements: Statement[], scope: Scope): void {
  for (const statement of statements) {
    if (statement.kind !== "declare" || !statement.hoisted || statement.value?.kind !== "function") continue;
    bind(state, statement.target, state.evaluate(statement.value, scope), scope);
  }
}

export function execute(state: InterpreterState, node: Statement, scope: Scope): Completion {
  state.steps++;
  switch (node.kind) {
    case "declare":
      return declare(state, node, scope);
    case "enum":
      return declareEnum(state, node, scope);
    case "namespace":
      return declareNamespace(state, node, scope);
    case "evaluate":
      return evaluateForEffect(state, node.value, scope);
    case "return":
      state.awaited = scope.frame.isAwaited ? node.value : undefined;
      return withValue(state, node.value, scope, (value) => {
        scope.frame.returns.push(value);
        scope.frame.branchCondition ??= state.assumption;
        return "return";
      });
    case "block":
      return executeAll(state, node.body, scope.child());
    case "if":
      return executeIf(state, node, scope);
    case "switch":
      return executeSwitch(state, node, scope);
    case "for-each":
      return executeForEach(state, node, scope, executeAll);
    case "loop":
      return executeLoop(state, node, scope, executeAll);
    case "try":
      return executeTry(state, node, scope);
    case "throw":
      state.mayThrow();
      return "throw";
    default:
      return jump(state, node.kind, scope);
  }
}

function evaluateForEffect(state: InterpreterState, node: Expression, scope: Scope): Completion {
  const expression = node.kind === "unary" && node.operator === "void" ? node.operand : node;
  state.discarded = expression.kind === "await" ? expression.value : expression;
  if (expression.kind !== "assign" || expression.value.kind !== "await")
    return withValue(state, expression, scope, () => "normal");
  return withValue(
    state,
    expression.value,
    scope,
    (value) => (assign(state, expression.target, value, scope), "normal"),
  );
}

/** Ends a statement with the value of its expression. If that is an `await`, the function is suspended first. */
function withValue(
  state: InterpreterState,
  node: Expression | undefined,
  scope: Scope,
  finish: (value: Value) => Completion,
): Completion {
  const { frame } = scope;
  if (node?.kind !== "await" || !canSuspend(state, frame)) return finish(node && state.evaluate(node, scope));
  state.awaitedLater = node.value;
  const promise = startAwait(state, node.value, scope, scope.site(node.at));
  const goOn = (): Completion => finish(state.tasks.wait(promise));
  if (!canSuspend(state, frame)) return (state.tasks.letOthersRun(), goOn());
  frame.suspension!.rest = goOn;
  return "suspend";
}

function jump(state: InterpreterState, kind: "break" | "continue", { frame: { jumps } }: Scope): Completion {
  if (jumps && kind === "continue") jumps.hasContinued = true;
  else if (jumps) [jumps.hasBroken, jumps.brokeUnder] = [true, jumps.brokeUnder ?? state.assumption];
  return kind;
}

function declare(
  state: InterpreterState,
  { target, value, hoisted, functionScoped, at }: Of<"declare">,
  scope: Scope,
): Completion {
  if (hoisted) return "normal";
  const holder = functionScoped ? scope.functionScope() : scope;
  if (value?.kind === "class" && typeof target === "string") {
    const name = value.name ?? (target === DEFAULT_EXPORT ? "default" : target);
    bind(
      state,
      target,
      defineClass(state, value, scope, name, (made) => bind(state, target, made, holder)),
      holder,
    );
  } else if (functionScoped && typeof target === "string" && (state.assumption || holder.variables.has(target))) {
    // A `var` belongs to the whole function, so to declare it again, or in a branch, is to assign it.
    if (!holder.variables.has(target))
      holder.variables.set(target, { value: undefined, madeUnder: holder === scope ? state.assumption : undefined });
    if (value) assign(state, { kind: "name", name: target, at }, state.evaluate(value, scope), holder);
  } else
    return withValue(state, value, scope, (first) => {
      const isTopLevelName = scope.frame.isTopLevel && typeof target === "string";
      bind(state, target, isTopLevelName ? storedAs(target, first) : first, holder);
      return "normal";
    });
  return "normal";
}

function declareEnum(state: InterpreterState, node: EnumSyntax, scope: Scope): Completion {
  const inner = scope.child();
  let next = 0;
  for (const { name, value } of node.members) {
    const member = value ? state.evaluate(value, inner) : next;
    next = typeof member === "number" ? member + 1 : 0;
    bind(state, name, member, inner);
    // A numeric member is also listed the other way round.
    if (typeof member === "number") bind(state, String(member), name, inner);
  }
  return declareMerged(state, node, inner, scope);
}

function declareNamespace(state: InterpreterState, node: Of<"namespace">, scope: Scope): Completion {
  const inner = scope.child();
  hoistFunctions(state, node.body, inner);
  const site = scope.site(node.at);
  // An iterator over a map also meets what is added later, as long as it is not run to its end.
  const declared = inner.variables.entries();
  let added = 0;
  for (const statement of node.body) {
    // The body may name its own namespace. Each member is the variable itself, and so follows what is assigned to that.
    const members = membersOf(state, node.name, scope);
    for (; added < inner.variables.size; added++) {
      const [name, variable] = declared.next().value!;
      members.set(name, Object.assign(variable, { site }));
    }
    if (execute(state, statement, inner) !== "normal") break;
  }
  return declareMerged(state, node, inner, scope);
}

function declareMerged(
  state: InterpreterState,
  node: EnumSyntax | Of<"namespace">,
  inner: Scope,
  scope: Scope,
): Completion {
  const members = membersOf(state, node.name, scope);
  inner.variables.forEach(({ value }, name) => {
    const known = members.get(name);
    if (!known || known.value !== value || known.assumption) members.set(name, { value, site: scope.site(node.at) });
  });
  return "normal";
}

/** An enum or namespace adds its members to a class, function or namespace of the same name. */
function membersOf(state: InterpreterState, name: string, scope: Scope): Map<string, Entry> {
  if (!scope.variables.has(name)) bind(state, name, { kind: "object", properties: new Map(), isFrozen: true }, scope);
  const holder = scope.variables.get(name)?.value;
  const canMerge = is(holder, "object") || is(holder, "class") || is(holder, "function");
  return canMerge ? (holder.properties ??= new Map<string, Entry>()) : new Map<string, Entry>();
}

function executeIf(state: InterpreterState, node: Of<"if">, scope: Scope): Completion {
  const truth = truthOf(state.evaluate(node.test, scope));
  if (truth !== undefined) return executeAll(state, truth ? node.whenTrue : node.whenFalse, scope.child());
  const site = scope.site(node.at);
  const completion = executeBranches(state, [node.whenTrue, node.whenFalse], site, scope, testArmOf(node.test));
  const only = node.whenFalse.length === 1 ? node.whenFalse[0] : undefined;
  if (only?.kind === "if") state.perform(({ branches }) => branches.noteElseIf(site, scope.site(only.at)));
  return completion;
}

/** Follows each branch of an unknown condition in turn. */
function executeBranches(
  state: InterpreterState,
  branches: Statement[][],
  site: Site,
  scope: Scope,
  testArm?: number,
): Completion {
  const arm = state.chooseArm(site, branches.length, testArm);
  if (arm !== undefined) return executeAll(state, branches[arm]!, scope.child());
  const assumption = assume("condition", site);
  let mayHaveLeft = false;
  const completions = branches.map((branch) =>
    state.assuming(assumption, () => {
      const completion = executeAll(state, branch, scope.child());
      mayHaveLeft ||= state.assumption !== assumption && completion !== "throw";
      return completion;
    }),
  );
  if (!state.isErrorSwallowed)
    completions.forEach(
      (completion, index) => completion === "throw" && state.perform((each) => each.branches.dismiss(site, index)),
    );
  if (mayHaveLeft) state.assumption = assumption;
  return joinBranches(state, completions, assumption);
}

/** If only some branches leave early, all that comes after rests on the condition too. */
function joinBranches(state: InterpreterState, completions: Completion[], assumption: Assumption): Completion {
  const taken = completions.filter((completion) => completion !== "throw");
  if (taken.some((completion) => completion !== taken[0])) state.assumption = assumption;
  if (taken.includes("normal")) return "normal";
  return taken.find((completion) => completion !== "return") ?? taken[0] ?? "throw";
}

function executeSwitch(state: InterpreterState, node: Of<"switch">, scope: Scope): Completion {
  const value = state.evaluate(node.value, scope);
  const matches = node.clauses.map(({ test }) => (test ? equals(value, state.evaluate(test, scope)) : false));
  const from = (start: number): Statement[] => (start < 0 ? [] : node.clauses.slice(start).flatMap(({ body }) => body));
  const last = matches.includes(true) ? matches.indexOf(true) : node.clauses.findIndex(({ test }) => !test);
  const starts = [...matches.flatMap((match, index) => (match === undefined ? [index] : [])), last];
  const testArm = starts.findIndex((start) => isTestName(node.clauses[start]?.test));
  return catchingBreaks(state, scope, () =>
    starts.length === 1
      ? executeAll(state, from(last), scope.child())
      : executeBranches(state, starts.map(from), scope.site(node.at), scope, testArm),
  );
}

/** A `break` leaves the `switch` alone, so what follows is as sure as before unless some path returns or continues. */
function catchingBreaks(state: InterpreterState, { frame }: Scope, clauses: () => Completion): Completion {
  const [outer, returnCount, before] = [frame.jumps, frame.returns.length, state.assumption];
  const jumps = (frame.jumps = noJumps());
  const completion = clauses();
  frame.jumps = outer;
  if (outer) outer.hasContinued ||= jumps.hasContinued;
  if (!jumps.hasContinued && frame.returns.length === returnCount) state.assumption = before;
  return jumps.hasBroken ? "normal" : completion;
}

/** The `catch` block is a branch, unless the block before it surely throws. */
function executeTry(state: InterpreterState, node: Of<"try">, scope: Scope): Completion {
  const { frame } = scope;
  const site = scope.site(node.at);
  const isBranch = node.handler !== undefined && !node.handler.givesUp;
  const arm = isBranch ? state.chooseArm(site, 2) : 0;
  const guess = assume("catch-block", site);
  const journal = arm === undefined ? new Journal() : undefined;
  const proceed = (block: () => Completion): Completion => {
    // Where the block is taken to throw, any part of it may have run before that.
    const run = (): Completion => attempt(state, node, scope, block, journal);
    const completion = arm === 1 ? state.assuming(guess, run) : run();
    if (completion === "suspend") return (onResume(frame, proceed), completion);
    journal?.open(guess);
    const { suspension } = frame;
    frame.suspension = undefined;
    const handled = isBranch ? handle(state, node.handler!, scope, { completion, arm, guess }) : completion;
    const after = executeAll(state, node.after, scope.child());
    frame.suspension = suspension;
    return after === "normal" ? handled : after;
  };
  return proceed(() => executeAll(state, node.body, scope.child()));
}

/** The outcome of a `try` block: how it ended, the arm that was chosen for it, and the guess that it throws. */
interface Attempted {
  completion: Completion;
  arm: number | undefined;
  guess: Assumption;
}

function handle(
  state: InterpreterState,
  handler: CatchClause,
  scope: Scope,
  { completion, arm, guess }: Attempted,
): Completion {
  if (arm === 1 || completion === "throw") return executeCatch(state, handler, scope);
  if (arm === 0) return completion;
  return joinBranches(state, [completion, state.assuming(guess, () => executeCatch(state, handler, scope))], guess);
}

function attempt(
  state: InterpreterState,
  { handler }: Of<"try">,
  scope: Scope,
  block: () => Completion,
  journal?: Journal,
): Completion {
  const { isErrorCaught, isErrorSwallowed, assumption, journals, attempt: outer } = state;
  const { frame } = scope;
  const { isTrying, returns } = frame;
  const returnCount = returns.length;
  state.isErrorCaught ||= !!handler;
  state.isErrorSwallowed ||= !!handler && !handler.givesUp;
  frame.isTrying ||= !!handler;
  if (journal) [state.journals, state.attempt] = [[...journals, journal], journal];
  const completion = block();
  [state.journals, state.attempt] = [journals, outer];
  state.isErrorCaught = isErrorCaught;
  state.isErrorSwallowed = isErrorSwallowed;
  frame.isTrying = isTrying;
  // The code after the statement runs whether or not the block got to its end.
  if (returns.length === returnCount && completion === "normal") state.assumption = assumption;
  return completion;
}

function executeCatch(state: InterpreterState, { target, body }: CatchClause, scope: Scope): Completion {
  const inner = scope.child();
  if (target) bind(state, target, unknown("it is an error that was caught"), inner);
  return executeAll(state, body, inner);
}
