import type { Program } from "../../link/program.js";
import { mapOptions, propertyEntry } from "../../link/values/choices.js";
import { is, type Entry } from "../../link/values/value.js";
import { itemsOf } from "./metadata.js";

const GUARDS = ["canActivate", "canActivateChild", "canDeactivate", "canLoad", "canMatch", "title"];

/** A route's guards and resolvers: functions, or the tokens of classes. */
export function guardsOf(program: Program, { value: route }: Entry): Entry[] {
  const resolve = propertyEntry(route, "resolve")?.value;
  const resolvers = is(resolve, "object") ? [...resolve.properties.values()] : [];
  return [...GUARDS.map((key) => propertyEntry(route, key)), ...resolvers].flatMap((list) => itemsOf(program, list));
}

/** What `loadComponent` or `loadChildren` gives. The router takes a file's default export. */
export function loaded(program: Program, route: Entry, key: string): Entry | undefined {
  const loader = propertyEntry(route.value, key);
  if (!loader || loader.value === undefined) return undefined;
  const { site } = loader;
  const value = mapOptions(program.call(loader.value, [], site), (result) =>
    is(result, "namespace") ? program.member(result, "default", site) : result,
  );
  return { value, site, assumption: route.assumption };
}
