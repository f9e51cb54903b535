import { memoize } from "../../../base/memoize.js";
import { intendedValue, is, type Entry } from "../../../interpreter/index.js";
import type { MissingProvider } from "../../../wiring/model.js";
import type { NestModule } from "../modules/modules.js";
import type { Scan } from "../scan.js";
import { visibleModules } from "../modules/visibility.js";
import { ModuleCatalogue } from "./catalogue.js";
import { siteOfLists } from "./list-edits.js";
import { Listings } from "./listings.js";

/** Why a provider is missing, and what to do about that. */
export type Diagnosis = Pick<MissingProvider, "cause" | "repair" | "suggestion">;

/** The modules of one application, as the search for a cause sees them. */
export class ModuleMap {
  readonly #globals: NestModule[];
  readonly #visible = new Map<NestModule, NestModule[]>();
  #catalogue?: ModuleCatalogue;
  #listings?: Listings;
  #editable?: NestModule[];

  constructor(
    readonly scan: Scan,
    readonly modules: NestModule[],
    readonly root: NestModule,
  ) {
    this.#globals = modules.filter(({ isGlobal }) => isGlobal);
  }

  /** It is read only once a provider is known to be missing. */
  get catalogue(): ModuleCatalogue {
    return (this.#catalogue ??= new ModuleCatalogue(this.scan));
  }

  get listings(): Listings {
    return (this.#listings ??= new Listings(this.modules));
  }

  /** The user's modules that are surely imported, and whose lists an edit can reach. */
  get editableModules(): NestModule[] {
    return (this.#editable ??= this.modules.filter((each) => !each.call && !each.node.assumption && siteOfLists(each)));
  }

  visibleFrom(module: NestModule): NestModule[] {
    return memoize(this.#visible, module, () => visibleModules(module, this.#globals));
  }

  /** The module that exports a token to `module`, if there is one. */
  exporterFor(module: NestModule, key: string): NestModule | undefined {
    return this.visibleFrom(module).find((each) => each !== module && each.exports.has(key) && each.providers.has(key));
  }

  /** Whether a module has a provider for what a point asks for. A package's token is taken to have one. */
  sees(module: NestModule, point: Entry): boolean {
    const token = intendedValue((this.scan.forwarded(point) ?? point).value);
    const key = this.scan.keyOf(token);
    return is(token, "external") || module.providers.has(key) || !!this.exporterFor(module, key);
  }
}
