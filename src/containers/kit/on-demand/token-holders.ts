import { memoize } from "../../../base/memoize.js";
import {
  identityOf,
  isCompound,
  type Program,
  type SourceFile,
  type Target,
  type Value,
} from "../../../interpreter/index.js";

/** A top-level name in the file that declares it. */
export interface TopLevelName {
  file: SourceFile;
  name: string;
}

export function declarationKey({ file, name }: TopLevelName): string {
  return `${file.path}\0${name}`;
}

/**
 * Tells from imports and top-level values which files can refer to a declaration or have hold of a token, so that the
 * functions of all other files need not be parsed.
 */
export class TokenHolders {
  readonly #referrers = new Map<string, TopLevelName & { files: Set<SourceFile> }>();
  #declarations?: Map<string, string[]>;

  /** `contentsOf` gives a value and all that it holds if it is a table. */
  constructor(
    private readonly program: Program,
    files: readonly SourceFile[],
    private readonly contentsOf: (value: Value) => Value[],
  ) {
    for (const file of files)
      for (const declared of this.#declarationsNamedIn(file))
        memoize(this.#referrers, declarationKey(declared), () => ({ ...declared, files: new Set() })).files.add(file);
  }

  filesReferringTo(declared: TopLevelName): SourceFile[] {
    return [...(this.#referrers.get(declarationKey(declared))?.files ?? [])];
  }

  /** A string or a registered symbol can be written out anywhere, so this is no answer for such a token. */
  filesHolding(token: Value): SourceFile[] {
    const keys = (this.#declarations ??= this.#declarationsByContent()).get(identityOf(token)) ?? [];
    return keys.flatMap((key) => [...this.#referrers.get(key)!.files]);
  }

  #declarationsNamedIn(file: SourceFile): TopLevelName[] {
    const { sources } = this.program;
    const wholeFiles = new Set(sources.lateImportsOf(file));
    const declared: TopLevelName[] = [];
    const add = (target: Target | undefined): void => {
      if (target?.kind === "namespace") wholeFiles.add(target.file);
      else if (target?.kind === "declaration") declared.push({ file: target.file, name: target.name });
    };
    for (const name of [...file.imported.keys(), ...file.values.keys()]) add(sources.names.resolve(file, [name]));
    // The set grows as it is read.
    for (const whole of wholeFiles)
      for (const name of sources.names.allExported(whole)) add(sources.names.exported(whole, name));
    return declared;
  }

  #declarationsByContent(): Map<string, string[]> {
    const byContent = new Map<string, string[]>();
    for (const [key, { file, name }] of this.#referrers) {
      if (!this.program.hasLoaded(file)) continue;
      const values = new Set(this.contentsOf(this.program.valueOf(file, name)));
      // The set grows as it is read. A class or a function holds what its static members hold.
      for (const value of values) {
        if (!isCompound(value)) continue;
        memoize(byContent, identityOf(value), () => []).push(key);
        const members = value.kind === "class" || value.kind === "function" ? value.properties?.values() : undefined;
        for (const member of members ?? []) for (const held of this.contentsOf(member.value)) values.add(held);
      }
    }
    return byContent;
  }
}
