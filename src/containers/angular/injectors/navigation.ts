import { is, listedEntries, propertyEntry, type Entry, type Program } from "../../../interpreter/index.js";
import type { Bootstrap } from "../api.js";
import { apiName, itemsOf } from "../metadata.js";
import { loaded } from "./routes.js";

/** The routes that take a URL, outermost first. `unsure` if a route that cannot be read may take it. */
type Match = Entry[] | "none" | "unsure";

const PLAIN_URL = /^[\w/.~-]*$/;

/** The segments of each URL that the entry point surely navigates to. */
export function urlsNavigatedTo({ asked }: Bootstrap): string[][] {
  const routers = asked.filter(({ value }) => apiName(value) === "@angular/router#Router");
  const calls = routers.flatMap(({ uses, isOptional }) =>
    uses.filter(({ member, assumption }) => /^navigate(?:ByUrl)?$/.test(member) && !assumption && !isOptional),
  );
  return calls.flatMap(({ args = [] }) => {
    const parts = (is(args[0]?.value, "array") ? listedEntries(args[0]) : args.slice(0, 1)).map(({ value }) => value);
    const isPlain = parts.length > 0 && parts.every((part) => typeof part === "string" && PLAIN_URL.test(part));
    return isPlain ? [(parts as string[]).join("/").split("/").filter(Boolean)] : [];
  });
}

/** The routes that surely take a URL, outermost first. Empty if that is not known. */
export function matchUrl(program: Program, lists: Entry[], segments: string[]): Entry[] {
  const match = matchAmong(program, lists, segments, []);
  return Array.isArray(match) ? match : [];
}

function matchAmong(program: Program, lists: Entry[], segments: string[], parents: Entry[]): Match {
  if (lists[0] && program.limits.isOver("nesting", parents.length, lists[0].site)) return "unsure";
  for (const route of lists.flatMap((list) => itemsOf(program, list))) {
    const match = matchRoute(program, route, segments, parents);
    if (match !== "none") return match;
  }
  return "none";
}

function matchRoute(program: Program, route: Entry, segments: string[], parents: Entry[]): Match {
  const option = (key: string): Entry | undefined => propertyEntry(route.value, key);
  const path = option("path")?.value;
  if (typeof path !== "string" || !is(route.value, "object") || route.value.rest) return "unsure";
  if (option("outlet")) return "none";
  const parts = path === "**" ? segments : path.split("/").filter(Boolean);
  const fits = (part: string, index: number): boolean => part === segments[index] || part.startsWith(":");
  if (parts.length > segments.length || !parts.every(fits)) return "none";
  const [rest, chain] = [segments.slice(parts.length), [...parents, route]];
  if (rest.length > 0 && option("pathMatch")?.value === "full") return "none";
  if (route.assumption) return "unsure";
  if (option("redirectTo")) return chain;
  const children = option("children") ?? loaded(program, route, "loadChildren");
  const below = children ? matchAmong(program, [children], rest, chain) : "none";
  return below === "none" && rest.length === 0 ? chain : below;
}
