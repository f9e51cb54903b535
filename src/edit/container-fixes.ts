import type { ReaderContext } from "../containers/container.js";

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
  /** What is deferred is a proxy, on which the target's `#private` members throw. */
  handsOutProxy?: boolean;
  /** The container's methods whose second argument is a class that may be wrapped. */
  registrars?: string[];
  /** Set where a property is filled after the object is exposed: the decorators that inject a property, best first. */
  propertyInjectors?: string[];
  /** The other decorators that mean the same on a parameter and on a property. */
  qualifiers?: string[];
  /** The methods, or their decorators, in which it is too early or too late for a first look-up. */
  hooks?: string[];
  /** The container's functions that never call their callback at once. */
  schedulers?: string[];
  /** Nothing ever wraps an instance, so a singleton that injects itself is meant to get `this`. */
  isSelfThis?: boolean;
  classProvider?: ClassProviderSyntax;
  /** The three ways in which a getter can find its target on first use. */
  injector?: InjectorSyntax;
  globalContainer?: GlobalContainerSyntax;
  factory?: FactorySyntax;
}

/** The keys of a provider that has a factory, and of one that has a class. */
export interface ClassProviderSyntax {
  factoryKey: string;
  tokensKey: string;
  classKey: string;
  /** The decorator of a class that the container constructs. */
  marker: string;
}

/** A class can be given its injector, whose `get` takes a token, a default and options. */
export interface InjectorSyntax {
  type: string;
  /** The function that injects in a field's initialiser. */
  inject: string;
  /** In this version that function is not for classes. */
  injectsOnlyParameters: boolean;
  /** Whether `get` takes options in this version. */
  takesOptions: boolean;
  /** The option that each decorator of a parameter stands for. */
  options: Record<string, string>;
  /** The decorator among those that starts a look-up at the injector above. */
  skipsSelf: string;
}

interface GlobalContainerSyntax {
  name: string;
  /** Its method that does the work of each decorator. */
  methods: Record<string, string>;
  /** Its method that makes a scoped container. */
  scopedBy: string;
}

/** A function that gets the target can be bound, and injected in the target's stead. */
export interface FactorySyntax {
  /** The functions that start a binding. The first starts the factory's. */
  binders: string[];
  /** The method that shares an object within one `get`, of which a later look-up is no part. */
  perRequest: string;
  /** The decorator of a method that the container waits for. */
  initHook: string;
  /** The decorators of an injection that a factory can stand for, with `tokenDecorators` and `optional` among them. */
  decorators: string[];
  tokenDecorators: string[];
  optional: string;
  /** The factory's identifier, and the text after `bind` that binds it. `decorators` has the arguments that are no tokens. */
  describe(
    token: string,
    identifier: string,
    decorators: Map<string, string[]>,
  ): { name: string; binder: (id: string) => string };
}

interface WrittenToken {
  text: string;
  /** The name that it is declared with, if it is a class. */
  className?: string;
}

export type DeferralContext = Pick<ReaderContext, "project" | "directory" | "options">;
