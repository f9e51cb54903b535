import { namesIn } from "../facts/function-names.js";
import type { Program } from "../interpreter/program.js";
import { isStaticMethod, methodsOf } from "../interpreter/values/classes.js";
import type { LoadedFile } from "../interpreter/values/loaded-file.js";
import { external, is, unknown, type FunctionValue, type Value } from "../interpreter/values/value.js";

const ARGUMENT = unknown("it is an argument from a caller that was not found");

/** Whether a value is an argument of `callWithUnknowns`, or was taken from such an argument. */
export function isFromUnseenCaller(value: Value): boolean {
  return is(value, "unknown") && value.reason === ARGUMENT.reason;
}

/** The functions and methods of a file that nothing was seen to call. The list grows as calls make inner functions. */
export function* uncalledFunctions(program: Program, file: LoadedFile): Generator<FunctionValue> {
  for (const made of file.functions) if (!program.hasCalled(made.syntax)) yield made;
  for (const method of file.classes.flatMap(methodsOf)) if (!program.hasCalled(method.syntax)) yield method;
}

/** Calls a function in the place of a caller that is out of sight. */
export function callWithUnknowns(program: Program, callee: FunctionValue, self = receiverOf(program, callee)): Value {
  const args = callee.syntax.parameters.map(() => ARGUMENT);
  return program.call(callee, args, callee.scope.site(callee.syntax.at), self);
}

function receiverOf(program: Program, { home, syntax }: FunctionValue): Value {
  return home && (isStaticMethod(home, syntax) ? home : program.emptyInstance(home));
}

/** Whether a function refers to a variable or import whose value passes a test, or to such a member of a namespace. */
export function refersTo(program: Program, { syntax, scope }: FunctionValue, test: (value: Value) => boolean): boolean {
  const { free, members } = namesIn(syntax, scope.file.source.path);
  return [...free].some((name) => {
    const value = program.peek(name, scope);
    if (!is(value, "external") || value.name !== "") return test(value);
    return test(value) || [...members].some((member) => test(external(value.package, member)));
  });
}
