import { DEFAULT_EXPORT } from "../../facts/file-facts.js";
import type { EnumSyntax, Statement } from "../../facts/syntax.js";
import { arrayOf, is, unknown, type Assumption, type Entry, type ObjectValue } from "../values/value.js";
import { spreadEntries, truthOf } from "../values/choices.js";
import { bind } from "./assignment.js";
import { defineClass } from "./classes.js";
import { evaluate, makeFunction } from "./expressions.js";
import { ownProperties } from "./objects.js";
import { equals } from "./operators.js";
import { branchAssumption, LIMITS, type Run } from "./state.js";
import type { Scope } from "./scope.js";

/** How a statement ended, on every path that is still followed. */
type Completion = "normal" | "return" | "throw" | "break" | "continue";

type Of<Kind> = Extract<Statement, { kind: Kind }>;

export function executeAll(run: Run, statements: Statement[], scope: Scope): Completion {
  hoistFunctions(run, statements, scope);
  let completion: Completion = "normal";
  run.depth++;
  for (const statement of statements) {
    completion = execute(run, statement, scope);
    if (completion !== "normal") break;
  }
  run.depth--;
  return completion;
}

export function hoistFunctions(run: Run, statements: Statement[], scope: Scope): void {
  for (const statement of statements) {
    if (statement.kind !== "declare" || !statement.hoisted || statement.value?.kind !== "function") continue;
    bind(run, statement.target, makeFunction(run, statement.value, scope), scope);
  }
}

export function execute(run: Run, node: Statement, scope: Scope): Completion {
  run.steps++;
  switch (node.kind) {
    case "declare":
      return declare(run, node, scope);
    case "enum":
      return declareEnum(run, node, scope);
    case "namespace":
      return declareNamespace(run, node, scope);
    case "evaluate":
      evaluate(run, node.value, scope);
      return "normal";
    case "return":
      scope.frame.returns.push(node.value && evaluate(run, node.value, scope));
      scope.frame.parting ??= run.assumption;
      return "return";
    case "block":
      return executeAll(run, node.body, scope.child());
    case "if":
      return executeIf(run, node, scope);
    case "switch":
      return executeSwitch(run, node, scope);
    case "for-each":
      return executeForEach(run, node, scope);
    case "loop":
      return executeLoop(run, node, scope);
    case "try":
      return executeTry(run, node, scope);
    default:
      return node.kind;
  }
}

function declare(run: Run, { target, value, hoisted, functionScoped }: Of<"declare">, scope: Scope): Completion {
  if (hoisted) return "normal";
  const holder = functionScoped ? scope.functionScope() : scope;
  if (value?.kind === "class" && typeof target === "string") {
    const name = value.name ?? (target === DEFAULT_EXPORT ? "default" : target);
    bind(
      run,
      target,
      defineClass(run, value, scope, name, (made) => bind(run, target, made, holder)),
      holder,
    );
  } else bind(run, target, value && evaluate(run, value, scope), holder);
  return "normal";
}

function declareEnum(run: Run, node: EnumSyntax, scope: Scope): Completion {
  const inner = scope.child();
  let next = 0;
  for (const { name, value } of node.members) {
    const member = value ? evaluate(run, value, inner) : next;
    next = typeof member === "number" ? member + 1 : 0;
    bind(run, name, member, inner);
  }
  return declareMerged(run, node, inner, scope);
}

function declareNamespace(run: Run, node: Of<"namespace">, scope: Scope): Completion {
  const inner = scope.child();
  hoistFunctions(run, node.body, inner);
  // The body may name its own namespace, which by then has the members declared so far.
  for (const statement of node.body) {
    declareMerged(run, node, inner, scope);
    if (execute(run, statement, inner) !== "normal") break;
  }
  return declareMerged(run, node, inner, scope);
}

/** An enum or namespace adds its members to a class, function or namespace of the same name. */
function declareMerged(run: Run, node: EnumSyntax | Of<"namespace">, members: Scope, scope: Scope): Completion {
  const existing = scope.variables.get(node.name);
  const fresh: ObjectValue = { kind: "object", properties: new Map() };
  const { value = fresh } = existing ?? {};
  const holder = is(value, "object") || is(value, "class") || is(value, "function") ? value : fresh;
  holder.properties ??= new Map<string, Entry>();
  for (const [name, variable] of members.variables)
    holder.properties.set(name, { value: variable.value, site: scope.site(node.at) });
  if (!existing) bind(run, node.name, fresh, scope);
  return "normal";
}

function executeIf(run: Run, node: Of<"if">, scope: Scope): Completion {
  const truth = truthOf(evaluate(run, node.test, scope));
  if (truth !== undefined) return executeAll(run, truth ? node.whenTrue : node.whenFalse, scope.child());
  return executeBranches(run, [node.whenTrue, node.whenFalse], branchAssumption(scope.site(node.at)), scope);
}

/** Follows each branch in turn. If only some leave early, all that comes after rests on the condition too. */
function executeBranches(run: Run, branches: Statement[][], assumption: Assumption, scope: Scope): Completion {
  const completions = branches.map((branch) => run.assuming(assumption, () => executeAll(run, branch, scope.child())));
  const taken = completions.filter((completion) => completion !== "throw");
  if (!taken.includes("normal")) return taken.find((completion) => completion !== "return") ?? taken[0] ?? "throw";
  if (taken.some((completion) => completion !== "normal")) run.assumption = assumption;
  return "normal";
}

function executeSwitch(run: Run, node: Of<"switch">, scope: Scope): Completion {
  const value = evaluate(run, node.value, scope);
  const matches = node.clauses.map(({ test }) => (test ? equals(value, evaluate(run, test, scope)) : false));
  const from = (start: number): Statement[] => (start < 0 ? [] : node.clauses.slice(start).flatMap(({ body }) => body));
  const last = matches.includes(true) ? matches.indexOf(true) : node.clauses.findIndex(({ test }) => !test);
  const starts = [...matches.flatMap((match, index) => (match === undefined ? [index] : [])), last];
  const completion =
    starts.length === 1
      ? executeAll(run, from(last), scope.child())
      : executeBranches(run, starts.map(from), branchAssumption(scope.site(node.at)), scope);
  return completion === "break" ? "normal" : completion;
}

function executeForEach(run: Run, node: Of<"for-each">, scope: Scope): Completion {
  const site = scope.site(node.at);
  const over = evaluate(run, node.over, scope);
  const keys = node.keys && ownProperties(run, over, site)?.map(([value]) => ({ value, site }));
  const list = node.keys ? (keys ? arrayOf(keys) : unknown("it is a key of an object that is not known")) : over;
  for (const { value, assumption } of [...spreadEntries({ value: list, site })]) {
    if (run.isOverBudget(site)) break;
    const doubt = assumption ?? (value === list ? branchAssumption(site) : undefined);
    const completion = run.assuming(doubt, () => {
      const inner = scope.child();
      bind(run, node.target, value, inner);
      return executeAll(run, node.body, inner);
    });
    if (!doubt && completion !== "normal" && completion !== "continue")
      return completion === "break" ? "normal" : completion;
  }
  return "normal";
}

/** A loop is followed while its test is known, and then once more as a guess. */
function executeLoop(run: Run, node: Of<"loop">, scope: Scope): Completion {
  const site = scope.site(node.at);
  const outer = run.assumption;
  for (let turn = 0; turn < LIMITS.loopTurns && !run.isOverBudget(site); turn++) {
    const truth = node.test ? truthOf(evaluate(run, node.test, scope)) : true;
    if (truth === false) break;
    const doubt = truth === undefined ? branchAssumption(site) : undefined;
    const completion = run.assuming(doubt, () => {
      const ended = executeAll(run, node.body, scope.child());
      if (node.step) evaluate(run, node.step, scope);
      return run.assumption === outer ? ended : "break";
    });
    if (completion === "break") break;
    if (completion === "return" || completion === "throw") return completion;
  }
  return "normal";
}

/** The `catch` block is not followed: wiring is read as it is when nothing throws. */
function executeTry(run: Run, node: Of<"try">, scope: Scope): Completion {
  const { isGuarded, assumption } = run;
  const { frame } = scope;
  const { isTrying, returns } = frame;
  const returnCount = returns.length;
  run.isGuarded ||= node.catches;
  frame.isTrying ||= node.catches;
  const completion = executeAll(run, node.body, scope.child());
  [run.isGuarded, frame.isTrying] = [isGuarded, isTrying];
  // What follows the statement runs whether or not the block got to its end.
  if (returns.length === returnCount && completion === "normal") run.assumption = assumption;
  const after = executeAll(run, node.after, scope.child());
  if (after !== "normal") return after;
  return completion === "throw" && node.catches ? "normal" : completion;
}
