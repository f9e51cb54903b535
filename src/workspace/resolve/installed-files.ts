import { isBuiltin } from "node:module";
import { dirname, join, resolve } from "node:path";
import { isInstalled } from "../../base/installed-paths.js";
import { isJavaScript, isJson, orUndefined } from "../fs/file-system.js";
import { stringsIn } from "../json.js";
import { splitSpecifier, type Package, type Packages } from "../manifests/packages.js";
import { declarationFileOf } from "../own-javascript.js";
import type { Workspace } from "../workspace.js";
import { exportedFiles } from "./entry-files.js";
import type { Origin, Resolution } from "./resolver.js";

/** Every import of a package gets the same build of it, since two builds of a class would be two tokens. */
const CONDITIONS = [["import"], ["require", "node"]];

/** Finds the files of installed packages as Node does. A link leads to the real file, so each copy is read once. */
export class InstalledFiles {
  constructor(
    private readonly workspace: Workspace,
    private readonly packages: Packages,
  ) {}

  /** Resolves an import that an installed file makes. Another package stays external until its code is needed. */
  resolve(specifier: string, directory: string): Resolution {
    const { name } = splitSpecifier(specifier);
    if (isBuiltin(specifier)) return { kind: "external", package: name.replace("node:", "") };
    if (!/^[.#]/.test(specifier)) return { kind: "external", package: name, origin: { specifier, directory } };
    const path = resolve(directory, specifier);
    const file = this.#scriptAt(path) ?? this.#declarationsAt(path);
    return file === undefined ? { kind: "missing", wanted: path } : { kind: "source", file };
  }

  /** The copy of a package that an import gets. An install that is older than the manifest's range does not count. */
  packageOf({ specifier, directory }: Origin): Package | undefined {
    const { name } = splitSpecifier(specifier);
    const found = this.packages.installed(name, directory);
    const real = found && orUndefined(() => this.workspace.fileSystem.realPath(found.directory));
    if (!found || real === undefined || !isInstalled(real)) return undefined;
    const wanted = isInstalled(directory) ? undefined : this.packages.version(name, directory);
    return !wanted || wanted.number === found.manifest.version ? { ...found, directory: real } : undefined;
  }

  /** The compiled file that an import of the package loads. */
  entryOf(holder: Package, { specifier }: Origin): string | undefined {
    const { subpath } = splitSpecifier(specifier);
    const paths = holder.manifest.exports ? exportedFiles(holder, subpath, CONDITIONS) : [subpath];
    return paths.map((path) => this.#scriptAt(join(holder.directory, path))).find(Boolean);
  }

  /** The file that declares the types of such an import. */
  typesOf(holder: Package, origin: Origin): string | undefined {
    const { subpath } = splitSpecifier(origin.specifier);
    const { types, typings } = subpath ? {} : holder.manifest;
    const named = [...exportedFiles(holder, subpath, [["types"]]), ...stringsIn([types, typings])];
    const paths = [...named.map((path) => join(holder.directory, path)), ...stringsIn(this.entryOf(holder, origin))];
    return paths.map((path) => this.#declarationsAt(path)).find(Boolean);
  }

  #scriptAt(path: string): string | undefined {
    const { workspace } = this;
    const isScript = (file: string): boolean => (isJavaScript(file) || isJson(file)) && workspace.isFile(file);
    const file = [path, `${path}.js`, `${path}.json`].find(isScript);
    if (file !== undefined || !workspace.isDirectory(path)) return file;
    const { fesm2015, module, main } = this.packages.at(path)?.manifest ?? {};
    // An Angular package from before export maps has a UMD bundle as its `main`.
    const named = stringsIn([fesm2015, typeof module === "string" && module.includes("fesm") && module, main]);
    return [...named.flatMap((each) => [each, `${each}.js`, `${each}/index.js`]), "index.js"]
      .map((each) => join(path, each))
      .find(isScript);
  }

  #declarationsAt(path: string): string | undefined {
    if (/\.d\.[cm]?ts$/.test(path)) return this.workspace.isFile(path) ? path : undefined;
    const folder = this.workspace.isDirectory(dirname(path)) ? [path, `${path}.js`, join(path, "index.js")] : [];
    return folder.map((each) => declarationFileOf(this.workspace, each)).find(Boolean);
  }
}
