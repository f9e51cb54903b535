import type { Assumption } from "../../../base/caveat.js";
import type { Site } from "../../../base/site.js";
import type { Stage } from "../../../creation/observation.js";
import { INJECTED } from "../../../creation/replay.js";
import { intendedValue, is, native, objectOf, propertyEntry, truthOf, type Value } from "../../../interpreter/index.js";
import type { NestModule } from "../modules/modules.js";
import type { InjectionPoint } from "../providers/injection-points.js";
import type { Provider } from "../providers/providers.js";

/** One call of `ModuleRef.get`. */
export interface ModuleRefQuery {
  token: Value;
  /** The module of the `ModuleRef`. */
  module: NestModule;
  /** Whether it surely looks in that module alone, as it does by default. */
  isStrict: boolean;
}

/** A call that runs while `provider` is created. */
export interface ModuleRefCall {
  provider: Provider;
  query: ModuleRefQuery;
  site: Site;
  stage: Stage;
  assumption?: Assumption;
}

export function isModuleRef({ value }: InjectionPoint): boolean {
  return is(value, "external") && value.name === "ModuleRef";
}

/** A module's `ModuleRef`. `onGet` answers each call of `get`. */
export function moduleRefOf(
  module: NestModule,
  site: Site,
  onGet: (query: ModuleRefQuery, site: Site) => Value,
): Value {
  const get = native(({ args: [token, options], site: at }) =>
    onGet({ token: intendedValue(token), module, isStrict: isStrict(options) }, at),
  );
  return { ...objectOf({ get }, site), rest: INJECTED };
}

/** Up to version 9, options without `strict` switch it off. */
function isStrict(options: Value): boolean {
  return options === undefined || truthOf(propertyEntry(options, "strict")?.value) === true;
}
