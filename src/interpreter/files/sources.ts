import { whileReading } from "../../base/internal-fault.js";
import { extractFacts } from "../../facts/extract.js";
import { emptyFacts, type FileFacts } from "../../facts/file-facts.js";
import { memoize } from "../../base/memoize.js";
import { reportProgress } from "../../base/progress.js";
import { readSource } from "../../workspace/fs/file-system.js";
import { declarationFileOf } from "../../workspace/own-javascript.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { Project } from "../../workspace/project.js";
import type { Resolution } from "../../workspace/resolve/resolver.js";
import { siteIn } from "../../base/site.js";
import { InstalledSources } from "./installed-sources.js";
import { Names } from "./names.js";
import { SourceFile } from "./source-file.js";

/** Gives a file's facts. For a file that cannot be read it gives nothing, and leaves a notice in `workspace`. */
export type FactsProvider = (path: string, workspace: Workspace) => FileFacts | undefined;

/** The provider without a cache. */
const parseFile: FactsProvider = (path, workspace) => {
  const text = workspace.readText(path, () => readSource(workspace.fileSystem, path));
  return text === undefined ? undefined : extractFacts(path, text);
};

/** The source files of one run. Each is read when it is first asked for. */
export class Sources {
  readonly names = new Names(this);
  readonly installed = new InstalledSources(this);
  readonly #imports = new Map<SourceFile, SourceFile[]>();
  readonly #files = new Map<string, SourceFile>();

  constructor(
    readonly project: Project,
    readonly factsProvider: FactsProvider = parseFile,
    private readonly earlier?: ReadonlyMap<string, SourceFile>,
  ) {}

  /** The sources for a later run, after edits to source alone. They take over the unchanged files, so drop this object. */
  renewed(): Sources {
    return new Sources(this.project, this.factsProvider, this.#files);
  }

  file(path: string): SourceFile {
    return this.#files.get(path) ?? this.#read(path);
  }

  /** The file, if it has been read. */
  known(path: string): SourceFile | undefined {
    return this.#files.get(path);
  }

  #read(path: string): SourceFile {
    reportProgress({ activity: "reading", files: this.#files.size });
    const facts = whileReading(
      () => path,
      () => this.factsProvider(path, this.project.workspace),
    );
    if (facts?.syntaxError) {
      const { at, message, isOverLimit } = facts.syntaxError;
      this.project.workspace.notice(
        siteIn(path, at),
        `${isOverLimit ? "" : "syntax error, so "}this file is not checked: ${message}`,
      );
    }
    for (const { at, message } of facts?.bodyErrors ?? [])
      this.project.workspace.notice(
        siteIn(path, at),
        `syntax error, so this function's body is not checked: ${message}`,
      );
    const isReadable = facts !== undefined && !facts.syntaxError && !facts.isCompiled;
    const known = this.earlier?.get(path);
    const isUnchanged = known !== undefined && known.facts === facts;
    const file = isUnchanged
      ? known.unlinked()
      : new SourceFile(path, facts ?? emptyFacts(), isReadable, this.project.resolver);
    this.#files.set(path, file);
    return file;
  }

  fileOf(resolution: Resolution): SourceFile | undefined {
    if (resolution.kind !== "source") return undefined;
    const file = this.file(resolution.file);
    // Where JavaScript cannot be read, its declarations still show what it passes on.
    return file.isReadable ? file : (this.declarationsOf(file) ?? file);
  }

  /** The declaration file beside a JavaScript file. */
  declarationsOf({ path }: SourceFile): SourceFile | undefined {
    const declarations = declarationFileOf(this.project.workspace, path);
    return declarations === undefined ? undefined : this.file(declarations);
  }

  /** The file that an import statement names, if that is source of the repository's own. */
  importedBy(file: SourceFile, index: number): SourceFile | undefined {
    return (file.importedFiles[index] ??= this.fileOf(file.resolve(index)));
  }

  /** The files that `file` names in an import of any kind, but for `import type`. */
  importsOf(file: SourceFile): SourceFile[] {
    return memoize(this.#imports, file, () =>
      file.facts.imports
        .map(({ typeOnly }, index) => (typeOnly ? undefined : this.importedBy(file, index)))
        .filter((imported) => imported !== undefined)
        .concat(this.lateImportsOf(file)),
    );
  }

  /** The source files that a file's `import()` and `require()` calls name. */
  lateImportsOf(file: SourceFile): SourceFile[] {
    return file.facts.lateImports.flatMap(({ specifier }) => this.fileOf(file.resolveSpecifier(specifier)) ?? []);
  }

  /** The files, and all that they import from the repository. */
  withImports(paths: string[]): SourceFile[] {
    return [...this.reachedFrom(paths.map((path) => this.file(path)))];
  }

  /** Adds the files and all that they import to `reached`. A file that is there from an earlier call is not walked again. */
  reachedFrom(files: SourceFile[], reached = new Set<SourceFile>()): Set<SourceFile> {
    const added = new Set(files.filter((file) => !reached.has(file)));
    for (const file of added) {
      reached.add(file);
      for (const imported of this.importsOf(file)) if (!reached.has(imported)) added.add(imported);
    }
    return reached;
  }
}
