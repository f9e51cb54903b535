import type { Statement } from "./syntax.js";

/** Whether an error handler throws or exits, so that the program does not get over the error. */
export function givesUp(handler: Statement[]): boolean {
  return handler.some((statement) => statement.kind === "throw" || isExit(statement));
}

function isExit(statement: Statement): boolean {
  const callee =
    (statement.kind === "evaluate" || statement.kind === "return") && statement.value?.kind === "call"
      ? statement.value.callee
      : undefined;
  if (callee?.kind !== "member" || callee.key !== "exit") return false;
  return callee.object.kind === "name" && callee.object.name === "process";
}
