import { memoize } from "../../../base/memoize.js";
import type { ImportFact } from "../../../facts/file-facts.js";
import { namesIn } from "../../../facts/function-names.js";
import type { FunctionSyntax } from "../../../facts/syntax.js";
import type { SyntaxNode } from "../../../facts/walk.js";
import {
  lineageOf,
  type ClassValue,
  type FunctionValue,
  type LoadedFile,
  type Program,
  type Scope,
  type SourceFile,
} from "../../../interpreter/index.js";
import { DECLARABLES, decoratorOf } from "../metadata.js";
import { CallReader, type Call, type CallReading, type Routine } from "./call-reader.js";
import { Callees, type PlacedFunction } from "./callees.js";
import { CONTEXT_API_NAMES } from "./context-api.js";

/** A member of a class, or a statement at the top of a file. */
interface Piece {
  code: SyntaxNode;
  scope: Scope;
  routine: Routine;
}

/**
 * Finds the routines that need an injection context, from the functions of Angular's upwards. Only the code that
 * names such a routine is parsed.
 */
export class Routines {
  /** The code that runs while each file loads. */
  readonly tops = new Map<LoadedFile, Routine[]>();
  readonly #reading: CallReading;
  readonly #needy = new Set<SyntaxNode>();
  readonly #names = new Set(CONTEXT_API_NAMES);
  readonly #classes = new Map<SyntaxNode, ClassValue>();
  readonly #unsearchedFiles = new Set<LoadedFile>();
  #unread: Piece[] = [];

  constructor(private readonly program: Program) {
    this.#reading = { callees: new Callees(program), routines: new Map(), interceptors: new Set() };
  }

  get all(): ReadonlyMap<SyntaxNode, Routine> {
    return this.#reading.routines;
  }

  /** Reads what has loaded since the last call. */
  update(interceptors: FunctionSyntax[]): void {
    for (const syntax of interceptors) this.#reading.interceptors.add(syntax);
    for (const owner of this.program.classes)
      if (!this.#classes.has(owner.syntax) && !owner.scope.file.source.isInstalled) this.#addClass(owner);
    for (const file of this.program.files) if (file.state === "done") this.#topsOf(file);
    for (let known = -1; known < this.#names.size + this.#needy.size;) {
      known = this.#names.size + this.#needy.size;
      this.#searchFiles();
      this.#readPieces();
      this.#spreadNeed();
    }
  }

  /** Whether a call may need a context from its routine, by itself or through further calls. */
  mayNeedContext({ need, target }: Call): boolean {
    return !!need || this.#needy.has(target!);
  }

  /** Some functions, and all that they surely wait for. A method counts only if its class is among those `isBuilt`. */
  awaitedBy(functions: FunctionValue[], isBuilt: (owner: ClassValue) => boolean): Set<SyntaxNode> {
    const pending = functions.map(({ syntax, scope }): PlacedFunction => ({ syntax, scope, locals: new Map() }));
    const awaited = new Set<SyntaxNode>();
    for (const { syntax, scope, self, locals } of pending) {
      if (awaited.has(syntax) || (self && !isBuilt(self))) continue;
      awaited.add(syntax);
      const routine: Routine = { owner: "", self, calls: [] };
      // These functions may need no context, and are then none of the routines.
      const reading = { ...this.#reading, routines: new Map() };
      new CallReader(reading, routine, { scope, self, locals: new Map(locals) }).read(syntax);
      pending.push(...(routine.awaits ?? []));
    }
    return awaited;
  }

  #addClass(self: ClassValue): void {
    const { syntax, scope, name: owner } = self;
    const { routines } = this.#reading;
    const construction: Routine = { name: owner, owner, self, calls: [] };
    this.#classes.set(syntax, self);
    routines.set(syntax, construction);
    for (const { value: code, role, name, static: isStatic } of syntax.members) {
      if (!code || code.kind === "literal") continue;
      const isMethod = code.kind === "function" && role !== "constructor";
      const routine = isMethod || isStatic ? { name, owner, self, calls: [] } : construction;
      if (!isMethod && isStatic && !scope.parent) this.#topsOf(scope.file).push(routine);
      this.#unread.push({ code, scope, routine });
    }
    // An NgModule's providers hold initializers and factories.
    for (const { expression: code } of decoratorOf(self, "NgModule") ? syntax.decorators : [])
      this.#unread.push({ code, scope, routine: { owner, self, calls: [] } });
  }

  /** The first call for a file puts it on the list to search. */
  #topsOf(file: LoadedFile): Routine[] {
    if (!this.tops.has(file)) this.#unsearchedFiles.add(file);
    return memoize(this.tops, file, () => []);
  }

  /** A file's statements may be large tables, so they are looked at only if the file imports or declares a needy name. */
  #searchFiles(): void {
    for (const file of this.#unsearchedFiles) {
      const { source, scope } = file;
      const imports = [...source.imported.values()];
      for (const { local, imported } of imports) if (this.#names.has(imported)) this.#names.add(local);
      const names = [...imports.map(({ local }) => local), ...source.values.keys()];
      if (!names.some((name) => this.#names.has(name)) && !imports.some(({ imported }) => imported === "*")) continue;
      this.#unsearchedFiles.delete(file);
      for (const code of source.facts.statements) {
        if (code.kind === "declare" && code.value?.kind === "class") continue;
        const owner = code.kind === "declare" && typeof code.target === "string" ? code.target : "";
        const routine = { owner, calls: [] };
        this.#topsOf(file).push(routine);
        this.#unread.push({ code, scope, routine });
      }
    }
  }

  #readPieces(): void {
    this.#unread = this.#unread.filter(({ code, scope, routine }) => {
      if (!this.#mayCallNeedy(code, scope.file.source)) return true;
      const isOwn = code.kind === "function" && this.all.get(routine.self!.syntax) !== routine;
      if (isOwn) this.#reading.routines.set(code, routine);
      new CallReader(this.#reading, routine, { scope, self: routine.self, locals: new Map() }).read(code);
      return false;
    });
  }

  #mayCallNeedy(code: SyntaxNode, { path, facts }: SourceFile): boolean {
    const { free, members } = namesIn(code, path);
    for (const name of free) if (this.#names.has(name)) return true;
    for (const name of members) {
      // `effect` and `resource` are common names of properties, and are Angular's only in a namespace.
      if (this.#names.has(name) && (!CONTEXT_API_NAMES.includes(name) || facts.imports.some(isNamespaceOfAngular)))
        return true;
    }
    return false;
  }

  #spreadNeed(): void {
    for (const [code, { name, calls }] of this.all) {
      if (this.#needy.has(code) || !calls.some((call) => this.mayNeedContext(call) && !call.lostAt())) continue;
      this.#needy.add(code);
      if (name !== undefined && code.kind === "function") this.#names.add(name);
    }
    // Many methods name a component, to open it, and no method constructs a component.
    for (const owner of this.#classes.values())
      if (
        lineageOf(owner).some(({ syntax }) => this.#needy.has(syntax)) &&
        !decoratorOf(owner, "NgModule", ...DECLARABLES)
      )
        this.#names.add(owner.name);
  }
}

function isNamespaceOfAngular({ specifier, names }: ImportFact): boolean {
  return specifier.startsWith("@angular/") && names.some(({ imported }) => imported === "*");
}
