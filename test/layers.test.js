import { alg, Graph } from "@dagrejs/graphlib";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { containers } from "../src/containers/list.js";
import { readFiles } from "./support/files.js";

/** The pipeline, first stage first. A folder may import only from those before it. "" is the top of `src/`. */
const LAYERS = [
  "base",
  "packages",
  "config",
  "workspace",
  "facts",
  "toolchain",
  "interpreter",
  "creation",
  "wiring",
  "edit",
  "containers",
  "graph",
  "simulate",
  "rules",
  "analysis",
  "triage",
  "fix",
  "messages",
  "explain",
  "untangle",
  "report",
  "cache",
  "analyzer",
  "",
  "cli",
  "eslint",
];

const sources = Object.entries(readFiles(fileURLToPath(new URL("../src", import.meta.url)))).filter(([path]) =>
  path.endsWith(".ts"),
);
const layerOf = (path) => (path.includes("/") ? path.split("/")[0] : "");
const imports = sources.flatMap(([path, text]) =>
  ts.preProcessFile(text, true, true).importedFiles.map(({ fileName }) => ({
    path,
    target: fileName.startsWith(".") ? posix.join(posix.dirname(path), fileName) : fileName,
    isOwn: fileName.startsWith("."),
  })),
);
const describe = ({ path, target }) => `${path} imports ${target}`;
const importersOf = (pattern) =>
  new Set(imports.filter(({ target }) => pattern.test(target)).map(({ path }) => layerOf(path)));

test("every folder of src is a stage of the pipeline", () => {
  expect(LAYERS).toEqual(expect.arrayContaining([...new Set(sources.map(([path]) => layerOf(path)))]));
});

test("imports follow the pipeline's direction", () => {
  const own = imports.filter(({ isOwn }) => isOwn);
  expect(own.length).toBeGreaterThan(100);
  expect(
    own.filter(({ path, target }) => LAYERS.indexOf(layerOf(target)) > LAYERS.indexOf(layerOf(path))).map(describe),
  ).toEqual([]);
});

test("only the workspace touches the disk or starts a process", () => {
  expect([...importersOf(/^node:(fs|child_process)/)]).toEqual(["workspace"]);
});

const isOfFixes = (path) => /^(edit\/|fix\/|containers\/[^/]+\/fixes\b)/.test(path);

test("only the facts and the fixes know the compiler, and none imports its code at once", () => {
  const importers = imports.filter(({ target }) => target === "ts-morph").map(({ path }) => path);
  expect(importers.filter((path) => layerOf(path) !== "facts" && !isOfFixes(path))).toEqual([]);
  const loading = sources.filter(([, text]) => /^import (?!type )[^;]*"ts-morph"/m.test(text));
  expect(loading.map(([path]) => path)).toEqual([]);
});

test("a container edits code only in its fixes", () => {
  const editing = imports.filter(({ path, target }) => layerOf(target) === "edit" && !isOfFixes(path));
  expect(editing.map(({ path }) => path)).toEqual(["containers/container.ts"]);
});

test("only the command line prints or exits", () => {
  const printing = sources.filter(([, text]) => /console\.\w+\(|process\.(stdout|stderr|exit)/.test(text));
  // A file that the user names for output may be stdout.
  const others = printing.map(([path]) => path).filter((path) => path !== "workspace/fs/write-file.ts");
  expect([...new Set(others.map(layerOf))]).toEqual(["cli"]);
});

test("a container's folder is imported by the list alone", () => {
  const folderOf = (path) => /^containers\/(?!kit\/)([^/]+)\//.exec(path)?.[1];
  const crossing = imports.filter(({ path, target }) => folderOf(target) && folderOf(target) !== folderOf(path));
  expect([...new Set(crossing.map(({ path }) => path))]).toEqual(["containers/list.ts"]);
});

// Packages and build tools are named as they are, and some share their name with a container. A convention names its scenario.
test("no shared stage names a container in its code", () => {
  const names = new RegExp(`["'\`@/](${containers.map(({ name }) => name).join("|")})\\b`, "i");
  const shared = sources.filter(
    ([path]) =>
      !/^(packages\/|toolchain\/|base\/conventions\.ts|config\/build\.ts|containers\/(list\.ts|unmodelled\.ts|(?!kit\/)[^/]+\/))/.test(
        path,
      ),
  );
  expect(shared.filter(([, text]) => names.test(text)).map(([path]) => path)).toEqual([]);
});

/** The files of ours that a file loads. An import of types alone is erased. */
function valueImportsOf(path, text) {
  return ts
    .createSourceFile(path, text, ts.ScriptTarget.Latest)
    .statements.filter((each) => each.moduleSpecifier?.text.startsWith(".") && !(each.importClause ?? each).isTypeOnly)
    .map(({ moduleSpecifier }) => posix.join(posix.dirname(path), moduleSpecifier.text).replace(/\.js$/, ".ts"));
}

test("no files import each other, directly or in a ring, types aside", () => {
  const graph = new Graph();
  for (const [path, text] of sources) for (const target of valueImportsOf(path, text)) graph.setEdge(path, target);
  expect(graph.edgeCount()).toBeGreaterThan(500);
  expect(alg.findCycles(graph)).toEqual([]);
});

test("later stages use the interpreter through Program, its values and its files, and never its state", () => {
  const isPrivate = ({ target }) => /^interpreter\/(?!index\.|program\.|branches\.|values\/|files\/)/.test(target);
  expect(imports.filter((each) => layerOf(each.path) !== "interpreter" && isPrivate(each)).map(describe)).toEqual([]);
});

test("the analysis has no limits but those in the one list", () => {
  const analysing = sources.filter(([path]) => /^(facts|interpreter|creation|containers|analysis)\//.test(path));
  const ownLimit = /const (MOST_|DEEPEST_|LONGEST_|FARTHEST|MAX_|\w+_(BUDGET|LIMIT)\b)/;
  expect(analysing.filter(([, text]) => ownLimit.test(text)).map(([path]) => path)).toEqual([]);
});

test("a container sees the interpreter, the kit and the edits through one import each", () => {
  const isInContainer = ({ path }) => /^containers\/(?!kit\/)[^/]+\//.test(path);
  const isPastIndex = ({ target }) => /^(interpreter|edit|containers\/kit)\/(?!index\.js)/.test(target);
  expect(imports.filter((each) => isInContainer(each) && isPastIndex(each)).map(describe)).toEqual([]);
});
