import { resolve } from "node:path";
import { isTestFile } from "../../workspace/test-files.js";
import type { Command } from "../../workspace/scripts/command.js";
import { preloadsIn } from "../../workspace/scripts/launches.js";
import { isInside } from "../../workspace/workspace.js";
import type { Setup, BuiltApplication } from "../tool.js";
import { tsNodeSetup } from "../tools/ts-node.js";
import type { Runner, Suite } from "./runner.js";

/** Node's own runner. Its specs are known by their import of `node:test`, since a script often names their output. */
export const nodeTest: Runner = {
  programs: ["node", "tsx"],
  api: "node:test",
  suitesOf: (command, target) => (command.has("--test") ? [nodeSuite(command.directory, command, target)] : []),
  suitesIn: () => [],
};

/** With no command, the specs are taken to be built along with the application. */
export function nodeSuite(directory: string, command?: Command, target?: BuiltApplication): Suite {
  const words = command ? [command.program, ...command.args, command.environment.NODE_OPTIONS ?? ""] : [];
  const tsconfig = command?.environment.TS_NODE_PROJECT;
  return {
    runner: "node:test",
    includes: (path) => isInside(directory, path) && isTestFile(path),
    setup: target && loaderSetup(words, tsconfig && resolve(directory, tsconfig), target),
    setUpFiles: command ? preloadsIn(command) : [],
    mockFunction: "mock.fn()",
  };
}

/** The compiler that a command's words register with Node, if they name one. */
export function loaderSetup(
  words: string[],
  tsconfig: string | undefined,
  target: BuiltApplication,
): Setup | undefined {
  const names = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  if (names(/(?:^|[ =])(?:tsx|esbuild-register)\b/)) return { tool: "tsx", compiler: "esbuild", isRunner: true };
  if (names(/@swc-node\//)) return { tool: "swc-node", compiler: "swc", isRunner: true };
  return names(/ts-node|ts-mocha/) ? tsNodeSetup(target, tsconfig) : undefined;
}
