import { dirname, extname, join, resolve } from "node:path";
import { InputError } from "../../base/input-error.js";
import { configSchema, type Config } from "../../config/schema.js";
import { validateConfig } from "../../config/validate.js";
import { containers } from "../../containers/list.js";
import { RULES } from "../../rules/summaries.js";
import { causeOf, isJavaScript, isTypeScript } from "../../workspace/fs/file-system.js";
import { findConfig, readConfig } from "../../workspace/find-config.js";
import { findSources } from "../../workspace/find-sources.js";
import { matcherOf } from "../../workspace/globs.js";
import type { Project } from "../../workspace/project.js";
import { compareText } from "../../base/site.js";
import { isInside, withForwardSlashes, type Workspace } from "../../workspace/workspace.js";
import type { CheckOptions } from "./options.js";

/** The files that one run checks, and its settings. All paths are absolute and real. */
export interface CheckScope {
  folders: string[];
  /** The source files in the folders, sorted. */
  files: string[];
  /** The same, for look-up. */
  inScope: ReadonlySet<string>;
  /** The entry points that the user named, if any. */
  entries?: string[];
  config: Config;
  /** Paths in the config are relative to this folder. */
  configDirectory: string;
  /** The config's place, for messages. */
  configOrigin?: string;
  /** The config's place, if the config and no option chose the container. */
  containerOrigin?: string;
  /** Whether the config's `exclude` names a file. */
  isExcluded: (path: string) => boolean;
  /** The folders within that have a config of their own, if their files were left out. */
  delegated: string[];
  /** The options that give this scope again. */
  request: ScopeOptions;
}

export interface ScopeOptions extends CheckOptions {
  /** Leaves out the folders that have a config of their own, for a caller that analyses those by themselves. */
  delegates?: boolean;
}

export const CONFIG_SCHEMA = configSchema(containers, RULES);

export function resolveScope({ workspace }: Project, options: ScopeOptions): CheckScope {
  const { cwd } = workspace;
  const paths = options.paths?.length ? options.paths : ["."];
  const folders = [...new Set(paths.map((path) => folderOf(workspace, existingPath(workspace, cwd, path))))];
  const found =
    options.config === undefined
      ? findConfig(workspace, folders[0] ?? cwd)
      : readConfig(workspace, resolve(cwd, options.config));
  const configDirectory = found ? workspace.fileSystem.realPath(found.directory) : cwd;
  const config = found ? validateConfig(found.value, found.origin, CONFIG_SCHEMA) : {};
  if (options.container !== undefined)
    Object.assign(config, validateConfig({ container: options.container }, "the options", CONFIG_SCHEMA));
  const entries = options.entries?.length
    ? options.entries.map((path) => entryFile(workspace, cwd, path, "entry point"))
    : config.entries?.map((path) =>
        entryFile(workspace, configDirectory, withForwardSlashes(path), `${found?.origin}: entry point`),
      );
  const isIncluded = config.include ? matcherOf(configDirectory, config.include) : () => true;
  const isExcluded = matcherOf(configDirectory, config.exclude ?? []);
  const sources = folders.flatMap((folder) => findSources(workspace, folder));
  const chosen = sources.filter((path) => isIncluded(path) && !isExcluded(path));
  if (chosen.length === 0 && sources.length > 0 && !options.allowEmpty && !entries)
    throw new InputError(`${found?.origin}: "include" and "exclude" leave no file to check in ${paths.join(", ")}`);
  const isOneConfig = !options.delegates || options.config !== undefined || entries !== undefined;
  const delegated = isOneConfig ? [] : foldersWithOwnConfig(workspace, folders, chosen);
  const own = chosen.filter((path) => !delegated.some((folder) => isInside(folder, path)));
  const files = [...new Set([...own, ...(entries ?? [])])].sort(compareText);
  const request = { paths: folders, delegates: options.delegates };
  const configOrigin = found?.origin;
  const containerOrigin = config.container && options.container === undefined ? configOrigin : undefined;
  return {
    folders,
    files,
    inScope: new Set(files),
    entries,
    config,
    configDirectory,
    configOrigin,
    containerOrigin,
    isExcluded,
    delegated,
    request,
  };
}

function foldersWithOwnConfig(workspace: Workspace, folders: string[], files: string[]): string[] {
  const found = new Set<string>();
  const visited = new Set(folders);
  for (const holder of new Set(files.map((file) => dirname(file)))) {
    if (!folders.some((folder) => isInside(folder, holder))) continue;
    for (let folder = holder; !visited.has(folder); folder = dirname(folder)) {
      visited.add(folder);
      if (hasConfig(workspace, folder)) found.add(folder);
    }
  }
  return [...found].sort(compareText);
}

function hasConfig(workspace: Workspace, folder: string): boolean {
  const names = workspace.list(folder);
  const manifest = names.has("package.json") ? workspace.readJson(join(folder, "package.json")) : undefined;
  return names.has("di-cycles.config.json") || manifest?.["di-cycles"] !== undefined;
}

/** The real path of what the user named. Throws an `InputError` if there is no such thing. */
export function existingPath(workspace: Workspace, base: string, path: string, what = "path"): string {
  try {
    return workspace.fileSystem.realPath(resolve(base, path));
  } catch (error) {
    throw new InputError(`${what} ${path}: ${causeOf(error)}`);
  }
}

function entryFile(workspace: Workspace, base: string, path: string, what: string): string {
  const file = existingPath(workspace, base, path, what);
  if (!workspace.isFile(file) || !(isTypeScript(file) || isJavaScript(file) || extname(file) === ""))
    throw new InputError(`${what} ${path}: not a TypeScript or JavaScript file`);
  return file;
}

/** A cycle belongs to the whole program, so a file means the project around it. */
export function folderOf(workspace: Workspace, path: string): string {
  if (!workspace.isFile(path)) return path;
  return dirname(workspace.findUp(dirname(path), "package.json", "tsconfig.json") ?? path);
}
