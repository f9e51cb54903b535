import { dirname } from "node:path";
import type { ts as TypeScript } from "ts-morph";
import { isInstalled } from "../base/installed-paths.js";
import { memoize } from "../base/memoize.js";
import { siteIn } from "../base/site.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import { Sources } from "../interpreter/files/sources.js";
import { projectRoot } from "../workspace/project-root.js";
import { childOf, type Workspace } from "../workspace/workspace.js";
import { Document } from "./document.js";
import type { ClassUsers } from "./members/class-users.js";

export const TYPESCRIPT = /(?<!\.d)\.[cm]?tsx?$/;
const NEITHER_SOURCE_NOR_TESTS = /^(?:node_modules|dist|coverage|\..*)$/;
/** Formatters are set to 80, 100 or 120 columns, and seldom to anything between. */
const [NARROWEST, WIDTH_STEP] = [80, 20];

/** The files of a project as text. */
export class Documents {
  /** The results of `usersOf`, which searches many files. */
  readonly classUsers = new Map<TypeScript.ClassLikeDeclaration, ClassUsers | undefined>();
  readonly #opened = new Map<string, Document | undefined>();
  readonly #unanalysed = new Map<string, Map<string, string>>();
  #lineWidth?: number;

  constructor(
    private readonly sources: Sources,
    /** The files that were analysed. */
    private readonly files: SourceFile[],
    /** The files whose text is not the one on the disk. */
    private readonly texts: ReadonlyMap<string, string>,
  ) {}

  get #workspace(): Workspace {
    return this.sources.project.workspace;
  }

  /**
   * The width at which the project breaks its lines. A formatter keeps an import of several names on one line for as
   * long as that fits, so the longest such line shows the width without a look at the formatter's config.
   */
  get lineWidth(): number {
    if (this.#lineWidth) return this.#lineWidth;
    const widths = this.files.flatMap(({ path, facts, isInstalled }) =>
      facts.imports.flatMap(({ names, at }) => {
        const { line, endLine, endColumn } = siteIn(path, at);
        return !isInstalled && names.length > 1 && line === endLine ? endColumn - 1 : [];
      }),
    );
    const longest = widths.reduce((a, b) => Math.max(a, b), NARROWEST);
    return (this.#lineWidth = Math.ceil(longest / WIDTH_STEP) * WIDTH_STEP);
  }

  /** No fix edits an installed package, so its files do not open. */
  open(path: string): Document | undefined {
    if (isInstalled(path)) return undefined;
    return memoize(this.#opened, path, () => {
      const text = this.texts.get(path) ?? this.#workspace.readText(path);
      return text === undefined ? undefined : new Document(this.sources.file(path), text);
    });
  }

  /** The documents that may name a class: its own, those that import it, and the tests of its package that mention it. */
  naming(file: SourceFile, name: string): Document[] {
    const { files, sources } = this;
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
      const analysed = new Set(this.files.map(({ path }) => path));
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
