import type { Build } from "../../workspace/build.js";
import type { Site } from "../../base/site.js";
import type { InterpreterState } from "../evaluate/state.js";
import { Scope } from "../evaluate/scope.js";
import type { SourceFile } from "../files/source-file.js";
import type { FunctionValue, NamespaceValue } from "../values/value.js";

/** One file within one run. */
export class LoadedFile {
  state: "unstarted" | "loading" | "done" = "unstarted";
  /** The import that first reached it. */
  loadedBy?: { file: LoadedFile; site: Site };
  /** By import index, for a file that passes names on: the run's clock when that statement had run. */
  readonly importedAt: number[] = [];
  /** The highest index of an import that has run. */
  lastImport = -1;
  /** Set while a top-level `await import()` holds the file up. */
  isAwaitingImport = false;
  readonly scope: Scope = new Scope(this, { self: undefined, returns: [], isTopLevel: true });
  readonly namespace: NamespaceValue = { kind: "namespace", file: this };
  /** The function values made from its text. */
  readonly functions: FunctionValue[] = [];

  constructor(
    readonly source: SourceFile,
    readonly build: Build,
  ) {}
}

export function loadedFileOf(state: InterpreterState, source: SourceFile): LoadedFile {
  let file = state.files.get(source);
  if (!file) state.files.set(source, (file = new LoadedFile(source, state.buildOf(source))));
  return file;
}
