import { basename, join, relative, resolve, sep } from "node:path";
import { memoize } from "../../base/memoize.js";
import { objectAt, stringsIn, type JsonObject } from "../json.js";
import { isInside, type Workspace } from "../workspace.js";

const MANIFEST = "ng-package.json";
const USUAL_ENTRY = "src/public_api.ts";
const OUTPUT_FOLDER = /^(?:dist|build|out)\b/;
const HOLDS_NO_LIBRARY = /^(?:node_modules|dist|src|\..*)$/;

/**
 * The libraries that ng-packagr builds. A library's alias points at its output folder, which a fresh clone does not
 * have, and which holds no source after a build.
 */
export class PackagedLibraries {
  readonly #folders = new Map<string, string[]>();

  constructor(private readonly workspace: Workspace) {}

  /** The entry files of the library that is built at `output`, for an alias that a tsconfig in `directory` has. */
  sourcesOf(output: string, directory: string): string[] {
    // A library's own tsconfig points up and out, at the output of its siblings.
    const root = this.workspace.ancestors(directory).find((each) => isInside(each, output)) ?? directory;
    const isOutput = relative(root, output)
      .split(sep)
      .some((segment) => OUTPUT_FOLDER.test(segment));
    if (!isOutput) return [];
    return memoize(this.#folders, root, () => this.#librariesUnder(root)).flatMap((library) => {
      const destination = resolve(library, stringsIn(this.#manifestIn(library)?.dest)[0] ?? "dist");
      if (!isInside(destination, output)) return [];
      const subpath = relative(destination, output);
      // Older workspaces write the alias as `dist/name/name`.
      const folders = [join(library, subpath), ...(subpath === basename(destination) ? [library] : [])];
      return folders.flatMap((folder) => this.entryOf(folder) ?? []);
    });
  }

  #librariesUnder(folder: string): string[] {
    if (this.#manifestIn(folder)) return [folder];
    return [...this.workspace.list(folder).values()]
      .filter(({ name, kind, isLink }) => kind === "directory" && !isLink && !HOLDS_NO_LIBRARY.test(name))
      .flatMap(({ name }) => this.#librariesUnder(join(folder, name)));
  }

  /** Each entry point of a library, the primary one and the secondary ones, has a manifest of its own. */
  entryOf(folder: string): string | undefined {
    const manifest = this.#manifestIn(folder);
    return manifest && resolve(folder, stringsIn(objectAt(manifest, "lib").entryFile)[0] ?? USUAL_ENTRY);
  }

  #manifestIn(folder: string): JsonObject | undefined {
    const file = join(folder, MANIFEST);
    return this.workspace.isFile(file) ? this.workspace.readJson(file) : undefined;
  }
}
