import type { Assumption } from "../../base/caveat.js";
import type { Reader } from "../../containers/container.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import type { Program } from "../../interpreter/program.js";
import { preloadsOf } from "../../toolchain/start-scripts.js";

/** A program with the reader that watches it load. */
export interface Session {
  program: Program;
  reader: Reader;
  entry: SourceFile;
}

/** A file that may start a container, and the steps that start it. The steps are repeated for each variant. */
export interface EntryPoint {
  file: SourceFile;
  start(session: Session): void;
  /** Set if it is a guess that anything starts the file in this way. */
  assumption?: Assumption;
}

/** Loads the entry file, after the files that its command preloads. */
export function loadEntry({ program, entry }: Session): void {
  const { sources } = program;
  program.loadEntry(
    entry,
    preloadsOf(entry.path, sources.project).map((path) => sources.file(path)),
  );
}

/** As `loadEntry`, for a file that the user or a manifest names, and so is an entry point whatever it looks like. */
export function loadKnownEntry(session: Session): void {
  session.reader.startedFromOutside?.();
  loadEntry(session);
}
