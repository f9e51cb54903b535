import type { Assumption } from "../../base/caveat.js";
import type { EarlyRead } from "./early-read.js";
import type { Entry, ExternalValue } from "./value.js";

/** A package's function, decorator or constructor was handed a name that is undefined only because of load order. */
export interface UndefinedArgument {
  callee: ExternalValue;
  /** All the arguments of the call. */
  args: Entry[];
  /** Which argument holds the name. */
  index: number;
  /** The way to the name within that argument: property names, and `[]` for an item of a list. */
  path: string[];
  read: EarlyRead;
  /** Set unless the call surely runs and an error there is surely not caught. */
  assumption?: Assumption;
}
