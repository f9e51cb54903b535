import { dirname, relative } from "node:path";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import type { Project } from "../../workspace/project.js";
import { toPosix } from "../../workspace/workspace.js";

/**
 * How `from` can import `to`, in the style of its import `like`: by the same alias if that reaches it, and with
 * the same extension. There is none into another package, whose build would not have the file at that path.
 */
export function specifierFor(project: Project, from: SourceFile, to: SourceFile, like: string): string | undefined {
  const packageOf = ({ path }: SourceFile): string | undefined => project.packages.above(dirname(path))[0]?.directory;
  const configOf = ({ path }: SourceFile): string | undefined =>
    project.workspace.findUp(dirname(path), "tsconfig.json");
  if (packageOf(from) !== packageOf(to)) return undefined;
  const extension = /\.[cm]?js$/.test(like) ? ".$1js" : /\.[cm]?ts$/.test(like) ? "$&" : "";
  const pathFrom = (file: string): string =>
    toPosix(relative(dirname(file), to.path)).replace(/\.([cm]?)tsx?$/, extension);
  const model = from.resolveSpecifier(like);
  const isAlias =
    !like.startsWith(".") && model.kind === "source" && project.packages.own(like, dirname(from.path)) === undefined;
  const candidates = [
    ...(isAlias ? [`${like.replace(/\/index(?:\.\w+)?$/, "")}/${pathFrom(model.file)}`] : []),
    ...(configOf(from) === configOf(to) ? [pathFrom(from.path).replace(/^(?!\.\.\/)/, "./")] : []),
  ];
  return candidates.find((specifier) => {
    const resolution = from.resolveSpecifier(specifier);
    return resolution.kind === "source" && resolution.file === to.path && !/^[^.].*\/\.\.\//.test(specifier);
  });
}
