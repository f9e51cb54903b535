import type { Edge } from "../wiring/model.js";
import type { Change } from "./change.js";
import type { EditPoint, Locate } from "./edit-point.js";

/** How a container's users put off an injection, and the edits that `fix/` may try for it. */
export interface ContainerFixes {
  /** The packages that export its API. With none, the API is the user's own, and comes from where the decorators do. */
  packages: string[];
  /** The decorators whose first argument is the token. The first is written where there is none. */
  injectors?: string[];
  /** The deferred form of a token, if it has one. `use` imports a name, and gives what the file calls it. */
  wrap?: (token: WrittenToken, use: (name: string) => string, quoted: (text: string) => string) => string | undefined;
  /** The properties whose value, or each entry of whose list, may be wrapped too. */
  wrappedIn?: string[];
  /** Defers the injection or list entry at an edit point. It gives no changes if that cannot be written. */
  defer: (editPoint: EditPoint) => Change[];
  /** The deferrals, by `Injection.deferral.name`, that can be taken away with no other change to the code. */
  removable?: string[];
  /** The ways to take such a deferral away, starting with the way that leaves least code. */
  undefer?: (editPoint: EditPoint, name?: string) => Change[];
  /** The ways to break a cycle, in the order in which they are tried. Those that change least of a class come first. */
  remedies: [Placement, Remedy][];
}

interface WrittenToken {
  text: string;
  /** The name that it is declared with, if it is a class. */
  className?: string;
}

/** An edit that stops one injection from waiting for its target. It gives no changes where it does not apply. */
export type Remedy = (editPoint: EditPoint, edge: Edge, locate: Locate) => Change[];

/** The injections to which a remedy is applied. */
export type Placement =
  /** One injection of each cycle. */
  | "cut"
  /** The same, but only for a cycle that starts today. The remedy delays reading a name, and the container still waits. */
  | "cut-if-order-dependent"
  /** Every injection of the cycle at once. */
  | "whole-cycle"
  /** Any constructor parameter of the cycle's members, if timing decides whether the cycle starts. */
  | "member-if-timing-decides"
  /** An injection of, or into, an object that is created while the files load and so reads even a deferred name too early. */
  | "created-on-load";
