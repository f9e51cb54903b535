// What a release of a package declares in its types, so that a probe uses only what the release has.
import { dirname, join } from "node:path";
import { ts } from "ts-morph";

const OPTIONS = {
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  noLib: true,
  types: [],
};

export class Declarations {
  #checker;
  #files;
  /** By name: the exported value's symbol, and its entry point. */
  #exports = new Map();

  constructor(modules, packageName, entryPoints = [""]) {
    const importer = join(dirname(modules), "index.ts");
    const fileOf = (path) =>
      ts.resolveModuleName(packageName + path, importer, OPTIONS, ts.sys).resolvedModule?.resolvedFileName;
    const found = entryPoints.filter(fileOf);
    const program = ts.createProgram(found.map(fileOf), OPTIONS);
    this.#files = program.getSourceFiles().filter(({ fileName }) => fileName.includes(`/node_modules/${packageName}/`));
    this.#checker = program.getTypeChecker();
    for (const path of found) this.#addExports(program.getSourceFile(fileOf(path)), path);
  }

  #addExports(file, entryPoint) {
    for (const exported of this.#checker.getExportsOfModule(this.#checker.getSymbolAtLocation(file))) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(exported) : exported;
      const isValue = symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable | ts.SymbolFlags.Function);
      if (isValue && /^(?!default$)[a-z_]\w*$/i.test(exported.name))
        this.#exports.set(exported.name, { symbol, entryPoint });
    }
  }

  get names() {
    return [...this.#exports.keys()];
  }

  /** The classes and constants, but for the modules. */
  get possibleTokens() {
    return this.names.filter((name) => !name.endsWith("Module") && this.#typeOf(name).getCallSignatures().length === 0);
  }

  entryPointOf(name) {
    return this.#exports.get(name)?.entryPoint;
  }

  /** `name` is that of an export, or of a static method as `JwtModule.register`. */
  has(name) {
    const [owner, method] = name.split(".");
    if (!this.#exports.has(owner)) return false;
    const type = this.#typeOf(owner);
    // A base class from a peer is not installed, and may have any method.
    const hasBase = type.symbol?.valueDeclaration?.heritageClauses?.some(
      ({ token }) => token === ts.SyntaxKind.ExtendsKeyword,
    );
    return !method || !!type.getProperty(method) || !!hasBase;
  }

  hasOption(name) {
    const declares = (node) =>
      (ts.isPropertySignature(node) && node.name.text === name) || ts.forEachChild(node, declares);
    return this.#files.some(declares);
  }

  #typeOf(name) {
    return this.#checker.getTypeOfSymbol(this.#exports.get(name).symbol);
  }
}
