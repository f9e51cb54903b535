import type { FunctionSyntax } from "../facts/syntax.js";
import type { Build } from "../workspace/build.js";
import { siteIn, type Site } from "../base/site.js";
import { callWith } from "./evaluate/calls.js";
import { emptyInstance } from "./evaluate/construction.js";
import { memberOf } from "./evaluate/members.js";
import { Run } from "./evaluate/state.js";
import type { SourceFile } from "./files/source-file.js";
import type { Sources } from "./files/sources.js";
import { importedFile, loadFile } from "./load/load-file.js";
import { loadedFileOf } from "./load/loaded-file.js";
import { declaredValue } from "./load/read-import.js";
import { functionOf } from "./values/classes.js";
import { unknown, type Assumption, type ClassValue, type Value } from "./values/value.js";

/** One application's files, loaded in their order. This is what a container reads its wiring from. */
export class Program {
  readonly run: Run;

  constructor(
    readonly sources: Sources,
    buildOf: (file: SourceFile) => Build,
  ) {
    this.run = new Run(sources, buildOf);
  }

  /** Every class that loading has defined, in that order. */
  get classes(): readonly ClassValue[] {
    return this.run.classes;
  }

  /** Loads a file. `orderAssumption` says why its place in the order is a guess, if it is. */
  load(file: SourceFile, orderAssumption?: Assumption): void {
    this.run.orderAssumption = orderAssumption;
    loadFile(this.run, loadedFileOf(this.run, file));
  }

  hasLoaded(file: SourceFile): boolean {
    return this.run.files.get(file)?.state === "done";
  }

  call(callee: Value, args: Value[], site: Site, self?: Value): Value {
    return callWith(this.run, callee, args, site, self);
  }

  member(holder: Value, key: string, site: Site): Value {
    return memberOf(this.run, holder, key, { site });
  }

  /** What a top-level name of a file holds, once that file has loaded. */
  valueOf(file: SourceFile, name: string): Value {
    return declaredValue(this.run, loadedFileOf(this.run, file), name)?.value;
  }

  /** Whether loading `from` also loads `to`, by way of re-exporting files at most. */
  importsDirectly(from: string, to: string): boolean {
    const files = new Set([loadedFileOf(this.run, this.sources.file(from))]);
    for (const file of files) {
      for (const [index, { form }] of file.source.facts.imports.entries()) {
        const isFollowed = file.source.path === from || form === "re-export" || form === "export-all";
        const imported = isFollowed ? importedFile(this.run, file, index) : undefined;
        if (imported?.source.path === to) return true;
        if (imported) files.add(imported);
      }
    }
    return false;
  }

  /** Calls, with unknown arguments, each function of a file that loading never called and whose text holds `word`. */
  callUncalled(file: SourceFile, word: string): void {
    const callIfWanted = (syntax: FunctionSyntax | undefined, callee: () => Value, self?: Value): void => {
      if (!syntax || this.run.called.has(syntax) || !JSON.stringify(syntax.body).includes(word)) return;
      const args = syntax.parameters.map(() => unknown("it is an argument from a caller that was not found"));
      this.call(callee(), args, siteIn(file.path, syntax.at), self);
    };
    // The list grows as it is read: calling one function makes those inside it.
    for (const made of loadedFileOf(this.run, file).functions) callIfWanted(made.syntax, () => made);
    for (const owner of this.classes.filter(({ site }) => site.file === file.path)) {
      for (const member of owner.syntax.members.filter(({ role }) => role === "method")) {
        const self = member.static ? owner : emptyInstance(this.run, owner);
        callIfWanted(functionOf(member), () => this.member(self, member.name, owner.site), self);
      }
    }
  }
}
