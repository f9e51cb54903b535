import type { Assumption } from "../../../base/caveat.js";
import { uniqueBy } from "../../../base/collections.js";
import { INJECTED } from "../../../creation/replay.js";
import {
  alternativesOf,
  functionOf,
  is,
  lineageOf,
  native,
  objectOf,
  propertyEntry,
  unknown,
  type ClassValue,
  type Entry,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import type { InjectionPoint } from "../providers/injection-points.js";
import { caveat } from "../phrases.js";
import type { Provider } from "../providers/providers.js";

const ARGUMENT = unknown("it is an argument");

function isLoader({ value }: InjectionPoint): boolean {
  return is(value, "external") && value.name === "LazyModuleLoader";
}

/** The modules that a provider's methods pass to `LazyModuleLoader.load`. */
export function lazyModulesOf(program: Program, { component, points }: Provider): Entry[] {
  const { class: owner, site } = component;
  if (!owner || !points.some(isLoader)) return [];
  const loaded: Entry[] = [];
  const load = native(({ args: [loader], site: at }) => {
    loaded.push(...alternativesOf({ value: program.callAndAwait(loader, [], at), site: at }));
    return INJECTED;
  });
  const injected = (point: InjectionPoint): Value => (isLoader(point) ? objectOf({ load }, site) : INJECTED);
  const instance = program.emptyInstance(owner);
  const whenCalled: Assumption = caveat("lazy-module", site, { name: owner.name });
  const run = (action: () => unknown): unknown => program.inFreshContext(() => program.assuming(whenCalled, action));
  run(() => program.initialise(owner, instance, points.filter(({ via }) => via !== "field").map(injected), () => {}));
  for (const point of points)
    if (point.via === "field") instance.properties.set(point.member ?? "", { value: injected(point), site });
  for (const [name, count] of methodsOf(owner))
    run(() => program.call(program.member(instance, name, site), Array<Value>(count).fill(ARGUMENT), site, instance));
  const isModule = ({ value }: Entry): boolean => is(value, "class") || !!propertyEntry(value, "module");
  return uniqueBy(loaded.filter(isModule), ({ value }) => value).map((entry) => ({ ...entry, assumption: whenCalled }));
}

/** The name of each method of an instance, with the number of its parameters. */
function methodsOf(owner: ClassValue): [string, number][] {
  return lineageOf(owner)
    .flatMap(({ syntax }) => syntax.members.filter((member) => member.role === "method" && !member.static))
    .map((member) => [member.name, functionOf(member)?.parameters.length ?? 0]);
}
