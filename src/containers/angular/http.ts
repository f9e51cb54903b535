import { flattenedEntries, optionsOf } from "../../link/values/choices.js";
import { is, unknown, type Entry, type OutsideValue, type Value } from "../../link/values/value.js";
import type { Site } from "../../workspace/site.js";
import { HTTP_INTERCEPTORS } from "./framework.js";
import type { Injector } from "./injector.js";
import { httpClients } from "./own-objects.js";
import type { Replay } from "./replay.js";

/** The RxJS functions that subscribe at once to each source that they are given. */
const COMBINES = /^(?:forkJoin|combineLatest|merge|zip|race|from)\(\)$/;

const ARGUMENTS = [unknown("it is an HTTP request"), unknown("it is the next HTTP handler")];

/** Runs the interceptors of each request that subscribing to this observable sends. */
export function subscribe(replay: Replay, observable: Value, site: Site): void {
  const { context, reading } = replay;
  if (!context.holder || context.isLater || context.request || reading.program.run.isLater) return;
  for (const asked of clientsBehind(replay, observable, site)) {
    const injector = asked.chain.find(({ http }) => http);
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

function clientsBehind(replay: Replay, observable: Value, site: Site): Set<Injector> {
  const clients = new Set<Injector>();
  const sources = new Set(optionsOf(observable));
  for (const source of sources) {
    if (!is(source, "outside")) continue;
    const client = httpClients.get(source);
    if (client) clients.add(client);
    for (const inner of sourcesOf(replay, source, site).flatMap(optionsOf)) sources.add(inner);
  }
  return clients;
}

function sourcesOf({ reading }: Replay, { package: from, name, parent, args = [] }: OutsideValue, site: Site): Value[] {
  if (from === "rxjs" && name === "defer()") return [reading.program.call(args[0]?.value, [], site)];
  if (from === "rxjs" && COMBINES.test(name)) return args.flatMap(partsOf).map(({ value }) => value);
  const isPutOff = args.some(({ value }) => is(value, "outside") && value.name === "subscribeOn()");
  return isPutOff ? [] : [parent];
}

function partsOf(given: Entry): Entry[] {
  return is(given.value, "object") ? [...given.value.properties.values()] : flattenedEntries(given);
}
