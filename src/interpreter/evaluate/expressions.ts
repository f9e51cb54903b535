import type { CallSyntax, Expression, FunctionSyntax, MemberSyntax, PropertySyntax } from "../../facts/syntax.js";
import type { Position, Site } from "../../base/site.js";
import { misused } from "../load/early-read.js";
import { loadLate } from "../load/load-file.js";
import { readBeforeDeclaration, readImport } from "../load/read-import.js";
import { isNullish, spreadEntries } from "../values/choices.js";
import {
  arrayOf,
  is,
  outside,
  unknown,
  type Entry,
  type FunctionValue,
  type ObjectValue,
  type Value,
} from "../values/value.js";
import { assign } from "./assignment.js";
import { call } from "./calls.js";
import { defineClass } from "./classes.js";
import { construct } from "./construction.js";
import { keyOf, memberOf, superMember } from "./members.js";
import { copyProperties } from "./objects.js";
import { evaluateBinary, evaluateConditional, evaluateUnary, joinText } from "./operators.js";
import { LIMITS, type Run } from "./state.js";
import type { Scope } from "./scope.js";

export function evaluate(run: Run, node: Expression, scope: Scope): Value {
  if (run.depth >= LIMITS.depth) return unknown(`it lies over ${LIMITS.depth} expressions deep`);
  run.steps++;
  run.depth++;
  const value = evaluateByKind(run, node, scope);
  run.depth--;
  return value;
}

function evaluateByKind(run: Run, node: Expression, scope: Scope): Value {
  switch (node.kind) {
    case "literal":
      return node.value;
    case "this":
    case "super":
      return scope.frame.self;
    case "name":
      return readName(run, node.name, scope, node.at);
    case "member":
      return evaluateMember(run, node, scope).value;
    case "call":
      return evaluateCall(run, node, scope);
    case "new":
      return construct(
        run,
        evaluate(run, node.callee, scope),
        evaluateList(run, node.args, scope, node),
        scope.site(node.at),
      );
    case "array":
      return arrayOf(evaluateList(run, node.items, scope, node), run.assumption);
    case "object":
      return evaluateObject(run, node.properties, scope);
    case "template":
      return joinText(
        node.parts.map((part) => evaluate(run, part, scope)),
        scope.site(node.at),
      );
    case "conditional":
      return evaluateConditional(run, node, scope);
    case "binary":
      return evaluateBinary(run, node, scope);
    case "unary":
      return evaluateUnary(node.operator, evaluate(run, node.operand, scope));
    case "assign":
      return assign(run, node.target, evaluate(run, node.value, scope), scope);
    case "await":
      return evaluateAwait(run, node.value, scope);
    case "import":
    case "require":
      return loadLate(run, node.kind, node.specifier, scope, scope.site(node.at));
    case "function":
      return makeFunction(run, node, scope);
    case "class":
      return defineClass(run, node, scope);
    case "spread":
    case "opaque":
      return unknown("it is an expression of a kind that is not evaluated");
  }
}

export function readName(run: Run, name: string, scope: Scope, at: Position, isMetadata = false): Value {
  const variable = scope.find(name);
  if (variable) return variable.value;
  const { file } = scope;
  const imported = file.source.imported.get(name);
  if (!imported && !file.source.values.has(name)) return name === "undefined" ? undefined : outside("", name);
  const reading = { reader: file, site: scope.site(at), isMetadata };
  return imported ? readImport(run, imported, reading) : readBeforeDeclaration(run, name, reading);
}

export function makeFunction(run: Run, syntax: FunctionSyntax, scope: Scope): FunctionValue {
  const made: FunctionValue = { kind: "function", syntax, scope };
  if (syntax.body.kind === "deferred" || syntax.body.kind === "call") scope.file.functions.push(made);
  run.onFunction?.(made);
  return made;
}

/** Evaluates the items of a list or the arguments of a call, with spreads opened. */
export function evaluateList(run: Run, nodes: Expression[], scope: Scope, holder: { at: Position }): Entry[] {
  const entryOf = (node: Expression): Entry => ({
    value: evaluate(run, node, scope),
    site: scope.site("at" in node ? node.at : holder.at),
  });
  const entries = nodes.some(({ kind }) => kind === "spread")
    ? nodes.flatMap((node) => (node.kind === "spread" ? evaluateSpread(run, node, scope) : entryOf(node)))
    : nodes.map(entryOf);
  if (entries.length <= LIMITS.listLength) return entries;
  return [{ value: unknown(`it is a list of over ${LIMITS.listLength} items`), site: scope.site(holder.at) }];
}

function evaluateSpread(run: Run, node: { value: Expression; at: Position }, scope: Scope): Entry[] {
  const value = evaluate(run, node.value, scope);
  const list = is(value, "unloaded") ? misused(run, value, "spread") : value;
  const entries = spreadEntries({ value: list, site: scope.site(node.at) });
  run.steps += entries.length;
  return entries;
}

function evaluateObject(run: Run, properties: PropertySyntax[], scope: Scope): ObjectValue {
  const object: ObjectValue = { kind: "object", properties: new Map(), madeUnder: run.assumption };
  for (const property of properties) {
    const site = scope.site("at" in property.value ? property.value.at : property.at);
    const key = typeof property.key === "object" ? keyOf(evaluate(run, property.key, scope)) : property.key;
    const value = evaluate(run, property.value, scope);
    if (property.key === undefined) copyProperties(run, object, value, site);
    else if (key === undefined) object.rest = unknown("it is a property whose name is computed");
    else if (property.getter) (object.getters ??= new Map()).set(key, value);
    else object.properties.set(key, { value, site });
  }
  return object;
}

function evaluateMember(run: Run, node: MemberSyntax, scope: Scope): { self: Value; value: Value } {
  const self = evaluate(run, node.object, scope);
  if (node.optional && isNullish(self))
    return { self, value: is(self, "unloaded") ? unknown("it may be undefined") : undefined };
  const key = typeof node.key === "string" ? node.key : evaluate(run, node.key, scope);
  const site = scope.site(node.at);
  if (node.object.kind === "super") return { self, value: superMember(run, scope.frame, keyOf(key) ?? "", site) };
  return { self, value: memberOf(run, self, key, { site, reader: scope.file, isOptional: node.optional }) };
}

function evaluateCall(run: Run, node: CallSyntax, scope: Scope, isAwaited = false): Value {
  const site: Site = scope.site(node.at);
  if (node.callee.kind === "super") {
    scope.frame.constructBase?.(evaluateList(run, node.args, scope, node), site);
    return undefined;
  }
  const { self, value } =
    node.callee.kind === "member"
      ? evaluateMember(run, node.callee, scope)
      : { self: undefined, value: evaluate(run, node.callee, scope) };
  if (node.optional && isNullish(value)) return undefined;
  const args = evaluateList(run, node.args, scope, node);
  if (isAwaited) run.awaitedCall = site;
  return call(run, value, args, site, self);
}

/** A promise is its value. What follows an `await` runs later, except at the top level, where importers wait. */
function evaluateAwait(run: Run, node: Expression, scope: Scope): Value {
  const holdsFileUp = scope.frame.isTopLevel === true && node.kind === "import";
  scope.file.isAwaitingImport ||= holdsFileUp;
  const value = node.kind === "call" ? evaluateCall(run, node, scope, true) : evaluate(run, node, scope);
  if (holdsFileUp) scope.file.isAwaitingImport = false;
  if (!scope.frame.isTopLevel) run.isLater = true;
  return value;
}
