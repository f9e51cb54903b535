import { callWithUnknowns, refersTo, uncalledFunctions } from "../../creation/uncalled.js";
import { namesIn } from "../../facts/function-names.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import type { Program } from "../../interpreter/program.js";
import { is, type Value } from "../../interpreter/values/value.js";
import type { Session } from "./session.js";
import type { VariantLoader } from "../variants/variant.js";

/**
 * The files that import one of the container's start-up names. One that takes the whole package, and no such name
 * from it, counts only if no file does more: trying a file may mean loading the whole application again.
 */
export function starterFiles(loader: VariantLoader): SourceFile[] {
  const importers = loader.imports.files.filter((file) => starterNames(loader, file).length > 0);
  if (loader.container.startsFromRoots) return importers;
  const named = importers.filter((file) => namesStarter(loader, file));
  return named.length > 0 ? named : importers;
}

function namesStarter(loader: VariantLoader, file: SourceFile): boolean {
  const imported = loader.imports.externalValues(file).map(({ name }) => name);
  return starterNames(loader, file).some(
    (name) =>
      imported.includes(name) ||
      file.facts.statements.some((statement) => namesIn(statement, file.path).members.has(name)),
  );
}

/** The container's start-up names that a file imports. */
function starterNames({ container, imports }: VariantLoader, file: SourceFile): string[] {
  const mayStart = ({ package: from }: { package: string }): boolean =>
    container.starters.some((starter) => starter.startsWith(from));
  return imports
    .externalValues(file)
    .filter(mayStart)
    .flatMap(({ package: from, name }) => {
      const matching = container.starters.filter((starter) =>
        name === "" ? starter.startsWith(`${from}#`) : starter === `${from}#${name}`,
      );
      return matching.map((starter) => starter.slice(from.length + 1));
    });
}

/** The bootstrap call may sit in a function that only a framework calls, such as a serverless handler. */
export function callUncalledStarters(loader: VariantLoader, session: Session, files: SourceFile[]): void {
  for (const file of files) {
    for (const name of starterNames(loader, file)) {
      if (session.reader.hasStarted()) return;
      session.program.load(file);
      callStarters(session.program, file, name);
    }
  }
}

/** Calls each function of a file that loading never called and that refers to the package's export `name`. */
function callStarters(program: Program, source: SourceFile, name: string): void {
  for (const callee of uncalledFunctions(program, program.scopeOf(source).file)) {
    const isStarter = (value: Value): boolean => is(value, "external") && value.name === name;
    // A function that loads the package itself takes the starter from it by name.
    if (refersTo(program, callee, isStarter) || namesIn(callee.syntax, source.path).members.has(name))
      callWithUnknowns(program, callee);
  }
}
