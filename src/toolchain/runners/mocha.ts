import { join, resolve } from "node:path";
import { isTestFile } from "../../workspace/test-files.js";
import { objectAt, stringsIn } from "../../workspace/json.js";
import { Command } from "../../workspace/scripts/command.js";
import { isInside } from "../../workspace/workspace.js";
import type { BuiltApplication } from "../tool.js";
import { loaderSetup } from "./node-test.js";
import type { Runner, Suite } from "./runner.js";

/** Mocha's patterns often name built output, so its specs are the files that are named as tests are. */
export const mocha: Runner = {
  programs: ["mocha", "ts-mocha"],
  suitesOf: (command, target) => [suiteOf(command, target)],
  suitesIn: (directory, target) =>
    [...target.project.workspace.list(directory).keys()].some((name) => name.startsWith(".mocharc"))
      ? [suiteOf(new Command("mocha", [], directory), target)]
      : [],
};

function suiteOf(command: Command, target: BuiltApplication): Suite {
  const { program, args, directory, environment } = command;
  const { workspace } = target.project;
  const file = command.path("--config") ?? join(directory, ".mocharc");
  const json = file.endsWith(".json") ? workspace.readJson(file) : workspace.readJson(`${file}.json`);
  const settings = json ?? objectAt(workspace.readJson(join(directory, "package.json")), "mocha");
  const preloads = [
    ...stringsIn([settings.require, settings.file].flat()),
    ...(target.readConfig(file)?.texts("require", "file") ?? []),
    ...args.filter((_, index) => /^(?:-r|--require|--file)$/.test(args[index - 1] ?? "")),
  ];
  const tsconfig = environment.TS_NODE_PROJECT && resolve(directory, environment.TS_NODE_PROJECT);
  return {
    runner: "Mocha",
    includes: (path) => isInside(directory, path) && isTestFile(path),
    setup: loaderSetup([program, ...args, ...preloads, environment.NODE_OPTIONS ?? ""], tsconfig, target),
    setUpFiles: preloads.map((path) => resolve(directory, path)),
    sharesModules: true,
    mockFunction: "() => {}",
  };
}
