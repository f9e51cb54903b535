import type { Party, Scene, SceneStep } from "../page-data.js";

export interface PlaybackState {
  /** The components being created or the files being loaded, outermost first. */
  stack: Party[];
  /** The components in each cache, by the cache's key. */
  caches: Map<string, Party[]>;
}

/** How things stand once the given steps have happened. */
export function momentAfter({ caches: all }: Scene, steps: SceneStep[]): PlaybackState {
  const caches = new Map(all.map(({ key }): [string, Party[]] => [key, []]));
  const stack: Party[] = [];
  for (const { kind, depth, begins, moves = [] } of steps) {
    stack.splice(kind === "finish" ? depth - 1 : depth);
    if (begins) stack.push(begins);
    for (const move of moves) {
      const others = caches.get(move.cache)?.filter(({ id }) => id !== move.id) ?? [];
      caches.set(move.cache, move.action === "enters" ? [...others, move] : others);
    }
  }
  return { stack, caches };
}

/** The positions of the edges that the steps follow, and the ids of the nodes that they meet. */
export function partsReached({ edges }: Scene, steps: SceneStep[]): Set<number | string | undefined> {
  return new Set(steps.flatMap(({ actor, edge = -1 }) => [actor, edge, edges[edge]?.from, edges[edge]?.to]));
}
