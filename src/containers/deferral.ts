import type { ReaderContext } from "./container.js";

/** How a container's users put off an injection, as far as `fix/` needs to know to write or remove that. */
export interface DeferralSyntax {
  /** Where the names below come from. With none, they are the user's own, and come from where the other decorators do. */
  packages: string[];
  /** Decorators that defer by themselves, as `@Lazy()` does, best first. */
  markers?: string[];
  /** The decorators whose first argument is the token. The first is written where there is none. */
  injectors?: string[];
  /** The decorator that must take an injector's place. */
  deferringInjector?: string;
  /** The deferred form of a token, if it has one. `use` imports a name, and gives what the file calls it. */
  wrap?: (token: WrittenToken, use: (name: string) => string, quoted: (text: string) => string) => string | undefined;
  /** The properties whose value, or each entry of whose list, may be wrapped too. */
  wrappedIn?: string[];
  /** False where it only delays reading a name, and the container waits for the target all the same. */
  breaksCycles: boolean;
  /** Whether deferring any one injection changes how its holder is handed to everyone. */
  marksHolder?: boolean;
  /** The deferrals, by `Injection.deferral.name`, that can be taken away with no other change to the code. */
  removable?: string[];
}

interface WrittenToken {
  text: string;
  /** The name that it is declared with, if it is a class. */
  className?: string;
}

export type DeferralContext = Pick<ReaderContext, "project" | "directory" | "options">;
