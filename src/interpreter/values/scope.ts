import type { Assumption } from "../../base/caveat.js";
import { siteIn, type Position, type Site } from "../../base/site.js";
import type { LoadedFile } from "./loaded-file.js";
import type { ClassValue, Entry, Value } from "./value.js";

export interface Variable {
  value: Value;
  madeUnder?: Assumption;
  /** Set if a callback may write the variable at any time. */
  changesUnseen?: Assumption;
}

/** One call of a function, or the top level of a file. */
export interface Frame {
  self: Value;
  home?: ClassValue;
  /** The call's return value, on each path that has ended so far. */
  returns: Value[];
  /** The condition that parts those paths. */
  branchCondition?: Assumption;
  /** In a derived class's constructor: what `super(…)` does. */
  constructBase?: (args: Entry[], site: Site) => void;
  isTopLevel?: boolean;
  /** The caller waits for the promise that this call returns. */
  isAwaited?: boolean;
  /** Set within a `try` block that has a `catch`. */
  isTrying?: boolean;
  /** The jumps out of the innermost `switch`, or turn of a loop, that is running. */
  jumps?: Jumps;
  /** Set while an async function may still hand control back to its caller at an `await`. */
  suspension?: Suspension;
}

/** How a statement ended, on every path that is still followed. */
export type Completion = "normal" | "return" | "throw" | "break" | "continue" | "suspend";

interface Suspension {
  /** The condition under which the function was called. A branch under a further condition cannot be put off. */
  assumption?: Assumption;
  /** Set once an `await` has surely run. The function is suspended when that statement ends. */
  isDue: boolean;
  /** Runs the statements that are left. */
  rest: () => Completion;
}

/** The jumps that any of the paths so far has made. */
interface Jumps {
  hasContinued: boolean;
  hasBroken: boolean;
  /** The condition of the first `break`. */
  brokeUnder?: Assumption;
}

export function noJumps(): Jumps {
  return { hasContinued: false, hasBroken: false, brokeUnder: undefined };
}

export function newFrame(self: Value, home?: ClassValue, constructBase?: Frame["constructBase"]): Frame {
  return {
    self,
    home,
    returns: [],
    branchCondition: undefined,
    constructBase,
    isAwaited: false,
    isTrying: false,
    jumps: undefined,
    suspension: undefined,
  };
}

export class Scope {
  /** Most blocks declare nothing. */
  #variables?: Map<string, Variable>;

  constructor(
    readonly file: LoadedFile,
    readonly frame: Frame,
    readonly parent?: Scope,
  ) {}

  get variables(): Map<string, Variable> {
    return (this.#variables ??= new Map<string, Variable>());
  }

  child(frame = this.frame): Scope {
    return new Scope(this.file, frame, this);
  }

  /** A variable whose declaration has run, or an import that has been read and found whole. */
  find(name: string): Variable | undefined {
    return this.#variables?.get(name) ?? this.parent?.find(name);
  }

  /** Where a `var` declared here lives. */
  functionScope(): Scope {
    return this.parent?.frame === this.frame ? this.parent.functionScope() : this;
  }

  site(at: Position): Site {
    return siteIn(this.file.source.path, at);
  }
}

/** A view of a scope in which some names mean something else. */
export class ShadowScope extends Scope {
  constructor(
    private readonly real: Scope,
    private readonly shadow: (name: string) => Value,
  ) {
    super(real.file, real.frame, real);
  }

  override find(name: string): Variable | undefined {
    const value = this.shadow(name);
    return value === undefined ? this.real.find(name) : { value };
  }
}
