import { basename, dirname, join, relative, resolve } from "node:path";
import { objectAt, stringsIn } from "./json.js";
import { isInside, type Workspace } from "./workspace.js";

const MANIFEST = "ng-package.json";
const USUAL_ENTRY = "src/public_api.ts";

/**
 * The source of what ng-packagr builds at `output`. The Angular CLI points a library's alias at its output folder,
 * which a fresh clone does not have, and which holds no source after a build.
 */
export function librarySources(workspace: Workspace, output: string, importerDirectory: string): string[] {
  const file = workspace.findUp(importerDirectory, "angular.json");
  if (!file) return [];
  return Object.values(objectAt(workspace.readJson(file), "projects")).flatMap((project) => {
    const root = resolve(dirname(file), stringsIn(objectAt(project).root)[0] ?? "");
    const manifest = manifestIn(workspace, root);
    const destination = manifest && resolve(root, stringsIn(manifest.dest)[0] ?? "dist");
    if (!destination || !isInside(destination, output)) return [];
    const subpath = relative(destination, output);
    // Older releases of the CLI wrote the alias as `dist/name/name`.
    const folders = [join(root, subpath), ...(subpath === basename(destination) ? [root] : [])];
    return folders.flatMap((folder) => entryOf(workspace, folder) ?? []);
  });
}

/** Each entry point of a library, the primary one and the secondary ones, has a manifest of its own. */
function entryOf(workspace: Workspace, folder: string): string | undefined {
  const manifest = manifestIn(workspace, folder);
  return manifest && resolve(folder, stringsIn(objectAt(manifest, "lib").entryFile)[0] ?? USUAL_ENTRY);
}

function manifestIn(workspace: Workspace, folder: string): ReturnType<Workspace["readJson"]> {
  const file = join(folder, MANIFEST);
  return workspace.isFile(file) ? workspace.readJson(file) : undefined;
}
