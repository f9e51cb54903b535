import type { Assumption } from "../../base/caveat.js";
import type { Container, Reader } from "../../containers/container.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import type { Sources } from "../../interpreter/files/sources.js";
import type { Program } from "../../interpreter/program.js";
import { preloadsOf } from "../../toolchain/start-scripts.js";
import type { ImportMap } from "../import-map.js";
import type { Scope } from "../scope/scope.js";

/** A program with the reader that watched it load. */
export interface Session {
  program: Program;
  reader: Reader;
}

export interface StartedSession extends Session {
  entry: SourceFile;
  assumption?: Assumption;
}

export type SessionFactory = (entry: SourceFile) => Session;

/** All that the search for one container's entry points needs. */
export interface EntrySearch {
  container: Container;
  sources: Sources;
  scope: Scope;
  imports: ImportMap;
  open: SessionFactory;
}

export function loadEntry(open: SessionFactory, entry: SourceFile): StartedSession {
  const session = open(entry);
  start(session.program, entry);
  return { ...session, entry };
}

/** As `loadEntry`, for a file that the user or a manifest names, and so is an entry point whatever it looks like. */
export function loadKnownEntry(open: SessionFactory, entry: SourceFile): StartedSession {
  const session = open(entry);
  session.reader.startedFromOutside?.();
  start(session.program, entry);
  return { ...session, entry };
}

function start(program: Program, entry: SourceFile): void {
  const { sources } = program;
  program.loadEntry(
    entry,
    preloadsOf(entry.path, sources.project).map((path) => sources.file(path)),
  );
}
