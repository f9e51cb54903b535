import type { Site } from "../../base/site.js";
import { flattenedEntries } from "../../interpreter/values/choices.js";
import { isCompound, unknown, type Value } from "../../interpreter/values/value.js";
import type { Creator } from "./creator.js";
import { HTTP_INTERCEPTORS } from "./framework.js";
import type { Injector } from "./injector.js";
import { replaySubscription } from "./observables.js";
import { httpClients } from "./own-objects.js";

const ARGUMENTS = [unknown("it is an HTTP request"), unknown("it is the next HTTP handler")];

/** Runs the interceptors of each request that subscribing to this observable sends. */
export function subscribe(creator: Creator, observable: Value, observer: Value, site: Site): void {
  const { context, records } = creator;
  if (!creator.replay.holder || context.isAfterCreation || context.request || records.program.control.isAfterAwait)
    return;
  for (const source of replaySubscription(records.program, observable, observer, site)) {
    const injector = isCompound(source) ? httpClients.get(source)?.chain.find(({ http }) => http) : undefined;
    if (injector)
      creator.within({ ...context, injector, request: site }, () => runInterceptors(creator, injector, site));
  }
}

/** What Angular does for each request. Creating `HttpClient` does none of it. */
export function runInterceptors(creator: Creator, injector: Injector, site: Site): void {
  const { program } = creator.records;
  for (const { value, assumption } of injector.http?.functions ?? [])
    program.assuming(assumption, () => program.call(value, ARGUMENTS, site));
  if (!injector.http?.readsClassInterceptors) return;
  const dependency = { value: HTTP_INTERCEPTORS, site, flags: {} };
  const found = creator.records.find(injector, dependency);
  if (found.length > 0) creator.ask(injector, dependency, "lookup");
  for (const each of found) {
    const list = creator.create(creator.records.register(each.injector, each.provider));
    for (const { value } of flattenedEntries({ value: list, site }))
      creator.within({ ...creator.context, injector: undefined }, () =>
        program.call(program.member(value, "intercept", site), ARGUMENTS, site, value),
      );
  }
}
