import { dirname, join, relative } from "node:path";
import { isJavaScript, isJson } from "./fs/file-system.js";
import type { Project } from "./project.js";
import { isInside, toPosix, type Workspace } from "./workspace.js";

type Settings = Pick<Project, "workspace" | "packages" | "tsconfigs">;

/** Folders at the top of a package that hold only a build's output. `lib` and `build` are as often written by hand. */
const OUTPUT_FOLDER = /^(?:dist|out)(?:[-.]\w+)?\//;

/** The first JSON file, or JavaScript file that no build wrote, that Node would find for one of the paths. */
export function firstOwnJavaScript(project: Settings, paths: string[]): string | undefined {
  const { workspace } = project;
  for (const path of paths) {
    const inFolder = workspace.isDirectory(path) ? ["index.js", "index.jsx", "index.json"] : [];
    const names = [path, `${path}.js`, `${path}.jsx`, `${path}.json`, ...inFolder.map((name) => join(path, name))];
    const file = names.find((name) => (isJavaScript(name) || isJson(name)) && workspace.isFile(name));
    if (file && !isBuildOutput(project, file)) return file;
  }
  return undefined;
}

function isBuildOutput({ workspace, packages, tsconfigs }: Settings, file: string): boolean {
  const path = toPosix(file);
  if (path.includes("/node_modules/") || path.endsWith(".min.js") || workspace.isFile(`${file}.map`)) return true;
  return packages.above(dirname(file)).some(({ directory }) => {
    const { outDir } = tsconfigs.nearest(directory).options;
    const isInOutDir = typeof outDir === "string" && isInside(outDir, file) && !isInside(outDir, directory);
    return isInOutDir || OUTPUT_FOLDER.test(toPosix(relative(directory, file)));
  });
}

/** The file that declares the types of a JavaScript file, if one stands beside it. */
export function declarationFileOf(workspace: Workspace, file: string): string | undefined {
  const declarations = file.replace(/\.([cm]?)jsx?$/, ".d.$1ts");
  return declarations !== file && workspace.isFile(declarations) ? declarations : undefined;
}
