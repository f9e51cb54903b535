import type { Limits } from "../base/limits.js";
import type { Wiring } from "../wiring/model.js";
import type { ComponentGraph } from "../graph/graph.js";
import type { Tangle } from "../graph/tangles.js";
import type { LoadFailure } from "../interpreter/values/early-read.js";
import type { Trace } from "../simulate/trace.js";

/** One container as one entry point starts it. */
export interface Application extends Wiring {
  container: string;
  /** The entry point. Undefined for code that no entry point starts. */
  entry?: string;
  loadFailures: LoadFailure[];
  /** Whether loading one file loads the other at once. */
  importsDirectly(from: string, to: string): boolean;
  /** Whether one file reads a name of the other while it loads, and not only in a function that is called later. */
  readsOnLoad(reader: string, declaring: string): boolean;
}

/** An application with its graph and its simulation: the input of every rule. */
export interface RuleContext extends RuleTools {
  application: Application;
  graph: ComponentGraph;
  trace: Trace;
  tangles: Tangle[];
}

export interface RuleTools {
  limits: Limits;
  /** A path as reports show it. */
  display: (path: string) => string;
}
