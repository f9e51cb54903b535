import { dirname, join, resolve } from "node:path";
import { memoize } from "../base/memoize.js";
import { siteIn } from "../base/site.js";
import { calleeName } from "../facts/expression-names.js";
import type { FileFacts } from "../facts/file-facts.js";
import type { Expression } from "../facts/syntax.js";
import { walk } from "../facts/walk.js";
import { isObject, stringsIn } from "../workspace/json.js";
import type { Project } from "../workspace/project.js";

export type FactsOf = (path: string) => FileFacts | undefined;

/** An expression, with the file whose constants it may name. */
interface Written {
  value: Expression;
  file: ParsedConfig;
}

interface ParsedConfig {
  path: string;
  constants: Map<string, Expression>;
}

/**
 * The settings in a tool's JavaScript or TypeScript config, and in the project's own files that it imports. It is never run.
 * Configs are merged and wrapped by functions of packages, so a setting is sought by its key, wherever it stands.
 */
export class ConfigFile {
  /** The packages that it imports. */
  readonly packages = new Set<string>();
  /** The names of the functions that it calls. */
  readonly calls = new Set<string>();
  readonly #settings = new Map<string, Written[]>();

  constructor(
    readonly path: string,
    private readonly project: Project,
    factsOf: FactsOf,
  ) {
    const paths = new Set([path]);
    for (const each of paths) {
      // Reading it through the workspace marks it as a settings file, whose change reopens the project.
      const facts = project.workspace.readText(each) === undefined ? undefined : factsOf(each);
      if (!facts) continue;
      for (const { specifier } of [...facts.imports, ...facts.lateImports]) {
        const resolution = project.resolver.resolve(specifier, each);
        if (resolution.kind === "external") this.packages.add(resolution.package);
        // A build script may import the application itself, which is not worth reading.
        else if (resolution.kind === "source" && !/[\\/]src[\\/]/.test(resolution.file.slice(dirname(path).length)))
          paths.add(resolution.file);
      }
      this.#record(each, facts);
    }
  }

  /** The value of each property with one of these keys, as JSON. A part that cannot be evaluated is undefined. */
  values(...keys: string[]): unknown[] {
    const { limits } = this.project.workspace;
    return keys
      .flatMap((key) => this.#settings.get(key) ?? [])
      .map(({ value, file }) => {
        let steps = 0;
        return evaluate(value, file, [], () => limits.isOver("configSteps", ++steps, siteIn(file.path)));
      });
  }

  /** The texts in those values, at any depth. */
  texts(...keys: string[]): string[] {
    const textsIn = (value: unknown): string[] =>
      isObject(value) || Array.isArray(value) ? Object.values(value).flatMap(textsIn) : stringsIn(value);
    return textsIn(this.values(...keys));
  }

  #record(path: string, { statements }: FileFacts): void {
    const file: ParsedConfig = { path, constants: new Map() };
    const add = (key: unknown, value: Expression): void => {
      if (typeof key === "string") memoize(this.#settings, key, () => []).push({ value, file });
    };
    for (const statement of statements) {
      walk(statement, path, (node) => {
        if (node.kind === "declare" && typeof node.target === "string" && node.value)
          file.constants.set(node.target, node.value);
        else if (node.kind === "object") for (const { key, value } of node.properties) add(key, value);
        else if (node.kind === "assign" && node.target.kind === "member") add(node.target.key, node.value);
        else if (node.kind === "call" || node.kind === "new") this.calls.add(calleeName(node.callee) ?? "");
        return true;
      });
    }
  }
}

/** `naming` holds the constants that are being evaluated, since one may name itself. `isSpent` counts a step. */
function evaluate(node: Expression, file: ParsedConfig, naming: string[], isSpent: () => boolean): unknown {
  if (isSpent()) return undefined;
  const valueOf = (each: Expression): unknown => evaluate(each, file, naming, isSpent);
  switch (node.kind) {
    case "literal":
      return node.value;
    case "array":
      return node.items.map(valueOf);
    case "object":
      return Object.fromEntries(
        node.properties.flatMap(({ key, value }) => {
          const found = valueOf(value);
          if (key === undefined) return isObject(found) ? Object.entries(found) : [];
          return typeof key === "string" ? [[key, found]] : [];
        }),
      );
    case "name": {
      if (node.name === "__dirname") return dirname(file.path);
      const constant = naming.includes(node.name) ? undefined : file.constants.get(node.name);
      return constant && evaluate(constant, file, [...naming, node.name], isSpent);
    }
    case "member":
      return node.key === "dirname" ? dirname(file.path) : undefined;
    case "call":
    case "new":
      return pathFrom(calleeName(node.callee) ?? "", node.args.map(valueOf), dirname(file.path));
    default:
      return undefined;
  }
}

/** The usual ways to write a path. The tool is taken to run in the config's own folder. */
function pathFrom(callee: string, args: unknown[], directory: string): string | undefined {
  const parts = stringsIn(args);
  if (callee === "cwd") return directory;
  if (callee === "URL") return parts[0] && resolve(directory, parts[0]);
  if (parts.length === 0 || parts.length < args.length) return undefined;
  if (callee === "fileURLToPath") return parts[0];
  if (callee === "join") return join(...parts);
  // `require.resolve("swc-loader")` names a package.
  return callee === "resolve" ? (parts[0]!.endsWith("-loader") ? parts[0] : resolve(directory, ...parts)) : undefined;
}
