import { is } from "../../link/values/value.js";
import type { Reader, ReaderContext } from "../container.js";
import { Demand } from "../on-demand.js";
import { assumingItRuns, beganAtEntryPoint, WrittenCalls } from "../on-demand-files.js";
import { hasForeignDecorator, registeredTooEarly, type Target } from "../on-demand-points.js";
import { Replay } from "../on-demand-replay.js";
import { Api } from "./api.js";
import { tsyringePolicy } from "./policy.js";
import { tsyringeWording } from "./wording.js";

const UNMISTAKABLE = ["registerSingleton", "registerInstance"];
const REGISTERING = ["register", "registerType", ...UNMISTAKABLE];
const RESOLVING = ["resolve", "resolveAll"];

const MISFILED = "tsyringe files the registration under undefined, so asking for the token later does not find it.";

export function createReader({ program }: ReaderContext): Reader {
  // The first thing done with a delayed object resolves it.
  const replay: Replay = new Replay(program, (use, edge) => edge.deferral && replay.addTouch(use, edge));
  const demand = new Demand(replay);
  const api = new Api(replay, demand);
  const written = new WrittenCalls(program, [...REGISTERING, ...RESOLVING], UNMISTAKABLE);
  return {
    intrinsics: api.intrinsics,
    hasStarted: () => beganAtEntryPoint(program) && (demand.hasRequests || api.resolver.injectables.size > 0),
    ...demand.reading({
      policy: tsyringePolicy,
      wording: tsyringeWording,
      expected: () => expectedTargets(api, replay, written),
      addRemaining: () => addRemaining(api, replay),
      faultsOnLoad: (isMissed) =>
        api.resolver.earlyTokens.map((token) => registeredTooEarly(token, isMissed, MISFILED)),
    }),
  };
}

function expectedTargets(api: Api, replay: Replay, written: WrittenCalls): Target[] {
  const { resolver, lastAsked } = api;
  const unseen = replay.muted(() =>
    written.of(REGISTERING, ({ value }) => api.registries.every((registry) => registry.own(value).length === 0)),
  );
  for (const { method, args: entries, site } of unseen) {
    const call = { entries, args: entries.map(({ value }) => value), self: undefined, site };
    replay.program.run.assuming(assumingItRuns(site), () => api.methods.get(method)?.(api.root, call));
  }
  const asked = replay.muted(() => written.of(RESOLVING));
  const framed = [...resolver.injectables].filter((owner) => hasForeignDecorator(owner, (name) => name === "tsyringe"));
  const built = new Set(replay.components.map((component) => component.class));
  return [
    ...asked.flatMap(({ method, args: [token] }) =>
      // Which container a call means is not known, so one that start-up has answered is left at that.
      is(token?.value, "class") && built.has(token.value)
        ? replay.components
            .filter((each) => each.class === token.value)
            .slice(0, 1)
            .map((component) => ({ component }))
        : (resolver.find(lastAsked, token?.value, method === "resolveAll") ?? []),
    ),
    ...framed.flatMap((owner) => resolver.find(lastAsked, owner) ?? []),
  ];
}

/** What nobody asked for is read as the container in use sees it, so that what a child overrides stays overridden. */
function addRemaining({ registries, resolver, lastAsked }: Api, replay: Replay): void {
  for (const registry of registries) {
    const view = lastAsked.chain.includes(registry) ? lastAsked : registry;
    for (const token of registry.tokens)
      if (!registry.own(token).some((each) => resolver.isMade(each))) resolver.find(view, token);
  }
  const built = new Set(replay.components.map((component) => component.class));
  for (const owner of resolver.injectables) if (!built.has(owner)) resolver.find(lastAsked, owner);
}
