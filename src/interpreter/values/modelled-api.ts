import type { Site } from "../../base/site.js";
import type { Origin } from "../../workspace/resolve/resolver.js";
import type { Compound, Entry, ExternalValue, NativeFunction, Value } from "./value.js";
import type { SourceFile } from "../files/source-file.js";

/** Gives the behaviour of a package's function, for those that a container models. */
export type Intrinsics = (callee: ExternalValue) => NativeFunction | undefined;

/** Gives the values of a package's constants, by `package#name`, for those that wiring computes with. */
export type Constants = Record<string, (site: Site) => Value>;

/** The files that a test runner replaces. Such a file does not load. */
export interface FileMocks {
  has(file: SourceFile): boolean;
  exportOf(file: SourceFile, name: string): Value;
}

/** The hooks through which a container tells the interpreter about packages. */
export interface ModelledApi {
  intrinsics?: Intrinsics;
  constants?: Constants;
  mocks?: FileMocks;
  /** Whether the code of an installed package is read, once the wiring names it. By default none is. */
  readsPackage?: (origin: Origin) => boolean;
  /** Takes over a call of a global, such as `Reflect.getMetadata` with a key that the container owns. */
  globals?: (name: string, args: Entry[]) => NativeFunction | undefined;
  /** Whether a package's value may be, or lead to, the container. */
  isContainerApi?: (value: ExternalValue) => boolean;
  /** Whether the result of a package's function makes decorators, and so does not decorate a class that it is given. */
  makesDecorators?: (result: ExternalValue) => boolean;
  /** For a container that goes by names: whether its model covers the decorator of this name, wherever that comes from. */
  knowsDecorator?: (name: string) => boolean;
  /**
   * Told of each object, native function and value of the container's API that code which cannot be read gets hold of,
   * at any depth. `isHanded` says that the value is an argument, or lies in one by way of lists and plain objects alone.
   */
  onEscape?: (value: Compound, site: Site, isHanded: boolean) => void;
  /** As `onEscape`, for the arguments alone, which lets programs go on sharing files. It says whether it took note. */
  onHanded?: (argument: Value, site: Site) => boolean;
}
