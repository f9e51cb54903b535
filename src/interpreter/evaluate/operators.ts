import { assume } from "../../base/assumptions.js";
import { LIMITS } from "../../base/limits.js";
import type { Site } from "../../base/site.js";
import type { Expression } from "../../facts/syntax.js";
import { testArmOf } from "../branches.js";
import { either, isNullish, mapOptions, optionsOf, truthOf } from "../values/choices.js";
import { equals } from "../values/comparison.js";
import { hasProperty, isInstanceOf } from "../values/presence.js";
import type { Scope } from "../values/scope.js";
import {
  entriesAt,
  external,
  is,
  isCompound,
  NOT_KNOWN,
  pastLimit,
  resultOfExternal,
  unknown,
  type Primitive,
  type Value,
} from "../values/value.js";
import type { InterpreterState } from "./state.js";
import { allowForConversion } from "./unfollowed.js";

type Of<Kind> = Extract<Expression, { kind: Kind }>;

export function evaluateConditional(state: InterpreterState, node: Of<"conditional">, scope: Scope): Value {
  const truth = truthOf(state.evaluate(node.test, scope)) ?? chosenTruth(state, node, scope);
  if (truth !== undefined) return state.evaluate(truth ? node.whenTrue : node.whenFalse, scope);
  const assumption = assume("condition", scope.site(node.at));
  const values = [node.whenTrue, node.whenFalse].map((branch) =>
    state.assuming(assumption, () => state.evaluate(branch, scope)),
  );
  return either(values, assumption);
}

function chosenTruth(state: InterpreterState, node: Of<"conditional" | "binary">, scope: Scope): boolean | undefined {
  const arm = state.chooseArm(scope.site(node.at), 2, node.kind === "conditional" ? testArmOf(node.test) : undefined);
  return arm === undefined ? undefined : arm === 0;
}

export function evaluateBinary(state: InterpreterState, node: Of<"binary">, scope: Scope): Value {
  const { operator } = node;
  const left = state.evaluate(node.left, scope);
  if (operator === "&&" || operator === "||" || operator === "??") return evaluateLogical(state, node, left, scope);
  const right = state.evaluate(node.right, scope);
  if (operator === ",") return right;
  const site = scope.site(node.at);
  if (Object.hasOwn(ARITHMETIC, operator)) for (const side of [left, right]) allowForConversion(state, side);
  const isChoice = is(left, "either") || is(right, "either");
  return isChoice ? applyToChoices(operator, left, right, site) : applyBinary(operator, left, right, site);
}

function applyToChoices(operator: string, left: Value, right: Value, site: Site): Value {
  if (optionsOf(left).length * optionsOf(right).length > LIMITS.choices.most) return pastLimit("choices");
  return mapOptions(left, (a) => mapOptions(right, (b) => applyBinary(operator, a, b, site)));
}

function evaluateLogical(state: InterpreterState, node: Of<"binary">, left: Value, scope: Scope): Value {
  const needed = needsRight(node.operator, left);
  const chosen = needed ?? chosenTruth(state, node, scope);
  if (chosen) return state.evaluate(node.right, scope);
  if (needed === false) return left;
  const assumption = assume("condition", scope.site(node.at));
  // Where `a && b` gives `a`, all that is known of it is that it is false.
  const kept =
    node.operator === "&&" ? [false] : optionsOf(left).filter((option) => needsRight(node.operator, option) !== true);
  if (chosen === false) return either(kept, assumption);
  return either([...kept, state.assuming(assumption, () => state.evaluate(node.right, scope))], assumption);
}

function needsRight(operator: string, left: Value): boolean | undefined {
  if (operator === "??") return isNullish(left);
  const truth = truthOf(left);
  return truth === undefined ? undefined : truth === (operator === "&&");
}

function applyBinary(operator: string, left: Value, right: Value, site: Site): Value {
  if (EQUALITIES.has(operator)) {
    const isEqual = equals(left, right, operator.length === 2);
    return isEqual === undefined ? unknown(NOT_KNOWN) : isEqual === operator.startsWith("=");
  }
  // As a choice of two booleans, an open answer still lets `"a" in x || "b" in x` come out true.
  if (operator === "in") return hasProperty(right, left) ?? either([true, false], assume("condition", site));
  if (operator === "instanceof" && is(left, "object") && is(right, "class"))
    return isInstanceOf(left, right) ?? unknown(NOT_KNOWN);
  if (typeof left === "number" && typeof right === "number")
    return ARITHMETIC[operator]?.(left, right) ?? unknown(NOT_KNOWN);
  return operator === "+" && (mayBeText(left) || mayBeText(right)) ? joinText([left, right], site) : unknown(NOT_KNOWN);
}

function mayBeText(value: Value): boolean {
  return typeof value === "string" || isCompound(value);
}

const EQUALITIES = new Set(["==", "===", "!=", "!=="]);

const ARITHMETIC: Record<string, (a: number, b: number) => Primitive> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "|": (a, b) => a | b,
  "<<": (a, b) => a << b,
};

export function evaluateUnary(operator: string, operand: Value): Value {
  if (operator === "void") return undefined;
  if (operator === "typeof") return mapOptions(operand, typeOf);
  if (operator === "-" && typeof operand === "number") return -operand;
  const truth = operator === "!" ? truthOf(operand) : undefined;
  return truth === undefined ? unknown(NOT_KNOWN) : !truth;
}

function typeOf(value: Value): Value {
  if (!isCompound(value)) return typeof value;
  if (value.kind === "unknown" || value.kind === "external") return unknown(NOT_KNOWN);
  if (value.kind === "function" || value.kind === "native" || value.kind === "class") return "function";
  if (value.kind === "unloaded") return "undefined";
  return value.kind === "symbol" ? "symbol" : "object";
}

const CONCATENATION = external("", "concat");

/** Text built from a package's values is not known, but the same parts give the same text, so it serves as a token. */
export function joinText(parts: Value[], site: Site): Value {
  const choice = parts.findIndex((part) => is(part, "either"));
  if (choice >= 0 && parts.filter((part) => is(part, "either")).length <= 2) {
    return mapOptions(parts[choice], (option) => joinText(parts.with(choice, option), site));
  }
  if (parts.every((part): part is Primitive => !isCompound(part))) {
    const text = parts.map(String).join("");
    return text.length <= LIMITS.textLength.most ? text : pastLimit("textLength");
  }
  if (parts.some((part) => isCompound(part) && part.kind !== "external")) return unknown(NOT_KNOWN);
  return resultOfExternal(CONCATENATION, entriesAt(site, parts));
}
