import type { Command } from "../../workspace/scripts/command.js";
import type { Setup, BuiltApplication } from "../tool.js";

/** A test runner. Each has a file in this folder. */
export interface Runner {
  /** The names under which a script calls the runner. */
  programs: string[];
  /** The package from which a spec may import `describe` and `it`, and which no other runner can load. */
  api?: string;
  /** The suites that one call of the runner runs. */
  suitesOf(command: Command, target: BuiltApplication): Suite[];
  /** The suites that the runner's files in a folder declare, whether or not a script runs them. */
  suitesIn(directory: string, target: BuiltApplication): Suite[];
}

/** The specs of one runner's config, and how they are built and run. */
export interface Suite {
  /** The runner's name in the report. */
  runner: string;
  includes(path: string): boolean;
  /** Undefined if the specs are built along with the application. */
  setup?: Setup;
  /** The files that load before each spec, as absolute paths that may lack their extension. */
  setUpFiles: string[];
  /** The file whose default export the runner adds to every testing module's providers. */
  providersFile?: string;
  /** The paths that the runner loads in place of an import, if it maps that import. */
  redirect?: (specifier: string) => string[];
  /** All specs run in one process, so an earlier spec may have loaded any file. */
  sharesModules?: boolean;
  /** Every import is mocked unless a spec says otherwise. */
  mocksEverything?: boolean;
  /** The expression that makes a mock function, such as `jest.fn()`. */
  mockFunction: string;
}
