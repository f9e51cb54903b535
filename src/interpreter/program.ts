import type { FunctionSyntax } from "../facts/syntax.js";
import type { Build } from "../workspace/build.js";
import { siteIn, type Site } from "../base/site.js";
import { callWith } from "./evaluate/calls.js";
import { emptyInstance } from "./evaluate/construction.js";
import { memberOf } from "./evaluate/members.js";
import { InterpreterState } from "./evaluate/state.js";
import type { SourceFile } from "./files/source-file.js";
import type { Sources } from "./files/sources.js";
import { importedFile, loadFile } from "./load/load-file.js";
import { loadedFileOf } from "./load/loaded-file.js";
import { declaredValue } from "./load/read-import.js";
import { functionOf } from "./values/classes.js";
import type { Assumption } from "../base/statement.js";
import { unknown, type ClassValue, type Value } from "./values/value.js";

/** One application's files, loaded in their order. This is what a container reads its wiring from. */
export class Program {
  readonly state: InterpreterState;

  constructor(
    readonly sources: Sources,
    buildOf: (file: SourceFile) => Build,
  ) {
    this.state = new InterpreterState(sources, buildOf);
  }

  /** Every class that loading has defined, in that order. */
  get classes(): readonly ClassValue[] {
    return this.state.classes;
  }

  /** Loads a file. `orderAssumption` says why its place in the order is a guess, if it is. */
  load(file: SourceFile, orderAssumption?: Assumption): void {
    this.state.orderAssumption = orderAssumption;
    loadFile(this.state, loadedFileOf(this.state, file));
  }

  hasLoaded(file: SourceFile): boolean {
    return this.state.files.get(file)?.state === "done";
  }

  call(callee: Value, args: Value[], site: Site, self?: Value): Value {
    return callWith(this.state, callee, args, site, self);
  }

  member(holder: Value, key: string, site: Site): Value {
    return memberOf(this.state, holder, key, { site });
  }

  /** What a top-level name of a file holds, once that file has loaded. */
  valueOf(file: SourceFile, name: string): Value {
    return declaredValue(this.state, loadedFileOf(this.state, file), name)?.value;
  }

  /** Whether loading `from` also loads `to`, by way of re-exporting files at most. */
  importsDirectly(from: string, to: string): boolean {
    const files = new Set([loadedFileOf(this.state, this.sources.file(from))]);
    for (const file of files) {
      for (const [index, { form }] of file.source.facts.imports.entries()) {
        const isFollowed = file.source.path === from || form === "re-export" || form === "export-all";
        const imported = isFollowed ? importedFile(this.state, file, index) : undefined;
        if (imported?.source.path === to) return true;
        if (imported) files.add(imported);
      }
    }
    return false;
  }

  /** Calls, with unknown arguments, each function of a file that loading never called and whose text holds `word`. */
  callUncalled(file: SourceFile, word: string): void {
    const callIfWanted = (syntax: FunctionSyntax | undefined, callee: () => Value, self?: Value): void => {
      if (!syntax || this.state.called.has(syntax) || !JSON.stringify(syntax.body).includes(word)) return;
      const args = syntax.parameters.map(() => unknown("it is an argument from a caller that was not found"));
      this.call(callee(), args, siteIn(file.path, syntax.at), self);
    };
    // The list grows as it is read: calling one function makes those inside it.
    for (const made of loadedFileOf(this.state, file).functions) callIfWanted(made.syntax, () => made);
    for (const owner of this.classes.filter(({ site }) => site.file === file.path)) {
      for (const member of owner.syntax.members.filter(({ role }) => role === "method")) {
        const self = member.static ? owner : emptyInstance(this.state, owner);
        callIfWanted(functionOf(member), () => this.member(self, member.name, owner.site), self);
      }
    }
  }
}
