import { is } from "../../../interpreter/index.js";
import type { UninjectedParameter } from "../../../wiring/wrong-objects.js";
import { uninjectedByList } from "../../kit/index.js";
import { meaningsOf } from "../metadata.js";
import type { Records } from "./records.js";

/** A factory gets its `deps` by position, and Angular checks neither their number nor their types. */
export function findUninjected({ program, registrations }: Records): UninjectedParameter[] {
  return registrations.flatMap(({ component, provider: { recipe, listedAt: site } }) => {
    if (recipe.kind !== "factory" || !is(recipe.factory, "function") || !site) return [];
    const list = recipe.deps.map((dependency) => {
      const token = meaningsOf(program, dependency)[0]?.value;
      const target = component.injections.find((injection) => injection.site === dependency.site)?.to;
      return { ...dependency, token, class: target?.class };
    });
    return uninjectedByList(program, { component, factory: recipe.factory, site, key: "deps", list });
  });
}
