import { basename, dirname, join } from "node:path";
import { memoize } from "../../base/memoize.js";
import { siteIn, siteKey, type Site } from "../../base/site.js";
import { INERT, madeUpClass } from "../../containers/kit/index.js";
import { namePath } from "../../facts/expression-names.js";
import type { CallSyntax } from "../../facts/syntax.js";
import {
  is,
  native,
  objectOf,
  unknown,
  type FileMocks,
  type Program,
  type SourceFile,
  type Value,
} from "../../interpreter/index.js";

const MOCKED = unknown("it comes from a file that the spec mocks");
const HOISTED = /^(?:jest|vi|vitest)\.(?:mock|unmock)$/;

/** The stand-in of one file. With no factory it is the file in `__mocks__`, or else an automatic mock. */
interface Mock {
  factory?: Value;
  site: Site;
  made?: { exports: Value };
  automatic: Map<string, Value>;
}

/** The files and packages that `jest.mock` and `vi.mock` replace. */
export class ModuleMocks implements FileMocks {
  /** By name, the place where each package is mocked. */
  readonly packages = new Map<string, Site>();
  readonly #files = new Map<SourceFile, Mock>();
  /** The calls that were made ahead of their file's imports. */
  readonly #hoisted = new Set<string>();

  constructor(private readonly program: Program) {}

  has(file: SourceFile): boolean {
    return this.#files.has(file);
  }

  /** Makes the calls that the runner moves above a file's imports. */
  hoist(file: SourceFile): void {
    const scope = this.program.scopeOf(file);
    for (const statement of file.facts.statements) {
      const call = statement.kind === "evaluate" && statement.value.kind === "call" ? statement.value : undefined;
      const name = call && namePath(call.callee)?.join(".");
      if (!call || !HOISTED.test(name ?? "")) continue;
      const [, factory] = call.args;
      const made = factory?.kind === "function" ? this.program.evaluate(factory, scope) : factory && MOCKED;
      const site = scope.site(call.at);
      this.call(name!.split(".")[1]!, [specifierIn(call), made], site);
      this.#hoisted.add(siteKey(site));
    }
  }

  /** Does what a method of `jest` or `vi` does to the files that load. */
  call(method: string, [specifier, factory]: Value[], site: Site): Value {
    if (typeof specifier !== "string" || this.#hoisted.has(siteKey(site))) return undefined;
    const { sources } = this.program;
    const resolution = sources.file(site.file).resolveSpecifier(specifier);
    const file = sources.fileOf(resolution);
    if (method === "mock" || method === "doMock") {
      if (resolution.kind === "external") this.packages.set(resolution.package, site);
      if (file) this.#files.set(file, { factory, site, automatic: new Map() });
    } else if (file && /^(?:unmock|dontMock|doUnmock)$/.test(method)) this.#files.delete(file);
    return file && /^(?:require|import)Actual$/.test(method) ? this.#actual(file, site) : undefined;
  }

  exportOf(file: SourceFile, name: string): Value {
    const mock = this.#files.get(file)!;
    const { exports } = (mock.made ??= { exports: this.#exportsOf(file, mock) });
    const automatic = (): Value => memoize(mock.automatic, name, () => this.#automatic(file, name));
    if (exports === undefined) return automatic();
    const value = this.program.member(exports, name, mock.site);
    // A mock function in place of a class is a token of its own, with no metadata.
    if (value === INERT && is(automatic(), "class")) return automatic();
    return value === undefined ? MOCKED : value;
  }

  #exportsOf(file: SourceFile, mock: Mock): Value {
    const { program } = this;
    const { factory, site } = mock;
    // A factory may read its own file's exports, by way of the files that it loads.
    mock.made = { exports: MOCKED };
    if (is(factory, "function")) {
      const original = native(() => this.#actual(file, site));
      return program.inFreshContext(() => program.callAndAwait(factory, [original], site)) ?? MOCKED;
    }
    if (factory !== undefined) return MOCKED;
    const manual = join(dirname(file.path), "__mocks__", basename(file.path));
    return program.sources.project.workspace.isFile(manual)
      ? this.#actual(program.sources.file(manual), site)
      : undefined;
  }

  /** The real exports of a file, which loads now if it has not. */
  #actual(file: SourceFile, site: Site): Value {
    const { program } = this;
    const mock = this.#files.get(file);
    this.#files.delete(file);
    program.inFreshContext(() => program.load(file));
    const { namespace } = program.scopeOf(file).file;
    const names = program.sources.names.allExported(file);
    const exports = objectOf(
      Object.fromEntries(names.map((name) => [name, program.member(namespace, name, site)])),
      site,
    );
    if (mock) this.#files.set(file, mock);
    return exports;
  }

  /** An automatic mock keeps a text, and turns a class into a class with no metadata. */
  #automatic(file: SourceFile, name: string): Value {
    const target = this.program.sources.names.exported(file, name);
    if (target.kind !== "declaration") return MOCKED;
    const declared = target.file.facts.statements.find(
      (each) => each.kind === "declare" && each.target === target.name,
    );
    const value = declared?.kind === "declare" ? declared.value : undefined;
    if (value?.kind === "literal") return value.value;
    if (value?.kind !== "class") return value?.kind === "function" ? INERT : MOCKED;
    const mocked = madeUpClass(this.program, value.name ?? name, siteIn(target.file.path, value.at));
    for (const member of value.members)
      if (member.static) mocked.properties.set(member.name, { value: INERT, site: mocked.site });
    return mocked;
  }
}

/** Vitest also takes `import("./path")`, which it does not run. */
function specifierIn({ args: [first] }: CallSyntax): Value {
  return first?.kind === "literal" ? first.value : first?.kind === "import" ? first.specifier : undefined;
}
