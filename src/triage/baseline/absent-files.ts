import { dirname } from "node:path";
import { memoize } from "../../base/memoize.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import { repositoryOf } from "../../workspace/git/ignored.js";
import { askGitForLeftOut } from "../../workspace/git/run-git.js";
import { isInside, type Workspace } from "../../workspace/workspace.js";

/** Tells a file that was deleted from one that will be back, such as generated code before its build. */
export class AbsentFiles {
  #imported?: string[];
  readonly #leftOut = new Map<string, Set<string>>();

  constructor(
    private readonly workspace: Workspace,
    private readonly files: SourceFile[],
  ) {}

  /** Whether a file is not there, though the code still imports it or its folder, or git has it outside the checkout. */
  isAbsentForNow(file: string): boolean {
    return !this.workspace.isFile(file) && (this.#isStillImported(file) || this.#isLeftOut(file));
  }

  #isStillImported(file: string): boolean {
    this.#imported ??= this.files.flatMap((importer) =>
      importer.resolveAll().flatMap((each) => (each.kind === "missing" ? withoutExtension(each.wanted) : [])),
    );
    return this.#imported.some((wanted) => isInside(wanted, withoutExtension(file)));
  }

  #isLeftOut(file: string): boolean {
    const { workspace } = this;
    const repository = repositoryOf(workspace, dirname(file));
    if (!repository) return false;
    const leftOut = memoize(this.#leftOut, repository, () => new Set(askGitForLeftOut(repository)));
    return [file, ...workspace.ancestors(dirname(file))].some((path) => leftOut.has(path));
  }
}

function withoutExtension(path: string): string {
  return path.replace(/\.[cm]?[jt]sx?$/, "");
}
