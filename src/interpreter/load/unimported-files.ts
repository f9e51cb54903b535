import { memoize } from "../../base/memoize.js";
import { findSources } from "../../workspace/find-sources.js";
import { projectRoot } from "../../workspace/project-root.js";
import { isInside } from "../../workspace/workspace.js";
import type { InterpreterState } from "../evaluate/state.js";
import type { SourceFile } from "../files/source-file.js";

/** Finds the source files that no import of a program leads to, so that only a computed path can load them. */
export class UnimportedFiles {
  readonly #imported = new Set<SourceFile>();
  readonly #inFolder = new Map<string, string[]>();

  constructor(private readonly state: InterpreterState) {}

  /** Whether any folder's files have been read. */
  get wereRead(): boolean {
    return this.#imported.size > 0;
  }

  /** `from` is the folder of the code that names `folder`, which must lie in the same project. */
  in(folder: string, from: string): SourceFile[] {
    const { sources } = this.state;
    const { workspace } = sources.project;
    if (!isInside(projectRoot(workspace, from), folder) || !workspace.isDirectory(folder)) return [];
    // A path loads a file whether or not git ignores that file.
    const list = (): string[] => findSources(workspace, folder, { withIgnored: true });
    const paths = memoize(this.#inFolder, folder, () => workspace.withoutNotices(list));
    if (paths.length === 0) return [];
    this.state.stopRecording();
    sources.reachedFrom([...this.state.files.keys()], this.#imported);
    const files = workspace.withoutNotices(() => paths.map((path) => sources.file(path)));
    return files.filter((file) => !this.#imported.has(file));
  }
}
