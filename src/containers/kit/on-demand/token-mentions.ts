import { memoize } from "../../../base/memoize.js";
import { siteIn, siteKey, type Position, type Site } from "../../../base/site.js";
import { namePath } from "../../../facts/expression-names.js";
import type { CallSyntax, Expression, FunctionSyntax, Statement } from "../../../facts/syntax.js";
import { walk, type SyntaxNode } from "../../../facts/walk.js";
import {
  entriesAt,
  identityOf,
  is,
  isCompound,
  nestedEntries,
  optionsOf,
  type Program,
  type SourceFile,
  type Target,
  type Value,
} from "../../../interpreter/index.js";
import { OwnHelpers } from "./own-helpers.js";
import { declarationKey, TokenHolders, type TopLevelName } from "./token-holders.js";

/** A place where code takes hold of a token for another purpose than to ask for it, and so may register it. */
export interface TokenMention {
  file: SourceFile;
  site: Site;
  /** `uncalled`: in a function that start-up did not call. `unloaded`: in a file that start-up did not load. */
  reach: "run" | "uncalled" | "unloaded";
  /** The name of the function or method that is handed the token, if one is. */
  callee?: string;
  within?: Declaration;
}

/** The call that an expression is an argument of, or is part of an argument of. */
interface Argument {
  callee?: string;
  isMethod: boolean;
  index: number;
  at: Position;
}

/** A top-level function, class or constant. */
export interface Declaration extends TopLevelName {
  kind: "function" | "class" | "other";
  /** The class that makes its value, as in `const mail = new Module(() => …)`. */
  madeBy?: string;
}

type Place = Pick<TokenMention, "reach" | "within"> & {
  file: SourceFile;
  at?: Position;
  /** The statements of the `try` block around it, if its `catch` lets the application go on. */
  tryBlock?: Statement[];
};

export type CalleeTest = (name: string) => boolean;

const TAKES_CLASS_SECOND = /^register(?:Singleton|Type)?$/;
const NOT_A_TOKEN = new Set(["useClass", "useToken"]);

/** Finds where the project's code mentions each token, whether or not that code was run. A file is read on first need. */
export class TokenMentions {
  readonly #byToken = new Map<string, (TokenMention & { argument?: Argument })[]>();
  readonly #helpers: OwnHelpers;
  #holders?: TokenHolders;
  /** Each file's place in the project. */
  readonly #order: Map<SourceFile, number>;
  readonly #unread: Set<SourceFile>;
  /** Where each class is constructed by hand. */
  readonly #constructions = new Map<Value, Site>();
  /** The declarations that any code refers to, for whatever purpose. */
  readonly #referenced = new Set<string>();
  /** The surroundings of each call of a method, by its site. */
  readonly #lookups = new Map<string, Place>();
  /** The files that call `require()` or `import()` with a computed path. */
  readonly #computedLoaders = new Set<SourceFile>();
  readonly #contents = new Map<Value, Value[]>();
  /** Nodes that their parent has shown to be no mention. */
  readonly #harmless = new Set<SyntaxNode>();
  readonly #arguments = new Map<SyntaxNode, Argument>();

  constructor(
    private readonly program: Program,
    private readonly files: readonly SourceFile[],
  ) {
    this.#helpers = new OwnHelpers(files);
    this.#order = new Map(files.map((file, index) => [file, index]));
    this.#unread = new Set(files);
  }

  of(token: Value): TokenMention[] {
    this.#readHoldersOf(token);
    return (this.#byToken.get(identityOf(token)) ?? [])
      .filter(({ argument }) => !this.#isOnlyUsed(argument, token))
      .sort((a, b) => this.#order.get(a.file)! - this.#order.get(b.file)!);
  }

  /** Whether a file calls `require()` or `import()` with a computed path. */
  loadsByComputedPath(file: SourceFile): boolean {
    this.#readFiles([file]);
    return this.#computedLoaders.has(file);
  }

  /** Whether a call takes the token to look it up, or takes the class to construct it for another token. */
  #isOnlyUsed(argument: Argument | undefined, token: Value): boolean {
    const { callee, isMethod = false, index } = argument ?? {};
    if (callee === undefined) return false;
    if (index === 0) return this.#helpers.onlyAsks(callee, isMethod);
    const takesClass = index === 1 && isMethod && TAKES_CLASS_SECOND.test(callee);
    return takesClass && is(token, "class") && !this.#helpers.declares(callee);
  }

  /** Where code makes an instance of the class with `new`, if any does. */
  constructionOf(owner: Value): Site | undefined {
    this.#readHoldersOf(owner);
    return this.#constructions.get(owner);
  }

  isReferenced(declared: Declaration): boolean {
    this.#readFiles(this.#tokenHolders.filesReferringTo(declared));
    return this.#referenced.has(declarationKey(declared));
  }

  /** Whether the look-up at a site is left to run after start-up, in code that something refers to and with no `catch`. */
  mayThrowLater(lookup: Site): boolean {
    const { reach, within, tryBlock } = this.#placeOf(lookup) ?? {};
    const isDead = !!within && within.kind !== "other" && !this.isReferenced(within);
    return reach === "uncalled" && !tryBlock && !isDead;
  }

  /** Whether a look-up has a `try` block to itself, which is how code asks for what may be missing. */
  isTriedAlone(lookup: Site): boolean {
    return this.#placeOf(lookup)?.tryBlock?.length === 1;
  }

  #placeOf(lookup: Site): Place | undefined {
    this.#readFiles([this.program.sources.file(lookup.file)]);
    return this.#lookups.get(siteKey(lookup));
  }

  get #tokenHolders(): TokenHolders {
    return (this.#holders ??= new TokenHolders(this.program, this.files, (value) => this.#contentsOf(value)));
  }

  #readHoldersOf(token: Value): void {
    const canBeWrittenOut = !isCompound(token) || (is(token, "symbol") && token.isRegistered);
    this.#readFiles(canBeWrittenOut ? this.#unread : this.#tokenHolders.filesHolding(token));
  }

  #readFiles(files: Iterable<SourceFile>): void {
    for (const file of files) if (this.#unread.delete(file)) this.#readTopLevel(file, file.facts.statements);
  }

  #readTopLevel(file: SourceFile, statements: Statement[]): void {
    const isLoaded = this.program.hasLoaded(file);
    for (const statement of statements) {
      const place: Place = { file, reach: isLoaded ? "run" : "unloaded" };
      if (statement.kind === "declare" && typeof statement.target === "string" && statement.value) {
        const { target: name, value } = statement;
        // A table that a variable holds mentions its tokens where the variable is used, not where it is declared.
        if (isLoaded) for (const leaf of leavesOf(value)) this.#harmless.add(leaf);
        const madeBy = value.kind === "new" ? namePath(value.callee)?.at(-1) : undefined;
        place.within = {
          file,
          name,
          kind: value.kind === "function" || value.kind === "class" ? value.kind : "other",
          madeBy,
        };
      }
      if (statement.kind === "namespace") this.#readTopLevel(file, statement.body);
      else if (statement.kind !== "enum" || !isLoaded) this.#read(statement, place);
    }
  }

  #read(root: SyntaxNode, outer: Place): void {
    const place = { ...outer };
    walk(root, place.file.path, (node) => {
      if (this.#harmless.has(node)) return this.#skip(node, place);
      if ("at" in node) place.at = node.at;
      if (node.kind === "try" && node.handler && !node.handler.givesUp) {
        this.#read({ kind: "block", body: node.body }, { ...place, tryBlock: node.body });
        this.#read({ kind: "block", body: [...node.handler.body, ...node.after] }, place);
        return false;
      }
      if (node.kind !== "function" || node === root) return this.#visit(node, place);
      this.#read(node, { ...place, reach: this.#reachOf(node, place) });
      return false;
    });
  }

  #skip(node: SyntaxNode, { file }: Place): false {
    const path = node.kind === "name" || node.kind === "member" ? namePath(node) : undefined;
    if (path) this.#valuesAt(file, path);
    return false;
  }

  #reachOf(syntax: FunctionSyntax, { reach }: Place): TokenMention["reach"] {
    return reach === "run" && !this.program.hasCalled(syntax) ? "uncalled" : reach;
  }

  /** Says whether the node's children must be read too. */
  #visit(node: SyntaxNode, place: Place): boolean {
    const path = node.kind === "name" || node.kind === "member" ? namePath(node) : undefined;
    if (path) this.#note(this.#tokensAt(place.file, path), node, place);
    else if (node.kind === "literal" && typeof node.value === "string") this.#note([node.value], node, place);
    else if (node.kind === "opaque")
      for (const name of node.names.free ?? []) this.#note(this.#tokensAt(place.file, [name]), node, place);
    else if (node.kind === "import" || node.kind === "require") this.#noteLateImport(node, place);
    else if (node.kind === "call" || node.kind === "new") return this.#visitCall(node, place);
    else for (const child of harmlessChildrenOf(node)) this.#harmless.add(child);
    return !path;
  }

  #visitCall(node: CallSyntax, place: Place): boolean {
    const { callee, args, at } = node;
    const [first] = args;
    const name = place.file.originalName(callee);
    if (callee.kind === "opaque" || name === "require") this.#computedLoaders.add(place.file);
    if (isSymbolCall(node)) {
      if (name === "for" && first?.kind === "literal")
        this.#note([{ kind: "symbol", description: String(first.value), isRegistered: true }], node, place);
      return false;
    }
    const site = siteIn(place.file.path, at);
    const isMethod = callee.kind === "member";
    args.forEach((each, index) => {
      for (const part of index === 0 ? leavesOf(each) : [each])
        this.#arguments.set(part, { callee: name, isMethod, index, at });
    });
    const constructed = node.kind === "new" ? namePath(callee) : undefined;
    if (constructed) this.#harmless.add(callee);
    for (const owner of constructed ? this.#valuesAt(place.file, constructed) : [])
      this.#constructions.set(owner, site);
    if (first && isMethod) this.#lookups.set(siteKey(site), place);
    return true;
  }

  /** Which exports the code takes from the file is not followed, so it may refer to any. */
  #noteLateImport({ specifier }: { specifier: string }, { file }: Place): void {
    const imported = this.program.sources.fileOf(file.resolveSpecifier(specifier));
    if (imported) this.#valuesOf({ kind: "namespace", file: imported, route: [] }, []);
  }

  #note(tokens: Value[], node: SyntaxNode, { file, reach, within, at }: Place): void {
    if (tokens.length === 0) return;
    const argument = this.#arguments.get(node);
    const site = siteIn(file.path, argument?.at ?? at);
    const mention = { file, site, reach, within, callee: argument?.callee, argument };
    for (const token of tokens) memoize(this.#byToken, identityOf(token), () => []).push(mention);
  }

  #tokensAt(file: SourceFile, path: string[]): Value[] {
    return this.#valuesAt(file, path).flatMap((value) => this.#contentsOf(value));
  }

  /** Notes the reference too. A local variable that hides a top-level name is taken for that name. */
  #valuesAt(file: SourceFile, [first = "", ...members]: string[]): Value[] {
    const { names } = this.program.sources;
    let target = names.resolve(file, [first]);
    while (target?.kind === "namespace" && members.length > 0) target = names.exported(target.file, members.shift()!);
    return this.#valuesOf(target, members);
  }

  #valuesOf(target: Target | undefined, members: string[]): Value[] {
    const { program } = this;
    const { names } = program.sources;
    const whole = target?.kind === "namespace" ? target.file : undefined;
    const targets = whole ? names.allExported(whole).map((name) => names.exported(whole, name)) : [target];
    return targets.flatMap((each): Value[] => {
      if (each?.kind !== "declaration") return [];
      this.#referenced.add(declarationKey(each));
      return program.hasLoaded(each.file) ? [members.reduce(memberOf, program.valueOf(each.file, each.name))] : [];
    });
  }

  /** A value, and all that it holds if it is a table. */
  #contentsOf(value: Value): Value[] {
    if (!isCompound(value)) return typeof value === "string" ? [value] : [];
    return memoize(this.#contents, value, () =>
      nestedEntries(entriesAt(siteIn(""), optionsOf(value)), (entry) => !is(entry.value, "external")).flatMap(
        (entry) => [
          ...optionsOf(entry.value),
          ...[...(is(entry.value, "object") ? (entry.value.items?.values() ?? []) : [])].flatMap((item) => [
            item.key,
            item.value,
          ]),
        ],
      ),
    );
  }
}

/** The names, literals and symbols in an expression that is plain data. */
function leavesOf(root: Expression): Expression[] {
  const nodes = [root];
  for (const node of nodes) {
    if (node.kind === "object") nodes.push(...node.properties.map(({ value }) => value));
    else if (node.kind === "array") nodes.push(...node.items);
  }
  return nodes.filter((node) => node.kind === "literal" || namePath(node) || isSymbolCall(node));
}

function isSymbolCall(node: Expression): boolean {
  return node.kind === "call" && namePath(node.callee)?.[0] === "Symbol";
}

/** A method of a table, such as `forEach`, has hold of the whole table. A method of a class mentions no token. */
function memberOf(holder: Value, key: string): Value {
  if (is(holder, "class")) return holder.properties.get(key)?.value ?? (key === "name" ? holder.name : undefined);
  const own = isCompound(holder) && "properties" in holder ? holder.properties?.get(key) : undefined;
  return own ? own.value : holder;
}

function harmlessChildrenOf(node: SyntaxNode): Expression[] {
  if (node.kind === "binary") return node.operator === "instanceof" ? [node.right] : [];
  if (node.kind === "object")
    return node.properties.flatMap(({ key, value }) => (typeof key === "string" && NOT_A_TOKEN.has(key) ? value : []));
  if (node.kind !== "class") return [];
  const injections = node.members.flatMap(({ role, decorators = [] }) => (role === "field" ? decorators : []));
  return [...(node.base && namePath(node.base) ? [node.base] : []), ...injections.map(({ expression }) => expression)];
}
