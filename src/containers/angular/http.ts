import { flattenedEntries } from "../../interpreter/values/choices.js";
import { isCompound, unknown, type Value } from "../../interpreter/values/value.js";
import type { Site } from "../../base/site.js";
import { HTTP_INTERCEPTORS } from "./framework.js";
import type { Injector } from "./injector.js";
import { replaySubscription } from "./observables.js";
import { httpClients } from "./own-objects.js";
import type { Replay } from "./creator.js";

const ARGUMENTS = [unknown("it is an HTTP request"), unknown("it is the next HTTP handler")];

/** Runs the interceptors of each request that subscribing to this observable sends. */
export function subscribe(replay: Replay, observable: Value, observer: Value, site: Site): void {
  const { context, reading } = replay;
  if (!context.holder || context.isLater || context.request || reading.program.run.isLater) return;
  for (const source of replaySubscription(reading.program, observable, observer, site)) {
    const injector = isCompound(source) ? httpClients.get(source)?.chain.find(({ http }) => http) : undefined;
    if (injector) replay.within({ ...context, injector, request: site }, () => runInterceptors(replay, injector, site));
  }
}

/** What Angular does for each request. Creating `HttpClient` does none of it. */
export function runInterceptors(replay: Replay, injector: Injector, site: Site): void {
  const { program } = replay.reading;
  for (const { value, assumption } of injector.http?.functions ?? [])
    program.run.assuming(assumption, () => program.call(value, ARGUMENTS, site));
  if (!injector.http?.readsClassInterceptors) return;
  const dependency = { value: HTTP_INTERCEPTORS, site, flags: {} };
  const found = replay.reading.find(injector, dependency);
  if (found.length > 0) replay.ask(injector, dependency, "lookup");
  for (const each of found) {
    const list = replay.create(replay.reading.register(each.injector, each.provider));
    for (const { value } of flattenedEntries({ value: list, site }))
      replay.within({ ...replay.context, injector: undefined }, () =>
        program.call(program.member(value, "intercept", site), ARGUMENTS, site, value),
      );
  }
}
