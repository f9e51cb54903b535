import { dirname, resolve } from "node:path";
import { objectAt, stringsIn, type JsonObject } from "../../workspace/json.js";
import { isInside } from "../../workspace/workspace.js";
import type { Setup, Tool } from "../tool.js";

export const angularCli: Tool = {
  programs: [],
  setupsOf: () => [],
  declaredSetups({ entry, project: { workspace } }) {
    const file = workspace.findUp(dirname(entry), "angular.json");
    if (!file) return [];
    const directory = dirname(file);
    const projects = Object.values(objectAt(workspace.readJson(file), "projects")).map((each) => {
      const { root, sourceRoot, architect, targets } = objectAt(each);
      const build = objectAt(architect ?? targets, "build");
      const { browser, main } = objectAt(build, "options");
      const folders = [sourceRoot, ...stringsIn([browser, main]).map((path) => dirname(path)), root];
      return { folder: resolve(directory, stringsIn(folders)[0] ?? ""), build };
    });
    const [own] = projects
      .filter(({ folder }) => isInside(folder, entry))
      .sort((a, b) => b.folder.length - a.folder.length);
    return angularSetups(stringsIn(own?.build.builder)[0] ?? "", objectAt(own?.build, "options"), directory);
  },
};

/** The setup of a builder of the Angular CLI, or of an executor of Nx that wraps such a builder. */
export function angularSetups(builder: string, options: JsonObject, directory: string): Setup[] {
  if (!/angular|ngx-build|analogjs/.test(builder)) return [];
  const [tsconfig] = stringsIn(options.tsConfig).map((path) => resolve(directory, path));
  const usesEsbuild = /application$|esbuild/.test(builder);
  // A library is bundled once more, by whatever application uses it.
  const bundler = usesEsbuild ? "esbuild" : /browser$|server$/.test(builder) ? "webpack" : "unknown";
  return [
    {
      tool: "Angular CLI",
      compiler: "angular",
      bundler,
      modules: "esm",
      usesVar: usesEsbuild,
      splitsCode: usesEsbuild,
      tsconfig,
    },
  ];
}
