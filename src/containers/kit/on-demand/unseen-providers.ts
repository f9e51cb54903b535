import { isBuiltin } from "node:module";
import type { Assumption } from "../../../base/caveat.js";
import { siteIn, type Position, type Site } from "../../../base/site.js";
import { isOnlyForTypes } from "../../../facts/file-facts.js";
import { is, nameOf, type ClassValue, type Program, type SourceFile, type Value } from "../../../interpreter/index.js";
import { likely, type Doubt } from "../../../wiring/doubt.js";
import { objectAt } from "../../../workspace/json.js";
import type { Resolution } from "../../../workspace/resolve/resolver.js";
import type { ReaderContext } from "../../container.js";
import { isOnClass } from "../annotations.js";
import { doubtAt } from "../missing/phrases.js";
import { hasEntryName } from "./entry-name.js";
import { onDemand } from "./phrases.js";
import { TokenMentions, type CalleeTest, type TokenMention } from "./token-mentions.js";
import { RUNNER_PACKAGES } from "../specs/running-spec.js";
import { isRegistration } from "./own-helpers.js";

/** These neither use a container nor load the user's files. */
const INERT_PACKAGES = new Set(["reflect-metadata", "@abraham/reflection", "core-js", "tslib", "dotenv"]);
const CODE = /\.(?:[cm]?jsx?|vue|svelte|astro|node)$/;

/** Finds the code that was not read, or not run, and may register a token. Nothing is searched until that is asked. */
export class UnseenProviders {
  #mentions?: TokenMentions;
  #inUnloadedFiles?: TokenMentions;
  #imports?: Imported;
  /** Set if the entry point is a spec, whose runner loads nothing else and runs its tests in a known order. */
  isInSpec = false;

  /** `isOwnPackage` says which packages the container's model covers. */
  constructor(
    private readonly context: ReaderContext,
    private readonly isOwnPackage: (name: string) => boolean,
  ) {}

  get program(): Program {
    return this.context.program;
  }

  get mentions(): TokenMentions {
    const { program, files = [] } = this.context;
    return (this.#mentions ??= new TokenMentions(
      program,
      this.isInSpec ? files.filter((file) => program.hasLoaded(file)) : files,
    ));
  }

  /**
   * The code that may register a token, less the mentions whose effect `isAccountedFor` knows.
   * Code can register only a token that it has hold of.
   */
  holdersOf(token: Value, isAccountedFor: (mention: TokenMention) => boolean = () => false): TokenMention[] {
    return this.mentions.of(token).filter((mention) => !isAccountedFor(mention) && this.#mayRegister(mention));
  }

  /** The doubts that hide who has hold of a token: a file that is absent, or a package that made or marked the token. */
  doubtsAboutTracing(token: Value): Doubt[] {
    const { unreadImport } = this.#imported;
    const name = nameOf(token);
    const isOfPackage = is(token, "external") && !(token.isInstance && this.isOwnPackage(token.package));
    const isTraceable = is(token, "class") || is(token, "symbol") || is(token, "external") || typeof token === "string";
    return [
      ...(isOfPackage || !isTraceable ? [likely(onDemand("untraced-token", undefined, { token: name }))] : []),
      ...(is(token, "class") ? this.doubtsAboutDecorators(token) : []),
      ...(unreadImport ? [doubtAt("absent-file", unreadImport)] : []),
    ];
  }

  /** The decorator on a class that may do more than was seen, if there is one. */
  doubtsAboutDecorators({ annotations, opaqueDecorators, name }: ClassValue): Doubt[] {
    const foreign = annotations.filter((each) => each.package && !this.isOwnPackage(each.package));
    const decorator = [...foreign, ...opaqueDecorators].find(isOnClass);
    return decorator ? [likely(doubtAt("unread-decorator", decorator.site, { name }))] : [];
  }

  #mayRegister(mention: TokenMention): boolean {
    const { file, reach, within } = mention;
    const isEntry = file === this.context.program.files[0]?.source;
    // Each test of the spec has been run or skipped, and a registration that ran has had its effect.
    if (this.isInSpec && (isEntry || (reach === "run" && isRegistration(mention.callee)))) return false;
    if (reach !== "uncalled") return reach === "run" || this.#mayLoad(file);
    // A host may call what the entry point exports.
    const isExported = file.facts.exports.some(({ local }) => local === within?.name);
    return within?.kind !== "function" || this.mentions.isReferenced(within) || (isEntry && isExported);
  }

  /** For a global container, which any package can import: the package that may register a token by its name. */
  doubtAboutPackages(token: string, containerPackage: string): Doubt | undefined {
    const { project, directory } = this.context;
    const family = containerPackage.replace(/^@|\/.*/g, "");
    const homes = new Map(this.#imported.packages.map((name) => [name, directory]));
    let absent: string | undefined;
    for (const [name, home] of homes) {
      if (name.includes(family)) return likely(onDemand("package-uses-container", undefined, { token, package: name }));
      const installed = project.packages.installed(name, home);
      if (!installed && home === directory) absent ??= name;
      if (!installed) continue;
      const needed = ["dependencies", "peerDependencies"].flatMap((key) =>
        Object.keys(objectAt(installed.manifest, key)),
      );
      for (const each of needed) if (!homes.has(each)) homes.set(each, installed.directory);
    }
    return absent === undefined ? undefined : onDemand("package-may-register", undefined, { token, package: absent });
  }

  /**
   * Whether the code that was run is what start-up runs, in that order. A file that imports the real entry point is
   * taken for the entry point if nothing imports it, though it may be a plug-in that is loaded by a computed path.
   */
  get isOrderSure(): boolean {
    return this.isInSpec || hasEntryName(this.context.program) || !this.#mayLoadAnyFile;
  }

  /** Set if code that start-up may run unseen registers the token too, and so may replace what was seen. */
  possibleReplacement(token: Value, replaces: CalleeTest): Assumption | undefined {
    const pastLimit = this.program.wasCutShort ? this.#replacementBy(["uncalled"], token, replaces) : undefined;
    return pastLimit ?? this.#replacementByComputedLoad(token, replaces);
  }

  #replacementByComputedLoad(token: Value, replaces: CalleeTest): Assumption | undefined {
    const { program, files = [] } = this.context;
    if (program.computedLoads.length === 0) return undefined;
    this.#inUnloadedFiles ??= new TokenMentions(
      program,
      files.filter((file) => !program.hasLoaded(file)),
    );
    const written = this.#inUnloadedFiles.of(token).find(({ callee = "" }) => replaces(callee));
    return written && onDemand("replaced-by-computed-load", written.site, { token: nameOf(token) });
  }

  /**
   * Set if code that was not run may register the token first. A file that was not loaded counts only for a class,
   * since another entry point's files are likely to register the same names.
   */
  unrunReplacement(token: Value, replaces: CalleeTest): Assumption | undefined {
    return this.#replacementBy(is(token, "class") ? ["uncalled", "unloaded"] : ["uncalled"], token, replaces);
  }

  #replacementBy(reaches: TokenMention["reach"][], token: Value, replaces: CalleeTest): Assumption | undefined {
    const written = this.mentions
      .of(token)
      .find((each) => reaches.includes(each.reach) && replaces(each.callee ?? "") && this.#mayRegister(each));
    return written && onDemand("replaced-first", written.site, { token: nameOf(token) });
  }

  #mayLoad(file: SourceFile): boolean {
    return this.#imported.files.has(file) || this.#mayLoadAnyFile;
  }

  /** A package may load files by a pattern, and the application's own code by a computed path. */
  get #mayLoadAnyFile(): boolean {
    const { packages, files } = this.#imported;
    return packages.length > 0 || [...files].some((file) => this.mentions.loadsByComputedPath(file));
  }

  get #imported(): Imported {
    const isKnown = (name: string): boolean => this.isOwnPackage(name) || (this.isInSpec && RUNNER_PACKAGES.has(name));
    return (this.#imports ??= importedBy(this.context.program, isKnown));
  }
}

/** What the loaded files import, directly or not, and whether or not the `import()` was seen to run. */
interface Imported {
  files: Set<SourceFile>;
  /** The imported packages that may use a container or load a file. */
  packages: string[];
  /** The first import of a file that is absent or cannot be read. */
  unreadImport?: Site;
}

function importedBy(program: Program, isOwnPackage: (name: string) => boolean): Imported {
  const files = new Set(program.files.map(({ source }) => source).filter((file) => program.hasLoaded(file)));
  const packages = new Set<string>();
  let unreadImport: Site | undefined;
  // The set grows as it is read.
  for (const file of files) {
    for (const { resolution: each, at } of runTimeImports(file)) {
      if (each.kind === "source") files.add(program.sources.file(each.file));
      if (each.kind === "external") packages.add(each.package);
      else if (
        each.kind === "source"
          ? !program.sources.file(each.file).isReadable
          : each.kind === "missing" || CODE.test(each.file)
      )
        unreadImport ??= siteIn(file.path, at);
    }
  }
  const isActive = (name: string): boolean => !isOwnPackage(name) && !isBuiltin(name) && !INERT_PACKAGES.has(name);
  return { files, packages: [...packages].filter(isActive), unreadImport };
}

function runTimeImports(file: SourceFile): { resolution: Resolution; at: Position }[] {
  const { imports, lateImports } = file.facts;
  return [
    ...imports.flatMap((each, index) => (isOnlyForTypes(each) ? [] : { resolution: file.resolve(index), at: each.at })),
    ...lateImports.map(({ specifier, at }) => ({ resolution: file.resolveSpecifier(specifier), at })),
  ];
}
