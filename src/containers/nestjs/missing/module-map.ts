import { groupBy } from "../../../base/collections.js";
import { memoize } from "../../../base/memoize.js";
import { intendedValue, is, type Entry, type Value } from "../../../interpreter/index.js";
import { reachesAnyToken, type Doubt } from "../../../wiring/doubt.js";
import { isNameable, packageDeclaring } from "../../kit/index.js";
import type { NestModule } from "../modules/modules.js";
import { visibleModules } from "../modules/visibility.js";
import type { Scan } from "../scan.js";
import { ModuleCatalogue } from "./catalogue.js";
import { ModuleDoubts } from "./doubts.js";
import { siteOfLists } from "./list-edits.js";
import { Listings } from "./listings.js";
import { doubtsAboutIdentity, isPackageClass } from "./token-doubts.js";
import { lookalikeFor } from "./unlisted-provider.js";
import { customProvidersIn, injectableClass, type Unlisted } from "./unlisted.js";

/** The modules of one application, the root first, as the search for a missing provider sees them. */
export class ModuleMap {
  readonly root: NestModule;
  readonly doubts: ModuleDoubts;
  readonly #globals: NestModule[];
  readonly #visible = new Map<NestModule, NestModule[]>();
  #catalogue?: ModuleCatalogue;
  #listings?: Listings;
  #editable?: NestModule[];
  #customProviders?: Map<string, Unlisted[]>;

  constructor(
    readonly scan: Scan,
    readonly modules: NestModule[],
  ) {
    this.root = modules[0]!;
    this.doubts = new ModuleDoubts(this);
    this.#globals = modules.filter(({ isGlobal }) => isGlobal);
  }

  /** The catalogue is read only once a provider is known to be missing. */
  get catalogue(): ModuleCatalogue {
    return (this.#catalogue ??= ModuleCatalogue.of(this.scan));
  }

  get listings(): Listings {
    return (this.#listings ??= new Listings(this.modules));
  }

  /** The user's modules that are surely imported, and whose lists an edit can reach. */
  get editableModules(): NestModule[] {
    return (this.#editable ??= this.modules.filter((each) => !each.call && !each.node.assumption && siteOfLists(each)));
  }

  /** Every doubt that may give a module the token. */
  doubtsFor(module: NestModule, token: Value): Doubt[] {
    return [...doubtsAboutIdentity(this, token), ...this.doubts.inSight(module, token), ...this.doubts.outOfSight];
  }

  /** Whether the usual source of a token is known, and is absent from a module's sight. With `isUnread`, the caller knows of further code that was not read. */
  lacksUsualSource(module: NestModule, token: Value, isUnread = false): boolean {
    const { scan, listings } = this;
    if (listings.withKey(scan.keyOf(token)).length > 0 || scan.modulesProviding(token).length > 0) return true;
    // The modules of an installed package were read, so a token of that package would have been seen.
    if (packageDeclaring(token) !== undefined || scan.program.installed.actual(token) !== token) return true;
    // A package's class that no modelled module provides is the user's to list. A token that a package's function makes
    // comes with that package's module.
    if (is(token, "external"))
      return !!token.args || (!!scan.packages.of(token.package) && isPackageClass(scan, token));
    // The user's own code that was not read is as likely a home for the user's token as any.
    if (isUnread || this.doubts.inSight(module, token).some(reachesAnyToken)) return false;
    return !isNameable(token) || !!this.unlistedFor(token) || !!lookalikeFor(this, module, token);
  }

  /** The one class or custom provider that is written for a token, and that an edit could list. */
  unlistedFor(token: Value): Unlisted | undefined {
    const { scan } = this;
    this.#customProviders ??= groupBy(customProvidersIn(scan), (each) => scan.keyOf(intendedValue(each.token.value)));
    const [custom, another] = this.#customProviders.get(scan.keyOf(token)) ?? [];
    return another ? undefined : (custom ?? injectableClass(this.scan, token));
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
