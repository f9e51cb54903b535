import { isBuiltin } from "node:module";
import type { Assumption } from "../../base/caveat.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import { is, type ClassValue, type Value } from "../../interpreter/values/value.js";
import { objectAt } from "../../workspace/json.js";
import type { Resolution } from "../../workspace/resolver.js";
import { hasForeignDecorator } from "../annotations.js";
import type { ReaderContext } from "../container.js";
import { onDemand } from "./phrases.js";
import { TokenMentions, type Mention } from "./token-mentions.js";

/** These neither use a container nor load the user's files. */
const INERT_PACKAGES = new Set(["reflect-metadata", "@abraham/reflection", "core-js", "tslib", "dotenv"]);
const CODE = /\.(?:[cm]?jsx?|vue|svelte|astro|node)$/;

/** Tells whether code that was not read, or not run, may register a token. Nothing is searched until that is asked. */
export class UnseenProviders {
  #mentions?: TokenMentions;
  #imports?: { packages: string[]; hasUnreadFile: boolean };

  /** `isOwnPackage` says which packages the container's model covers. */
  constructor(
    private readonly context: ReaderContext,
    private readonly isOwnPackage: (name: string) => boolean,
  ) {}

  get mentions(): TokenMentions {
    return (this.#mentions ??= new TokenMentions(this.context.program, this.context.files ?? []));
  }

  /**
   * Whether the token may be registered out of sight. `isAccountedFor` picks the mentions whose effect is known.
   * Code can register only a token that it has hold of, so the other mentions decide.
   */
  maySupply(token: Value, isAccountedFor: (mention: Mention) => boolean = () => false): boolean {
    if (!this.canTrace(token)) return true;
    return this.mentions.of(token).some((mention) => !isAccountedFor(mention) && this.#mayRegister(mention));
  }

  #mayRegister({ reach, within }: Mention): boolean {
    if (reach !== "uncalled") return reach === "run" || !this.#isAllSeen;
    // A host may call what the entry point exports.
    const isEntry = within?.file === this.context.program.files[0]?.source;
    const isExported = within?.file.facts.exports.some(({ local }) => local === within.name);
    return !within?.isFunction || this.mentions.isReferenced(within) || (isEntry && !!isExported);
  }

  /**
   * For a global container, which any package can import: whether one may register a token by its name.
   * Gives what must be assumed where a package is not installed.
   */
  packagesMaySupply(token: string, containerPackage: string): boolean | Assumption {
    const { project, directory } = this.context;
    const family = containerPackage.replace(/^@|\/.*/g, "");
    const homes = new Map(this.#imported.packages.map((name) => [name, directory]));
    let absent: string | undefined;
    for (const [name, home] of homes) {
      if (name.includes(family)) return true;
      const installed = project.packages.installed(name, home);
      if (!installed && home === directory) absent ??= name;
      if (!installed) continue;
      const needed = ["dependencies", "peerDependencies"].flatMap((key) =>
        Object.keys(objectAt(installed.manifest, key)),
      );
      for (const each of needed) if (!homes.has(each)) homes.set(each, installed.directory);
    }
    return absent !== undefined && onDemand("package-may-register", undefined, { token, package: absent });
  }

  /** Whether all that start-up runs was followed, and no package can load a file or keep a token. */
  get #isAllSeen(): boolean {
    return this.context.program.blindSpots.length === 0 && this.#imported.packages.length === 0;
  }

  /**
   * Whether all the code that may have hold of the token can be read. A package may register its own values and the
   * classes that it decorates, and a file that is absent may register anything.
   */
  canTrace(token: Value): boolean {
    if (this.#imported.hasUnreadFile) return false;
    if (is(token, "class")) return !this.mayBeDecoratedUnseen(token);
    if (is(token, "external")) return !!token.isInstance && this.isOwnPackage(token.package);
    return typeof token === "string" || is(token, "symbol");
  }

  /** Whether a decorator on the class may do more than was seen. */
  mayBeDecoratedUnseen(owner: ClassValue): boolean {
    return (
      hasForeignDecorator(owner, this.isOwnPackage) ||
      owner.opaqueDecorators.some(({ member, parameter }) => (member ?? parameter) === undefined)
    );
  }

  get #imported(): { packages: string[]; hasUnreadFile: boolean } {
    if (this.#imports) return this.#imports;
    const { program } = this.context;
    const resolutions = program.files.flatMap(({ source }) =>
      program.hasLoaded(source) ? runTimeImports(source) : [],
    );
    const packages = new Set(resolutions.flatMap((each) => (each.kind === "external" ? each.package : [])));
    const isUnread = (each: Resolution): boolean =>
      each.kind === "source"
        ? !program.sources.file(each.file).isReadable
        : each.kind === "missing" || (each.kind === "other-file" && CODE.test(each.file));
    return (this.#imports = {
      packages: [...packages].filter(
        (name) => !this.isOwnPackage(name) && !isBuiltin(name) && !INERT_PACKAGES.has(name),
      ),
      hasUnreadFile: resolutions.some(isUnread),
    });
  }
}

function runTimeImports(file: SourceFile): Resolution[] {
  const { imports, lateImports } = file.facts;
  const kept = imports.flatMap(({ form, typeOnly, names }, index) =>
    typeOnly || (form === "import" && names.every(({ use }) => use === "none")) ? [] : file.resolve(index),
  );
  return [...kept, ...lateImports.map(({ specifier }) => file.resolveSpecifier(specifier))];
}
