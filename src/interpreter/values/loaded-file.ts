import type { Build } from "../../toolchain/build.js";
import type { SourceFile } from "../files/source-file.js";
import type { ImportStep } from "./early-read.js";
import { Scope, type Variable } from "./scope.js";
import type { ClassValue, FunctionValue, NamespaceValue } from "./value.js";

/** The import that first reached a file, and the imports that led to that. */
export interface Arrival {
  step: ImportStep;
  before?: Arrival;
}

/** One file within one program. Programs that share files use one object in turn. */
export class LoadedFile {
  state!: "unstarted" | "loading" | "done";
  loadedBy?: Arrival;
  /** By import index, for a file that passes names on: the run's clock when that statement had run. */
  importedAt!: number[];
  /** Set while a top-level `await import()` holds the file up. */
  isAwaitingImport!: boolean;
  /** Set if other code has got hold of its scope, or of a value in that, before the file was done. */
  wasReadEarly!: boolean;
  /** The other files whose names it read while it was loading, and which had to have loaded by then. */
  readOnLoad!: Set<SourceFile>;
  scope!: Scope;
  readonly namespace: NamespaceValue = { kind: "namespace", file: this };
  /** The function values made from its text, but for those of a function that had been called by then. */
  functions!: FunctionValue[];
  /** The classes defined from its text. */
  classes!: ClassValue[];
  /** By import index: whether the statement loads a file of the user's. This is the same in every program. */
  readonly loadsFile: (boolean | undefined)[] = [];

  constructor(
    readonly source: SourceFile,
    readonly build: Build,
  ) {
    this.reset();
  }

  /** Makes it a file that has not begun to load. */
  reset(): void {
    this.state = "unstarted";
    this.loadedBy = undefined;
    this.importedAt = [];
    this.isAwaitingImport = this.wasReadEarly = false;
    this.readOnLoad = new Set();
    this.scope = new Scope(this, { self: undefined, returns: [], isTopLevel: true });
    this.functions = [];
    this.classes = [];
  }

  /** A top-level variable, for the code of another file. */
  variable(name: string): Variable | undefined {
    const variable = this.scope.variables.get(name);
    if (variable && this.state !== "done") this.wasReadEarly = true;
    return variable;
  }
}
