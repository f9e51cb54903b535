import { join } from "node:path";
import { repositoryOf } from "./git/ignored.js";
import { isInside, type Workspace } from "./workspace.js";

const MONOREPO_FILES = ["pnpm-workspace.yaml", "lerna.json", "nx.json"];
const MANIFESTS = ["package.json", "di-cycles.config.json", ...MONOREPO_FILES];

/** The top of the project that a folder belongs to. For a package of a monorepo, that is the monorepo's. */
export function projectRoot(workspace: Workspace, folder: string): string {
  const ancestors = workspace.ancestors(folder);
  const holds = (directory: string, names: string[]): boolean =>
    names.some((name) => workspace.list(directory).has(name));
  const repository = repositoryOf(workspace, folder);
  const isMonorepo = (directory: string): boolean =>
    holds(directory, MONOREPO_FILES) || workspace.readJson(join(directory, "package.json"))?.workspaces !== undefined;
  // Outside a repository, a manifest further up may be a stray one, as in a home folder.
  const packages = ancestors.filter((each) => holds(each, MANIFESTS));
  return (
    (repository ? packages.at(-1) : (packages.findLast(isMonorepo) ?? packages[0])) ??
    ancestors.find((each) => holds(each, ["tsconfig.json"])) ??
    repository ??
    (isInside(workspace.cwd, folder) ? workspace.cwd : folder)
  );
}
