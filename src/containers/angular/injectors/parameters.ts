import { identityOf } from "../../../interpreter/index.js";
import type { UninjectedParameter } from "../../../wiring/wrong-objects.js";
import { uninjectedByList } from "../../kit/index.js";
import { APP_INITIALIZER } from "../framework.js";
import { meaningsOf } from "../metadata.js";
import type { Records } from "./records.js";

/** A factory or a class gets its `deps` by position, and Angular checks neither their number nor their types. */
export function findUninjected({ program, registrations }: Records): UninjectedParameter[] {
  return registrations.flatMap(({ component, injector, provider: { token, recipe, listedAt: site } }) => {
    if ((recipe.kind !== "factory" && recipe.kind !== "class") || !recipe.deps || !site) return [];
    const list = recipe.deps.map((dependency) => {
      const target = component.injections.find((injection) => injection.site === dependency.site)?.to;
      return { ...dependency, token: meaningsOf(program, dependency)[0]?.value, class: target?.class };
    });
    const factory = recipe.kind === "class" ? recipe.owner : recipe.factory;
    const callsResult = injector.kind === "root" && identityOf(token) === identityOf(APP_INITIALIZER);
    return uninjectedByList(program, { component, factory, site, key: "deps", list, callsResult });
  });
}
