import type { Site } from "../../../base/site.js";
import { flattenedEntries, is, unknown, type Value } from "../../../interpreter/index.js";
import type { Creator } from "../injectors/creator.js";
import { HTTP_INTERCEPTORS } from "../framework.js";
import type { Injector } from "../injectors/injector.js";
import { replaySubscription } from "./observables.js";
import { injectorOfHttpClient } from "../injectors/own-objects.js";

const ARGUMENTS = [unknown("it is an HTTP request"), unknown("it is the next HTTP handler")];

/** Runs the interceptors of each request that subscribing to this observable sends. */
export function subscribe(creator: Creator, observable: Value, observer: Value, site: Site): void {
  const { context, records } = creator;
  if (!creator.replay.holder || context.isAfterCreation || context.request || records.program.control.isAfterAwait)
    return;
  for (const source of replaySubscription(records.program, observable, observer, site)) {
    const injector = clientsIn(source)[0]?.chain.find(({ http }) => http);
    if (injector)
      creator.within({ ...context, injector, request: { site } }, () => runInterceptors(creator, injector, site));
  }
}

/** Runs the interceptors, as Angular does for each request. Creating `HttpClient` runs none. */
export function runInterceptors(creator: Creator, injector: Injector, site: Site): void {
  const { program } = creator.records;
  const { context } = creator;
  const inInterceptor = (interceptor: string | undefined): typeof context => ({
    ...context,
    request: context.request && { ...context.request, interceptor },
  });
  for (const { value, assumption } of injector.http?.functions ?? [])
    creator.within(inInterceptor(functionName(value)), () =>
      program.assuming(assumption, () => program.call(value, ARGUMENTS, site)),
    );
  if (!injector.http?.readsClassInterceptors) return;
  const dependency = { value: HTTP_INTERCEPTORS, site, flags: {} };
  const found = creator.records.find(injector, dependency);
  if (found.length > 0) creator.ask(injector, dependency, "lookup");
  for (const each of found) {
    const list = creator.create(creator.records.register(each.injector, each.provider));
    const { recipe } = each.provider;
    const members = recipe.kind === "multi" ? recipe.members : [];
    for (const { value, site: listedAt } of flattenedEntries({ value: list, site })) {
      const made = members.find((member) => member.site === listedAt)?.recipe;
      creator.within(
        { ...inInterceptor(made?.kind === "class" ? made.owner.name : undefined), injector: undefined },
        () => program.call(program.member(value, "intercept", site), ARGUMENTS, site, value),
      );
    }
  }
}

/** An object of a package's class that was constructed with an `HttpClient`, as a translation loader is, sends through it. */
function clientsIn(source: Value): Injector[] {
  const parts = is(source, "external") && source.isInstance ? (source.args ?? []).map(({ value }) => value) : [];
  return [source, ...parts].flatMap((each) => injectorOfHttpClient(each) ?? []);
}

/** An arrow function is known by the constant that holds it. */
function functionName(value: Value): string | undefined {
  if (!is(value, "function")) return undefined;
  return value.syntax.name ?? [...value.scope.file.scope.variables].find(([, each]) => each.value === value)?.[0];
}
