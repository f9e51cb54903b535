import { dirname, isAbsolute, join, resolve } from "node:path";
import { siteIn } from "../../base/site.js";
import { matcherOf } from "../../workspace/globs.js";
import { isObject, objectAt, stringsIn, type JsonObject } from "../../workspace/json.js";
import { isInside, toPosix } from "../../workspace/workspace.js";
import { declares } from "../inputs.js";
import type { Setup, BuiltApplication } from "../tool.js";
import { babelSetup } from "../tools/babel.js";
import { mergeOptions, readSwcrc } from "../tools/swc.js";
import type { Runner, Suite } from "./runner.js";

const SET_UP_KEYS = ["setupFiles", "setupFilesAfterEnv"];
const KEYS = [
  ...["rootDir", "roots", "testMatch", "testRegex", "testPathIgnorePatterns", "modulePathIgnorePatterns", "projects"],
  ...["preset", "transform", "globals", ...SET_UP_KEYS, "moduleNameMapper", "automock"],
];
const USUAL_SPECS = /\/__tests__\/|[./](?:spec|test)\.[cm]?tsx?$/;
/** A project that has several of these uses the first. */
const TRANSFORMERS = ["jest-preset-angular", "ts-jest", "@swc/jest", "@swc-node/jest", "esbuild-jest", "babel-jest"];

/** Jest's settings, with their file and the packages that the file imports. */
interface JestConfig {
  file: string;
  settings: JsonObject;
  packages: string[];
}

export const jest: Runner = {
  programs: ["jest"],
  api: "@jest/globals",
  suitesOf(command, target) {
    const named = command.path("-c", "--config");
    const config = named ? configAt(named, target) : configIn(command.directory, target);
    if (named && !config) return [];
    const { file = join(command.directory, "package.json"), settings = {}, packages = [] } = config ?? {};
    const flags = { rootDir: command.path("--rootDir"), testRegex: command.option("--testRegex") };
    return suitesOf({ file, packages, settings: mergeOptions(settings, flags) }, target);
  },
  suitesIn(directory, target) {
    const config = configIn(directory, target);
    return config ? suitesOf(config, target) : [];
  },
};

function configIn(directory: string, target: BuiltApplication): JestConfig | undefined {
  const names = ["jest.config", "jest.config.json", "package.json"];
  return names.map((name) => configAt(join(directory, name), target)).find(Boolean);
}

function configAt(path: string, target: BuiltApplication): JestConfig | undefined {
  if (path.endsWith(".json")) {
    const json = target.project.workspace.readJson(path);
    const settings = path.endsWith("package.json") ? json?.jest : json;
    return isObject(settings) ? { file: path, settings, packages: [] } : undefined;
  }
  const config = target.readConfig(path);
  if (!config) return undefined;
  // The config's own value comes before that of a base which it imports.
  const found = KEYS.flatMap((key) =>
    config
      .values(key)
      .slice(0, 1)
      .map((value) => [key, value] as const),
  );
  return { file: config.path, settings: Object.fromEntries(found), packages: [...config.packages] };
}

/** A project that is named by its path has a config of its own, nearer to its specs. */
function suitesOf(config: JestConfig, target: BuiltApplication): Suite[] {
  const { projects, rootDir } = config.settings;
  if (!("projects" in config.settings)) return [suiteOf(config, target)];
  const inline = Array.isArray(projects) ? projects.filter(isObject) : [];
  return inline.map((settings) => suiteOf({ ...config, settings: { rootDir, ...settings } }, target));
}

/** A preset of the repository's own adds its set-up files and its mappings to those of the config. */
function withPreset(settings: JsonObject, root: string, target: BuiltApplication): JsonObject {
  const [name = ""] = stringsIn(settings.preset);
  const path = resolve(root, name.replace("<rootDir>", root));
  const paths = /^[.<]/.test(name) ? [path, join(path, "jest-preset"), join(path, "jest-preset.json")] : [];
  const preset = paths.map((each) => configAt(each, target)).find(Boolean)?.settings ?? {};
  const lists = SET_UP_KEYS.map((key) => [key, [...stringsIn(preset[key]), ...stringsIn(settings[key])]] as const);
  const own = objectAt(settings.moduleNameMapper);
  return {
    ...settings,
    ...Object.fromEntries(lists),
    moduleNameMapper: { ...own, ...objectAt(preset.moduleNameMapper), ...own },
  };
}

function suiteOf(config: JestConfig, target: BuiltApplication): Suite {
  const { file } = config;
  const root = resolve(dirname(file), stringsIn(config.settings.rootDir)[0] ?? "");
  const settings = withPreset(config.settings, root, target);
  const expand = (text: string): string => text.replaceAll("<rootDir>", toPosix(root));
  const pathsAt = (...keys: string[]): string[] =>
    keys.flatMap((key) => stringsIn(settings[key])).map((path) => resolve(root, expand(path)));
  const patternsAt = (...keys: string[]): RegExp[] =>
    keys.flatMap((key) => stringsIn(settings[key])).flatMap((text) => patternOf(expand(text), file, target));

  const roots = pathsAt("roots");
  const ignored = patternsAt("testPathIgnorePatterns", "modulePathIgnorePatterns");
  const globs = stringsIn(settings.testMatch).map((glob) => glob.replace("<rootDir>/", ""));
  const regexes = patternsAt("testRegex");
  const matchesGlobs = matcherOf(root, globs);
  const isSpec = (path: string): boolean =>
    globs.length > 0
      ? matchesGlobs(path)
      : (regexes.length > 0 ? regexes : [USUAL_SPECS]).some((pattern) => pattern.test(toPosix(path)));
  const mappings = Object.entries(objectAt(settings.moduleNameMapper)).flatMap(([text, paths]) =>
    patternOf(text, file, target).map((pattern) => ({ pattern, paths: stringsIn(paths).map(expand) })),
  );
  return {
    runner: "Jest",
    includes: (path) =>
      (roots.length > 0 ? roots : [root]).some((folder) => isInside(folder, path)) &&
      isSpec(path) &&
      !ignored.some((pattern) => pattern.test(toPosix(path))),
    setup: { tool: "Jest", evidence: file, isRunner: true, modules: "commonjs", ...compilerOf(config, root, target) },
    setUpFiles: pathsAt(...SET_UP_KEYS),
    redirect: mappings.length > 0 ? (specifier) => mapped(mappings, specifier) : undefined,
    mocksEverything: settings.automock === true,
    mockFunction: "jest.fn()",
  };
}

/** The first pattern that matches replaces the whole specifier. */
function mapped(mappings: { pattern: RegExp; paths: string[] }[], specifier: string): string[] {
  const { pattern, paths = [] } = mappings.find((each) => each.pattern.test(specifier)) ?? {};
  const groups = pattern?.exec(specifier);
  return paths.map((path) => path.replace(/\$(\d)/g, (_, group) => groups?.[Number(group)] ?? "")).filter(isAbsolute);
}

function patternOf(text: string, file: string, { project }: BuiltApplication): RegExp[] {
  try {
    return [new RegExp(text)];
  } catch {
    project.workspace.notice(siteIn(file), `"${text}" is no regular expression, so that setting of Jest is not used`);
    return [];
  }
}

function compilerOf({ file, settings, packages }: JestConfig, root: string, target: BuiltApplication): Setup {
  const [, transform] =
    Object.entries(objectAt(settings.transform)).find(([text]) =>
      patternOf(text, file, target).some((pattern) => pattern.test("/a.spec.ts")),
    ) ?? [];
  const [written, given] = [transform].flat();
  const named = stringsIn([written, settings.preset, ...packages]).flatMap((text) =>
    TRANSFORMERS.filter((name) => text.includes(name)),
  );
  // With neither key, Jest compiles with Babel, whatever else is installed.
  const isConfigured = "transform" in settings || "preset" in settings || packages.length > 0;
  const name = named[0] ?? TRANSFORMERS.find((each) => isConfigured && declares(target, dirname(file), each));
  const options = mergeOptions(objectAt(settings.globals, "ts-jest"), given);
  switch (name) {
    case "jest-preset-angular":
      return tsJestSetup({ tsconfig: "tsconfig.spec.json", ...options }, root, target);
    case "ts-jest":
      return tsJestSetup(options, root, target);
    case "@swc/jest":
      return swcJestSetup(options, dirname(file), target);
    case "@swc-node/jest":
      return { compiler: "swc" };
    case "esbuild-jest":
      return { compiler: "esbuild" };
    default:
      return { ...babelSetup(target, dirname(file)), modules: "commonjs" };
  }
}

function tsJestSetup(options: JsonObject, root: string, { project }: BuiltApplication): Setup {
  const given = options.tsconfig ?? options.tsConfig;
  const [named] = stringsIn(given).map((path) => resolve(root, path.replace("<rootDir>", root)));
  const tsconfig = named && project.workspace.isFile(named) ? named : project.workspace.findUp(root, "tsconfig.json");
  const isIsolated = tsconfig !== undefined && project.tsconfigs.at(tsconfig).options.isolatedModules === true;
  return {
    compiler: "tsc",
    tsconfig,
    compilerOptions: objectAt(given),
    transpilesOnly: options.isolatedModules === true || isIsolated,
    ...(options.useESM === true && { modules: "esm" }),
  };
}

/** @swc/jest takes its options from Jest's config or from `.swcrc`, and never from tsconfig. */
function swcJestSetup(options: JsonObject, directory: string, target: BuiltApplication): Setup {
  const swcrc = target.project.workspace.findUp(directory, ".spec.swcrc", ".swcrc");
  const written = "jsc" in options ? options : mergeOptions(swcrc && readSwcrc(target, swcrc), options);
  return { compiler: "swc", swcOptions: mergeOptions({ jsc: { target: "es2018" } }, written) };
}
