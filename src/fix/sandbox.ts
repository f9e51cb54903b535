import { dirname } from "node:path";
import type { CheckOptions } from "../analysis/scope/options.js";
import { isInstalled } from "../base/installed-paths.js";
import { memoize } from "../base/memoize.js";
import type { Site } from "../base/site.js";
import { containers } from "../containers/list.js";
import { keyOfSet, type Change } from "../edit/change.js";
import type { Document } from "../edit/document.js";
import { Documents, TYPESCRIPT } from "../edit/documents.js";
import type { EditPoint } from "../edit/edit-point.js";
import { withLongLinesBroken } from "../edit/text/long-lines.js";
import { applyEdits, offsetBefore, offsetIn, type TextEdit } from "../edit/text/text-edits.js";
import { extractFacts } from "../facts/extract.js";
import type { FileFacts } from "../facts/file-facts.js";
import { Sources } from "../interpreter/files/sources.js";
import type { Lock } from "../rules/fix.js";
import { isIgnoredByGit, repositoryOf } from "../workspace/git/ignored.js";
import { projectRoot } from "../workspace/project-root.js";
import { isInside } from "../workspace/workspace.js";
import { editsFor } from "./combine.js";
import { keepsWiring } from "./kept-wiring.js";
import { reanalyse, type ProjectAnalysis } from "./project-analysis.js";

interface EditedFile {
  document: Document;
  edits: TextEdit[];
  text: string;
}

/** The project with some changes made, and a new analysis of the result. */
export interface FixAttempt {
  changes: Change[];
  files: Map<string, EditedFile>;
  analysis: ProjectAnalysis;
}

/** An attempt holds a whole analysis, so only the last few are kept for the search of the next error. */
const ATTEMPTS_KEPT = 4;

/** Tries changes on a project, in memory. Only the edited files are parsed again. */
export class FixSandbox {
  /** How many simulations have been run. */
  simulations = 0;
  /** How often a simulation has served, counting those that served again. */
  answers = 0;
  readonly unchanged: FixAttempt;
  readonly #documents: Documents;
  readonly #locks = new Map<string, Lock | undefined>();
  readonly #recent = new Map<string, FixAttempt | undefined>();

  constructor(
    readonly analysis: ProjectAnalysis,
    private readonly options: CheckOptions,
    /** The files whose text is not the one on the disk. */
    readonly texts: ReadonlyMap<string, string> = new Map(),
  ) {
    this.#documents = new Documents(analysis.sources, analysis.files, texts);
    this.unchanged = { changes: [], files: new Map(), analysis };
  }

  /** Maps a site in an attempt's edited text back to the unedited text. */
  editPointAt(site: Site, container: string, { files }: FixAttempt = this.unchanged): EditPoint | undefined {
    const document = this.lockOn(site.file) ? undefined : this.#documents.open(site.file);
    if (!document) return undefined;
    const { sources, analyses } = this.analysis;
    const config = analyses.find(({ files }) => files.includes(document.file))?.scope.config;
    const context = { project: sources.project, directory: dirname(site.file), options: config?.[container] };
    const { text, edits } = files.get(site.file) ?? { text: document.text, edits: [] };
    return {
      document,
      offset: offsetBefore(edits, offsetIn(text, site)),
      container: containers.find(({ name }) => name === container)!.fixes(context),
      sources,
      files: this.analysis.files,
      documents: this.#documents,
    };
  }

  /** Somebody must be able to review an edit, so the file must be in the repository that is checked, and seen by git. */
  lockOn(path: string): Lock | undefined {
    return memoize(this.#locks, path, () => {
      const { workspace } = this.analysis.sources.project;
      const scopes = this.analysis.analyses.map(({ scope }) => scope);
      if (!TYPESCRIPT.test(path) || isInstalled(path)) return "not-own-typescript";
      const real = workspace.fileSystem.realPath(path);
      // Without git, the project and the current folder stand for the repository.
      const roots = scopes
        .flatMap(({ folders }) => folders)
        .flatMap((folder) => repositoryOf(workspace, folder) ?? [projectRoot(workspace, folder), workspace.cwd]);
      if (!roots.some((root) => isInside(root, real))) return "outside";
      if (scopes.some(({ isExcluded }) => isExcluded(path))) return "excluded";
      return isIgnoredByGit(workspace, real) ? "ignored" : undefined;
    });
  }

  /** As `try`, but undefined too if wiring is lost. Changes that were tried just now take no further simulation. */
  tryKeepingWiring(changes: Change[]): FixAttempt | undefined {
    const key = keyOfSet(changes);
    if (this.#recent.has(key)) {
      const known = this.#recent.get(key);
      this.answers++;
      return known && { ...known, changes };
    }
    if (this.#recent.size === ATTEMPTS_KEPT) this.#recent.delete(this.#recent.keys().next().value!);
    const attempt = this.try(changes);
    return attempt && memoize(this.#recent, key, () => (keepsWiring(this.analysis, attempt) ? attempt : undefined));
  }

  hasJustTried(changes: Change[]): boolean {
    return this.#recent.has(keyOfSet(changes));
  }

  /** Analyses the project with the changes made. Undefined if they contradict each other or break the syntax. */
  try(changes: Change[]): FixAttempt | undefined {
    const files = new Map<string, EditedFile>();
    for (const document of new Set(changes.map((change) => change.document))) {
      const plain = editsFor(
        document,
        changes.filter((change) => change.document === document),
      );
      if (!plain) return undefined;
      const edits = withLongLinesBroken(document, plain, this.#documents.lineWidth);
      files.set(document.file.path, { document, edits, text: applyEdits(document.text, edits) });
    }
    const facts = new Map([...files].map(([path, { text }]) => [path, extractFacts(path, text)]));
    const before = this.analysis.sources;
    const isDamaged = ([path, { syntaxError, bodyErrors = [] }]: [string, FileFacts]): boolean =>
      !!syntaxError || bodyErrors.length > (before.file(path).facts.bodyErrors?.length ?? 0);
    if ([...facts].some(isDamaged)) return undefined;
    const sources = new Sources(before.project, (path) => {
      const { facts: known, isReadable } = before.file(path);
      return facts.get(path) ?? (isReadable ? known : undefined);
    });
    this.simulations++;
    this.answers++;
    return { changes, files, analysis: reanalyse(this.analysis, sources, this.options, false) };
  }

  /** A sandbox with the attempt's changes made. An attempt seeks no hints, so `withHints` takes another analysis. */
  after({ files, analysis: tried }: FixAttempt, withHints: boolean): FixSandbox {
    const analysis = withHints ? reanalyse(tried, tried.sources, this.options, true) : tried;
    const edited = [...files].map(([path, { text }]) => [path, text] as const);
    return new FixSandbox(analysis, this.options, new Map([...this.texts, ...edited]));
  }
}
