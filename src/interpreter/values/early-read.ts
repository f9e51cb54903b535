import type { Assumption } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";

/** One file importing another. */
export interface ImportStep {
  from: string;
  to: string;
  site: Site;
}

/** A name was read before its declaration had run. */
export interface EarlyRead {
  name: string;
  site: Site;
  /** The class or variable whose definition did the reading. */
  owner?: string;
  /** The file that declares the name. */
  declaredIn: string;
  /** The line of the declaration, if the file that reads the name declares it too. */
  declaredAtLine?: number;
  /** Whether the name was read for a type annotation's emitted metadata. */
  isMetadata: boolean;
  /** Whether the name was imported through a file that re-exports it. */
  isThroughBarrel: boolean;
  /** The file that had not finished loading, and the import statement that the name came by. Unset within one file. */
  unfinished?: { file: string; importSite: Site };
  /** The imports from the entry point to the cycle. */
  leadIn: ImportStep[];
  /** The imports around the cycle, from the file that is still loading back to it. Empty within one file. */
  cycle: ImportStep[];
  /** Set once the read is known to stop the application by itself. */
  hasFailed: boolean;
  assumption?: Assumption;
}

export type Misuse = "reference" | "member" | "properties" | "call" | "extends" | "spread" | "deadlock";

/** Loading throws or never ends, whatever the container. */
export interface LoadFailure {
  read: EarlyRead;
  misuse: Misuse;
  assumption?: Assumption;
  /** Sentences of a container whose compiler has a say: what happens, and how to read the name later. */
  consequence?: string;
  suggestion?: string;
}
