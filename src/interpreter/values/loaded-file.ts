import type { Site } from "../../base/site.js";
import type { Build } from "../../toolchain/build.js";
import type { SourceFile } from "../files/source-file.js";
import { Scope } from "./scope.js";
import type { ClassValue, FunctionValue, NamespaceValue } from "./value.js";

/** One file within one run. */
export class LoadedFile {
  state: "unstarted" | "loading" | "done" = "unstarted";
  /** The import that first reached it. */
  loadedBy?: { file: LoadedFile; site: Site };
  /** By import index, for a file that passes names on: the run's clock when that statement had run. */
  readonly importedAt: number[] = [];
  /** Set while a top-level `await import()` holds the file up. */
  isAwaitingImport = false;
  /** The other files whose names it read while it was loading, and which had to have loaded by then. */
  readonly readOnLoad = new Set<SourceFile>();
  readonly scope: Scope = new Scope(this, { self: undefined, returns: [], isTopLevel: true });
  readonly namespace: NamespaceValue = { kind: "namespace", file: this };
  /** The function values made from its text, but for those of a function that had been called by then. */
  readonly functions: FunctionValue[] = [];
  /** The classes defined from its text. */
  readonly classes: ClassValue[] = [];

  constructor(
    readonly source: SourceFile,
    readonly build: Build,
  ) {}
}
