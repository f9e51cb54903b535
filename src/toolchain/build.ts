import type { Bundler, Compiler } from "../config/build.js";

/** How a file is compiled and loaded, as far as that decides which files load and how an early read ends. */
export interface Build {
  /** The build's name in the report, such as "SWC (Nest CLI, Rspack)". */
  description: string;
  /** `angular` is Angular's ahead-of-time compiler. */
  compiler: Compiler;
  bundler: Bundler | "unknown";
  /** The module system of the compiler's output, before any bundling. */
  modules: "commonjs" | "esm";
  /** Whether a bundler joins the compiled files, so that Node does not load them one by one. */
  isBundled: boolean;
  /** Whether a file that `import()` loads may run before a file that imports it by a statement. */
  splitsCode: boolean;
  /** Set if a test runner builds the file. */
  isOfRunner?: boolean;
  /** The outcome of reading another file's class or constant before its declaration has run. */
  earlyImport: "throws" | "undefined" | "unknown";
  /** Whether an early read throws within one file. Under ES5 and in some bundles, a class is a `var` and undefined. */
  hasDeadZone: boolean;
  /** Constants become `var`, though classes keep their dead zone. */
  hasVarConstants: boolean;
  /** Whether all imports run before the first statement of a file, wherever they are written. */
  hoistsImports: boolean;
  emitsMetadata: boolean;
  /** The compiler writes a factory for each decorated class, and imports the types of its constructor for that. */
  importsConstructorTypes?: boolean;
  /** Whether the metadata for `X | null` names X. */
  seesThroughNullable: boolean;
  /** The compiler sees one file at a time, so it cannot tell an imported interface from a class. */
  compilesFilesAlone: boolean;
  inlinesConstEnums: boolean;
  /** Every import but `import type` loads its file. */
  keepsImports: boolean;
}
