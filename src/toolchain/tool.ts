import type { Bundler, Compiler } from "../config/build.js";
import type { JsonObject } from "../workspace/json.js";
import type { Project } from "../workspace/project.js";
import type { Command } from "../workspace/scripts/command.js";
import type { ConfigFile } from "./config-file.js";

/** A compiler, bundler or runner. Each has a file in `tools/`. */
export interface Tool {
  /** The names under which a script calls the tool. */
  programs: string[];
  /** The setups of one call of the tool. There are none if the call is about other code. */
  setupsOf(command: Command, target: BuiltApplication): Setup[];
  /** The setups that the tool's project files declare for the entry point. They outrank the scripts, which only call the tool. */
  declaredSetups?(target: BuiltApplication): Setup[];
  /** The setups that the tool's files or packages in a folder suggest, where no script says how the entry point is built. */
  impliedSetups?(directory: string, target: BuiltApplication): Setup[];
  /** How a script of the user's own builds the entry point, if it calls the tool's API. */
  ofBuildScript?(script: ConfigFile, directory: string, target: BuiltApplication): Setup[];
}

/** The application whose build is sought. */
export interface BuiltApplication {
  entry: string;
  project: Project;
  /** The first of these JavaScript or TypeScript files that exists. A path may leave out the extension. */
  readConfig(...paths: string[]): ConfigFile | undefined;
  /** How these command lines build the entry point, for a tool that runs other tools. `origin` is their file. */
  setupsOfScript(script: string, directory: string, origin: string): Setup[];
}

/** One way to build an application, as a tool's settings give it. `buildFrom` works out how the output behaves. */
export interface Setup {
  /** The script or file that shows this setup, for `--debug`. */
  evidence?: string;
  /** The tool that the user runs, where that is neither the compiler nor the bundler. */
  tool?: string;
  /** Undefined for a bundler that takes the output of another tool. */
  compiler?: Compiler;
  /** tsc is the native port, `tsgo`, which has the defaults of TypeScript 7 whatever version of `typescript` is there. */
  isNative?: boolean;
  bundler?: Bundler | "unknown";
  /** The tool runs the source, and writes no output. */
  isRunner?: boolean;
  /** esbuild makes a chunk for each file that `import()` loads. */
  splitsCode?: boolean;
  /** The tool is a test runner. */
  runsTests?: boolean;
  /** A bundler takes the output of the libraries that have a build, and not their source. */
  takesBuiltLibraries?: boolean;
  /** The tool's settings name this very entry point. */
  namesEntry?: boolean;
  /** By default, the tsconfig that is nearest to the entry point. */
  tsconfig?: string;
  /** Options that outrank those of the tsconfig. */
  compilerOptions?: JsonObject;
  /** tsc compiles each file alone. */
  transpilesOnly?: boolean;
  /** In the form of a `.swcrc`. */
  swcOptions?: JsonObject;
  /** `modules`, `emitsMetadata` and `usesVar` are set where the tool decides, whatever the compiler's options say. */
  modules?: "commonjs" | "esm";
  emitsMetadata?: boolean;
  /** Every top-level class and constant becomes a `var`, which has no dead zone. */
  usesVar?: boolean;
  /** Files are linked through an object of exports, on which a name is undefined until it is set. */
  exportsOnObject?: boolean;
  /** The bundler's config, for its aliases. */
  config?: ConfigFile;
}
