import { join } from "node:path";
import { memoize } from "../../../base/memoize.js";
import { FILE_START, type Site } from "../../../base/site.js";
import {
  arrayOf,
  entriesAt,
  is,
  newClass,
  objectOf,
  type ClassValue,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import type { PackageModels } from "../../../packages/models.js";
import type { DirectiveFact } from "../../../packages/schema.js";
import { modelledToken } from "../../kit/index.js";
import { PARTIAL_DECLARATIONS } from "./partial-declarations.js";
import { CORE } from "../metadata.js";

/** Stands in for the directives that models describe, each with the class that the installed package would declare. */
export class ModelledDirectives {
  /** The directives that some list has brought so far. */
  readonly classes: ClassValue[] = [];
  readonly #byFact = new Map<DirectiveFact, ClassValue>();

  constructor(
    private readonly program: Program,
    private readonly models: PackageModels,
  ) {}

  /** The directives that an entry of `imports` or `exports` brings into a template's scope. */
  broughtBy(value: Value): ClassValue[] {
    if (!is(value, "external")) return [];
    const imported = value.name.replace(/\.\w+\(\)$/, "");
    return (this.models.of(value.package)?.directives ?? [])
      .filter(({ names }) => names.includes(imported))
      .map((fact) => memoize(this.#byFact, fact, () => this.#declare(value.package, fact)));
  }

  #declare(from: string, { names: [name = ""], selector, requires = [] }: DirectiveFact): ClassValue {
    const { scope } = this.program.files[0]!;
    const file = join(scope.file.source.directory, "node_modules", from);
    const site: Site = { file, line: 0, column: 0, endLine: 0, endColumn: 0 };
    const type = newClass({
      name,
      syntax: { kind: "class", supertypes: [], members: [], decorators: [], at: FILE_START },
      scope,
      site,
    });
    const declare = (kind: string, options: Record<string, Value>): Value => {
      const args = [objectOf({ type, ...options }, site)];
      return PARTIAL_DECLARATIONS[`${CORE}#ɵɵngDeclare${kind}`]!({ args, entries: [], self: undefined, site });
    };
    const deps = requires.map((token) => objectOf({ token: modelledToken(from, token) }, site));
    declare("Factory", { deps: arrayOf(entriesAt(site, deps)) });
    if (selector.startsWith("|")) declare("Pipe", { name: selector.slice(1) });
    else declare("Directive", { selector });
    this.classes.push(type);
    return type;
  }
}
