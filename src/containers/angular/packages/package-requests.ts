import type { Site } from "../../../base/site.js";
import { native, propertyEntry, truthOf, unknown, type Entry, type Value } from "../../../interpreter/index.js";
import type { Creator } from "../injectors/creator.js";
import { subscribe } from "../http/http.js";
import type { Injector } from "../injectors/injector.js";
import { objectWith } from "../injectors/own-objects.js";
import type { PackageRecipe, ServiceRequest } from "./package-services.js";

const ARGUMENT = unknown("it comes from a package");

/** Makes the calls that a package's service makes while it is created, and gives an object whose methods make the rest. */
export function packageService(creator: Creator, injector: Injector, recipe: PackageRecipe, site: Site): Value {
  const { program } = creator.records;
  const methods: Record<string, Value> = {};
  for (const request of recipe.requests.filter((each) => applies(each, recipe.options))) {
    const asked = { value: request.token, site, flags: {} };
    const target = creator.ask(
      injector,
      { ...asked, site: creator.records.find(injector, asked)[0]?.provider.site ?? site },
      "factory",
    );
    const send = (at: Site): Value => {
      const result = program.call(program.member(target, request.method, at), [ARGUMENT], at, target);
      subscribe(creator, result, undefined, at);
      return ARGUMENT;
    };
    if (!request.during) send(site);
    for (const name of request.during ?? []) methods[name] = native((call) => send(call.site));
  }
  return objectWith(methods, site);
}

function applies({ ifOption, unlessOption = [] }: ServiceRequest, options: Entry[]): boolean {
  const isGiven = (key: string): boolean =>
    options.some(({ value }) => truthOf(propertyEntry(value, key)?.value) !== false);
  return (!ifOption || ifOption.some(isGiven)) && !unlessOption.some(isGiven);
}
