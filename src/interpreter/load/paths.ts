import { basename, dirname, join, resolve, sep } from "node:path";
import { LIMITS } from "../../base/limits.js";
import type { InterpreterState } from "../evaluate/state.js";
import { external, is, type Value } from "../values/value.js";

// A path that is computed from `__dirname` stays a symbolic value, since the compiled files run from another folder and a
// test of its text cannot be answered. Only where such a path is listed or loaded is it worked out, for the source.

type Step = (parts: string[], cwd: string) => string | undefined;

const same: Step = ([path]) => path;

/** By the package and the name of a call's result. */
const STEPS = new Map<string, Step>([
  ["path#join()", (parts) => join(...parts)],
  ["path#resolve()", (parts, cwd) => resolve(cwd, ...parts)],
  ["path#normalize()", (parts) => join(...parts)],
  ["path#dirname()", ([path = ""]) => dirname(path)],
  ["path#basename()", ([path = "", extension]) => basename(path, extension)],
  ["url#fileURLToPath()", same],
  ["url#pathToFileURL()", same],
  [
    "#URL()",
    ([path = "", base]) =>
      base === undefined
        ? path
        : resolve(base.endsWith(sep) ? base : dirname(base), path) + (/[/.]$/.test(path) ? sep : ""),
  ],
  ["#process.cwd()", (_, cwd) => cwd],
  ["#concat()", (parts) => parts.join("").replace(/^file:\/\//, "")],
  ["#String()", same],
]);

/** Only globals and these of Node's own modules take part in a path. */
export function mayBeComputedPath(value: Value): boolean {
  return is(value, "external") && (value.package === "" || value.package === "path" || value.package === "url");
}

/** The paths that a value may be, or nothing if any of them is not known. `cwd` stands for the working folder. */
export function pathsOf(value: Value, cwd: string): string[] | undefined {
  if (typeof value === "string") return [value];
  const inner = (part: Value): string[] | undefined => pathsOf(part, cwd);
  if (is(value, "either")) {
    // A variable that each branch sets still counts `undefined` among its values.
    const paths = value.options.filter((option) => option !== undefined).map(inner);
    return paths.every((each) => each !== undefined) ? [...new Set(paths.flat())] : undefined;
  }
  if (!is(value, "external")) return undefined;
  const { name, file = value.parent?.file, parent, args } = value;
  if (file !== undefined && /^(?:__|import\.meta\.)dirname$/.test(name)) return [dirname(file)];
  if (file !== undefined && /^(?:__filename|import\.meta\.(?:url|filename))$/.test(name)) return [file];
  if (/\(\)\.(?:href|pathname)$/.test(name)) return inner(parent);
  if (value.package === "path" && name === "sep") return [sep];
  if (name.endsWith("().toString()")) return inner(parent?.parent);
  const step = STEPS.get(`${value.package}#${name.replace(/^posix\./, "")}`);
  if (!step || !args) return undefined;
  let rows: string[][] = [[]];
  for (const { value: part } of args) {
    const options = inner(part);
    if (!options || rows.length * options.length > LIMITS.choices.most) return undefined;
    rows = rows.flatMap((row) => options.map((option) => [...row, option]));
  }
  return rows.flatMap((row) => step(row, cwd) ?? []);
}

/** A symbolic value for an absolute path, which keeps the path itself out of reports and tests. */
export function symbolicPath(path: string): Value {
  return { ...external("", "__filename"), file: path, isInstance: true };
}

/** The folder of the package that holds a file. Applications are started from there. */
export function workingFolderOf({ sources: { project } }: InterpreterState, file: string): string {
  return project.packages.above(dirname(file))[0]?.directory ?? project.workspace.cwd;
}

export const TYPESCRIPT_EXTENSION = /\.([cm]?)tsx?$/;

/** At run time a TypeScript file has its compiled name, or its own where a runner loads it directly. */
export function namesOf(path: string): string[] {
  return TYPESCRIPT_EXTENSION.test(path) ? [path.replace(TYPESCRIPT_EXTENSION, ".$1js"), path] : [path];
}
