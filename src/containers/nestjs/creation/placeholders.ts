import { isEdge, type Component, type Edge } from "../../../wiring/model.js";
import { caveat } from "../phrases.js";

/** Marks the injections that get something useless in place of a marked provider. */
export function markUselessPlaceholders(
  components: Component[],
  marked: ReadonlySet<Component>,
  version: number,
): void {
  const isOfMarked = ({ from, to }: Edge): boolean => marked.has(to) && from !== to;
  for (const edge of components.flatMap(({ injections }) => injections.filter(isEdge).filter(isOfMarked))) {
    const { to } = edge;
    if (to.kind === "factory") {
      edge.earlyHarm = caveat("null-for-factory");
    } else if (version <= 10 && to.scope === "singleton" && to.scopedBy) {
      edge.earlyHarm = caveat("unconstructed-placeholder", undefined, { version: String(version) });
    }
  }
}
