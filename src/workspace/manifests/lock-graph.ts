import { memoize } from "../../base/memoize.js";
import { objectAt } from "../json.js";

/** By package name: the packages that any locked version of it depends on, as a peer or optionally too. */
export type LockGraph = Map<string, Set<string>>;

const GROUPS = ["dependencies", "peerDependencies", "optionalDependencies"];

function add(graph: LockGraph, name: string, groups: unknown): void {
  const names = memoize(graph, name, () => new Set<string>());
  for (const group of GROUPS) for (const each of Object.keys(objectAt(groups, group))) names.add(each);
}

/** Version 1 of the format has no `packages`, and records no peers, so its graph is empty. */
export function npmGraph(lock: unknown): LockGraph {
  const graph: LockGraph = new Map();
  for (const [path, entry] of Object.entries(objectAt(lock, "packages")))
    if (path.includes("node_modules/")) add(graph, path.split("node_modules/").at(-1)!, entry);
  return graph;
}

/** An entry is a list that begins with `name@version`, and holds one object with the dependencies. */
export function bunGraph(lock: unknown): LockGraph {
  const graph: LockGraph = new Map();
  for (const entry of Object.values(objectAt(lock, "packages"))) {
    const [resolved, ...parts] = Array.isArray(entry) ? (entry as unknown[]) : [];
    const name = typeof resolved === "string" ? /^@?[^@]+/.exec(resolved)?.[0] : undefined;
    if (name) for (const part of parts) add(graph, name, part);
  }
  return graph;
}

/** Yarn 1 records no peers, and most packages of a framework name each other as peers, so its graph is empty. */
export function yarnGraph(text: string): LockGraph {
  return /^__metadata:/m.test(text) ? graphOfEntries(text, "") : new Map<string, Set<string>>();
}

/** From version 9, an entry's peers are under `packages`, and its other dependencies under `snapshots`. */
export function pnpmGraph(text: string): LockGraph {
  const sections = text.split(/^(?=\S)/m).filter((section) => /^(?:packages|snapshots):/.test(section));
  return graphOfEntries(sections.join(""), "  ");
}

/** Reads entries such as `name@1.0.0:`, or `/name/1.0.0:` in pnpm's oldest format, whose keys have the given indent. */
function graphOfEntries(text: string, indent: string): LockGraph {
  const graph: LockGraph = new Map();
  const key = new RegExp(`^${indent}( *)(?:\\? )?['"]?/?((?:@[^/\\s]+/)?[^@/\\s'":]+)`, "gm");
  let [names, isInGroup] = [new Set<string>(), false];
  for (const [, depth = "", name = ""] of text.matchAll(key)) {
    if (depth.length === 0) names = memoize(graph, name, () => new Set<string>());
    else if (depth.length === 2) isInGroup = GROUPS.includes(name);
    else if (depth.length === 4 && isInGroup) names.add(name);
  }
  return graph;
}
