import { assume } from "../../base/assumptions.js";
import { CONVENTIONS } from "../../base/conventions.js";
import { siteIn } from "../../base/site.js";
import { callWithUnknowns } from "../../creation/uncalled.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import { is, type FunctionValue, type Value } from "../../interpreter/values/value.js";
import type { Session } from "./session.js";

const START_NAMES = [...CONVENTIONS.startFunction.names, "default", "export="];

/** The value that the entry file exports under a name, once it has loaded. */
export function exportedValue({ program, entry }: Pick<Session, "program" | "entry">, name: string): Value {
  return program.member(program.scopeOf(entry).file.namespace, name, siteIn(entry.path));
}

/** Calls the function that the entry file exports under a name, unless loading has. */
export function callExport(session: Session, name: string): void {
  const callee = exportedValue(session, name);
  if (is(callee, "function") && !session.program.hasCalled(callee.syntax)) callWithUnknowns(session.program, callee);
}

/** Calls the start-up function of an entry file that leaves the call to its user. Among several, the choice is a guess. */
export function callStartUpFunction(session: Session): void {
  const { program, entry, reader } = session;
  const functions = new Map<string, FunctionValue>();
  for (const name of program.sources.names.allExported(entry)) {
    const value = exportedValue(session, name);
    if (is(value, "function")) functions.set(name, value);
  }
  const hasRun = ({ syntax }: FunctionValue): boolean => program.hasCalled(syntax);
  const usual = START_NAMES.find((name) => functions.has(name));
  if (usual) return callExport(session, usual);
  if (reader.hasStarted() && runsCode(entry)) return;
  const candidates = [...functions].filter(([, callee]) => !hasRun(callee));
  const guess = candidates.length > 1 ? assume("no-entry-point") : undefined;
  for (const [name] of candidates) program.assuming(guess, () => callExport(session, name));
}

/** Whether a file does more than declare and export. */
export function runsCode({ facts }: SourceFile): boolean {
  return facts.statements.some(({ kind }) => kind === "evaluate" || kind === "if" || kind === "try");
}
