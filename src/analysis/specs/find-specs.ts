import { resolve } from "node:path";
import { memoize } from "../../base/memoize.js";
import { compareText, siteIn } from "../../base/site.js";
import { Sources } from "../../interpreter/files/sources.js";
import type { SourceFile } from "../../interpreter/index.js";
import type { Suite } from "../../toolchain/runners/runner.js";
import { Suites } from "../../toolchain/runners/suites.js";
import type { Toolchain } from "../../toolchain/toolchain.js";
import { findSources } from "../../workspace/find-sources.js";
import { matcherOf } from "../../workspace/globs.js";
import { isInside } from "../../workspace/workspace.js";
import type { CheckScope } from "../scope/scope.js";
import type { SetUp } from "./spec-run.js";
import { isTestFile } from "../../workspace/test-files.js";

/** The specs in scope, by the suite that runs them. Under `undefined` are the tests for which no runner was found. */
export function findSpecs(sources: Sources, scope: CheckScope, toolchain: Toolchain): Map<Suite | undefined, string[]> {
  const { workspace } = sources.project;
  const { include } = scope.config;
  const isIncluded = include ? matcherOf(scope.configDirectory, include) : () => true;
  const isOwn = (path: string): boolean =>
    isIncluded(path) && !scope.isExcluded(path) && !scope.delegated.some((folder) => isInside(folder, path));
  const paths = scope.folders.flatMap((folder) => findSources(workspace, folder, { withTests: true })).filter(isOwn);
  const suites = new Suites((entry) => toolchain.target(entry));
  const bySuite = new Map<Suite | undefined, string[]>();
  for (const path of [...new Set(paths)].sort(compareText)) {
    const suite = suites.of(path, () => sources.file(path).facts.imports.map(({ specifier }) => specifier));
    if (suite || (isTestFile(path) && !suites.hasRunner(path))) memoize(bySuite, suite, () => []).push(path);
  }
  return bySuite;
}

/** The sources as a suite's runner resolves their imports. */
export function sourcesUnder({ redirect }: Suite, sources: Sources): Sources {
  if (!redirect) return sources;
  const { project } = sources;
  const resolver = project.resolver.amended(
    (resolution, specifier) =>
      redirect(specifier)
        .map((path) => project.resolver.resolvePath(resolve(path)))
        .find((found) => found?.kind === "source") ?? resolution,
  );
  return new Sources({ ...project, resolver }, (path) => {
    const { facts, isReadable } = sources.file(path);
    return isReadable ? facts : undefined;
  });
}

/** A set-up file that is not the repository's own is a package, such as `reflect-metadata`. */
export function setUpOf({ setUpFiles, providersFile }: Suite, sources: Sources): SetUp {
  const { resolver, workspace } = sources.project;
  const fileAt = (path: string): SourceFile | undefined => {
    const resolution = resolver.resolvePath(path);
    if (!resolution && path.endsWith(".ts"))
      workspace.notice(siteIn(path), "this set-up file of the tests was not found");
    return resolution && sources.fileOf(resolution);
  };
  return {
    files: setUpFiles.flatMap((path) => fileAt(path) ?? []),
    providers: providersFile ? fileAt(providersFile) : undefined,
  };
}
