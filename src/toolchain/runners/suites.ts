import { dirname } from "node:path";
import { memoize } from "../../base/memoize.js";
import { findCall } from "../../workspace/scripts/command.js";
import type { BuiltApplication } from "../tool.js";
import { jest } from "./jest.js";
import { mocha } from "./mocha.js";
import { ngTest } from "./ng-test.js";
import { nodeSuite, nodeTest } from "./node-test.js";
import type { Runner, Suite } from "./runner.js";
import { vitest } from "./vitest.js";

/** Where the files of several runners in one folder include a spec, the first counts. */
const RUNNERS: Runner[] = [jest, ngTest, vitest, mocha, nodeTest];

/** Finds the suite that runs a spec: the nearest that includes it, and of those the one that a script runs. */
export class Suites {
  readonly #byDirectory = new Map<string, { runner: Runner; suite: Suite }[]>();
  readonly #unscripted = new Map<string, Suite>();

  constructor(private readonly targetOf: (entry: string) => BuiltApplication) {}

  /** `imported` gives the specifiers of the file's imports. It is asked only of a file that a suite includes. */
  of(path: string, imported: () => string[]): Suite | undefined {
    const target = this.targetOf(path);
    const candidates = this.#above(target).filter(({ suite }) => suite.includes(path));
    const root = target.project.workspace.ancestors(dirname(path)).at(-1)!;
    const unscripted = memoize(this.#unscripted, root, () => nodeSuite(root));
    if (candidates.length === 0 && !unscripted.includes(path)) return undefined;
    const specifiers = imported();
    const own = RUNNERS.find(({ api }) => api && specifiers.includes(api));
    if (own === nodeTest) return candidates.find(({ runner }) => runner === nodeTest)?.suite ?? unscripted;
    // `ng test` runs Vitest, under a config of its own.
    const fits = (runner: Runner): boolean => (own ? runner === own || runner === ngTest : runner !== nodeTest);
    return candidates.find(({ runner }) => fits(runner))?.suite;
  }

  /** Whether any runner is set up in the file's folder or above it. */
  hasRunner(path: string): boolean {
    return this.#above(this.targetOf(path)).length > 0;
  }

  #above(target: BuiltApplication): { runner: Runner; suite: Suite }[] {
    return target.project.workspace
      .ancestors(dirname(target.entry))
      .flatMap((directory) => memoize(this.#byDirectory, directory, () => suitesIn(directory, target)));
  }
}

function suitesIn(directory: string, target: BuiltApplication): { runner: Runner; suite: Suite }[] {
  const { packages, scripts } = target.project;
  const holder = packages.at(directory);
  const commands = holder ? scripts.of(holder, "test").flatMap((script) => script.commands) : [];
  const scripted = commands.flatMap((command) =>
    RUNNERS.flatMap((runner) => {
      const call = findCall(command, new Set(runner.programs));
      return call ? runner.suitesOf(call, target).map((suite) => ({ runner, suite })) : [];
    }),
  );
  const declared = RUNNERS.flatMap((runner) => runner.suitesIn(directory, target).map((suite) => ({ runner, suite })));
  return [...scripted, ...declared];
}
