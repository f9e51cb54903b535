import { plural } from "../base/phrases.js";
import type { Workspace } from "../workspace/workspace.js";
import type { ContainersInUse } from "./containers-in-use.js";
import type { CheckScope } from "./scope/scope.js";

/** The message for a run that found no components, with the likely cause. */
export function whyEmpty(workspace: Workspace, scope: CheckScope, containersInUse: ContainersInUse): string {
  const { folders, files, containerOrigin } = scope;
  const where = folders.map((folder) => workspace.display(folder)).join(", ");
  const [notice] = containersInUse.unmodelled.length > 0 ? [] : workspace.notices;
  const place = notice && `${workspace.display(notice.site.file)}:${notice.site.line}:${notice.site.column}`;
  const unread = notice ? ` Also, ${place}: ${notice.message.replace(/\.$/, "")}.` : "";
  const chosen = containerOrigin ? ` The container was chosen by "container" in ${containerOrigin}.` : "";
  return `no components found in ${where}: ${likelyCause(files.length, containersInUse)}.${chosen}${unread} Pass --allow-empty if that is expected.`;
}

function likelyCause(fileCount: number, { inUse, unmodelled }: ContainersInUse): string {
  if (fileCount === 0) return "it holds no TypeScript source (tests, build output and ignored files are left out)";
  if (unmodelled.length > 0) return `it uses ${unmodelled.join(" and ")}, which is not modelled`;
  const files = plural(fileCount, "TypeScript file");
  if (inUse.every(({ isFallback }) => isFallback)) {
    return `in its ${files}, no known container is imported and no class has a decorator such as @Component or @Injectable`;
  }
  return `nothing in its ${files} is registered with ${inUse.map(({ name }) => name).join(" or ")}; try the folder that holds the entry point`;
}
