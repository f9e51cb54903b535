import { dirname } from "node:path";
import { memoize } from "../base/memoize.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import { isIgnoredByGit, repositoryOf } from "../workspace/git/ignored.js";
import { projectRoot } from "../workspace/project-root.js";
import { childOf, isInside, type Workspace } from "../workspace/workspace.js";
import { Document } from "./document.js";
import type { ProjectAnalysis } from "../fix/project-analysis.js";

const TYPESCRIPT = /(?<!\.d)\.[cm]?tsx?$/;
const NEITHER_SOURCE_NOR_TESTS = /^(?:node_modules|dist|coverage|\..*)$/;

/** The files of a project as text, and which of them a fix may edit. */
export class Documents {
  readonly #opened = new Map<string, Document | undefined>();
  readonly #editable = new Map<string, boolean>();
  readonly #unanalysed = new Map<string, Map<string, string>>();

  constructor(
    private readonly analysis: ProjectAnalysis,
    /** The files whose text is not the one on the disk. */
    private readonly texts: ReadonlyMap<string, string>,
  ) {}

  get #workspace(): Workspace {
    return this.analysis.sources.project.workspace;
  }

  open(path: string): Document | undefined {
    return memoize(this.#opened, path, () => {
      const text = this.texts.get(path) ?? this.#workspace.readText(path);
      return text === undefined ? undefined : new Document(this.analysis.sources.file(path), text);
    });
  }

  /** An edit must be one that somebody can review: in the repository that is being checked, in a file that git sees. */
  isEditable(path: string): boolean {
    return memoize(this.#editable, path, () => {
      const workspace = this.#workspace;
      const scopes = this.analysis.analyses.map(({ scope }) => scope);
      if (!TYPESCRIPT.test(path) || /[\\/]node_modules[\\/]/.test(path)) return false;
      const real = workspace.fileSystem.realPath(path);
      // Without git, the project and the current folder stand for the repository.
      const roots = scopes
        .flatMap(({ folders }) => folders)
        .flatMap((folder) => repositoryOf(workspace, folder) ?? [projectRoot(workspace, folder), workspace.cwd]);
      return (
        roots.some((root) => isInside(root, real)) &&
        !scopes.some(({ isExcluded }) => isExcluded(path)) &&
        !isIgnoredByGit(workspace, real)
      );
    });
  }

  /** The documents that may name a class: its own, those that import it, and the tests of its package that mention it. */
  naming(file: SourceFile, name: string): Document[] {
    const { files, sources } = this.analysis;
    const importsIt = (importer: SourceFile): boolean =>
      [...importer.imported.values()].some((imported) => {
        const target = sources.names.imported(importer, imported);
        const meant = target.kind === "namespace" ? sources.names.exported(target.file, name) : target;
        return meant.kind === "declaration" && meant.file === file && meant.name === name;
      });
    // The text only spares us from parsing the many tests that cannot matter.
    const tests = [...this.#unanalysedBeside(file)].flatMap(([path, text]) => (text.includes(name) ? path : []));
    const paths = [file.path, ...files.filter(importsIt).map(({ path }) => path), ...tests];
    return [...new Set(paths)].flatMap((path) => this.open(path) ?? []);
  }

  /** The text of each file in the same package that no analysis reads. Such a file must still compile after a fix. */
  #unanalysedBeside({ directory }: SourceFile): Map<string, string> {
    const workspace = this.#workspace;
    const manifest = workspace.findUp(directory, "package.json");
    const root = manifest ? dirname(manifest) : projectRoot(workspace, directory);
    return memoize(this.#unanalysed, root, () => {
      const analysed = new Set(this.analysis.files.map(({ path }) => path));
      const paths = typeScriptIn(workspace, root).filter((path) => !analysed.has(path));
      return new Map(paths.map((path) => [path, workspace.readText(path) ?? ""]));
    });
  }
}

function typeScriptIn(workspace: Workspace, root: string): string[] {
  const [folders, files] = [[root], [] as string[]];
  for (const folder of folders) {
    for (const { name, kind, isLink } of workspace.list(folder).values()) {
      if (kind === "file" && TYPESCRIPT.test(name)) files.push(childOf(folder, name));
      else if (kind === "directory" && !isLink && !NEITHER_SOURCE_NOR_TESTS.test(name))
        folders.push(childOf(folder, name));
    }
  }
  return files;
}
