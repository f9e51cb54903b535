import type { Site } from "../../base/site.js";
import type { ExternalValue, NativeFunction, Value } from "./value.js";

/** Gives the behaviour of a package's function, for those that a container models. */
export type Intrinsics = (callee: ExternalValue) => NativeFunction | undefined;

/** Gives the values of a package's constants, by `package#name`, for those that wiring computes with. */
export type Constants = Record<string, (site: Site) => Value>;

/** What a container tells the interpreter about packages, whose code is never read. */
export interface ModelledApi {
  intrinsics?: Intrinsics;
  constants?: Constants;
  /** Whether a package's value may be, or lead to, the container. */
  isContainerApi?: (value: ExternalValue) => boolean;
}
