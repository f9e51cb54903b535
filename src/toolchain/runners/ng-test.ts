import { dirname, join, resolve } from "node:path";
import { matcherOf } from "../../workspace/globs.js";
import { objectAt, stringsIn, type JsonObject } from "../../workspace/json.js";
import { isInside } from "../../workspace/workspace.js";
import type { BuiltApplication } from "../tool.js";
import type { Runner, Suite } from "./runner.js";

/** The `test` target of the Angular CLI, or of an Nx project, under Karma or the `unit-test` builder. */
export const ngTest: Runner = {
  programs: [],
  suitesOf: () => [],
  suitesIn(directory, target) {
    const { workspace } = target.project;
    const [workspaceFile, projectFile] = [join(directory, "angular.json"), join(directory, "project.json")];
    const listed = Object.values(objectAt(workspace.readJson(workspaceFile), "projects"));
    const nxRoot = dirname(workspace.findUp(directory, "nx.json") ?? projectFile);
    const ofWorkspace = listed.map((each) => objectAt(each)).sort((a, b) => depthOf(b) - depthOf(a));
    return [
      ...ofWorkspace.flatMap((project) => suitesOf(project, directory, workspaceFile, target)),
      ...suitesOf({ root: directory, ...workspace.readJson(projectFile) }, nxRoot, projectFile, target),
    ];
  },
};

/** A project may lie within the folder of another, and then has its own specs. */
function depthOf({ root }: JsonObject): number {
  return stringsIn(root)[0]?.length ?? 0;
}

function suitesOf(project: JsonObject, directory: string, file: string, target: BuiltApplication): Suite[] {
  const { builder, executor, options: written } = objectAt(project.architect ?? project.targets, "test");
  const [name = ""] = stringsIn([builder, executor]);
  if (!/:(?:karma|unit-test|web-test-runner)$/.test(name)) return [];
  const options = objectAt(written);
  const pathsAt = (...keys: string[]): string[] =>
    keys.flatMap((key) => stringsIn(options[key])).map((path) => resolve(directory, path));
  const folder = resolve(directory, stringsIn([project.sourceRoot, project.root])[0] ?? "");
  // A pattern may start from the workspace, the project or its sources.
  const bases = [directory, resolve(directory, stringsIn(project.root)[0] ?? ""), folder];
  const matcherAt = (patterns: string[]): ((path: string) => boolean) => {
    const matchers = bases.map((base) => matcherOf(base, patterns));
    return (path) => matchers.some((matches) => matches(path));
  };
  const isVitest = name.endsWith(":unit-test") && options.runner !== "karma";
  const usual = isVitest ? ["**/*.spec.ts", "**/*.test.ts"] : ["**/*.spec.ts"];
  const isIncluded = matcherAt(options.include ? stringsIn(options.include) : usual);
  const isExcluded = matcherAt(stringsIn(options.exclude));
  const usesEsbuild = name.startsWith("@angular/build:") || isVitest || options.builderMode === "application";
  const configs =
    options.runnerConfig === true
      ? [join(bases[1]!, "vitest-base.config"), join(directory, "vitest-base.config")]
      : pathsAt("runnerConfig");
  const ofVitest = (isVitest && target.readConfig(...configs)?.texts("setupFiles")) || [];
  return [
    {
      runner: "ng test",
      includes: (path) =>
        isInside(folder, path) && /\.(?:spec|test)\.tsx?$/.test(path) && isIncluded(path) && !isExcluded(path),
      setup: {
        tool: "ng test",
        evidence: file,
        compiler: "angular",
        bundler: usesEsbuild ? "esbuild" : "webpack",
        modules: "esm",
        usesVar: usesEsbuild,
        tsconfig: pathsAt("tsConfig")[0],
      },
      setUpFiles: [...pathsAt("main", "setupFiles"), ...ofVitest.map((path) => resolve(directory, path))],
      providersFile: pathsAt("providersFile")[0],
      sharesModules: true,
      mockFunction: isVitest ? "vi.fn()" : "jasmine.createSpy()",
    },
  ];
}
