import { is, type Value } from "../../interpreter/index.js";
import {
  Builder,
  hasForeignDecorator,
  registeredTooEarly,
  RequestLog,
  UnseenProviders,
  WrittenCalls,
  type TokenTarget,
} from "../kit/index.js";
import type { Reader, ReaderContext } from "../container.js";
import { finishedOnlyPolicy } from "../../wiring/policy.js";
import { Api, isProvider } from "./api.js";
import { objectFactsOf } from "./objects.js";
import { tsyringeWording } from "./wording.js";

const REGISTERING = ["register", "registerType", "registerSingleton", "registerInstance"];
const RESOLVING = ["resolve", "resolveAll"];

const MAKES_CHILD = "createChildContainer";
const MISFILED = "tsyringe files the registration under undefined, so asking for the token later does not find it.";

export function createReader(context: ReaderContext): Reader {
  const { program } = context;
  const unseen = new UnseenProviders(context, (name) => name === "tsyringe");
  // The first thing done with a delayed object resolves it.
  const builder: Builder = new Builder(program, (use, edge) => edge.deferral && builder.addTouch(use, edge));
  const requestLog = new RequestLog(builder, unseen);
  const api = new Api(builder, requestLog, unseen);
  const methods = [...REGISTERING, ...RESOLVING, MAKES_CHILD];
  const isContainer = (value: Value): boolean => is(value, "external") && value.package === "tsyringe";
  const written = new WrittenCalls(builder, { methods, isContainer, onAnyObject: methods });
  return {
    intrinsics: api.intrinsics,
    onEscape: api.onEscape,
    hasStarted: () => requestLog.beganAtEntryPoint && (requestLog.hasRequests || api.resolver.injectables.size > 0),
    ...requestLog.reading({
      policy: finishedOnlyPolicy,
      wording: tsyringeWording,
      written: () => writtenTargets(api, builder, written),
      expected: () => framedTargets(api),
      objectFacts: (components) => objectFactsOf(program, api, components, written.placesOf(MAKES_CHILD)),
      addRemaining: () => addRemaining(api, builder),
      faultsOnLoad: (isMissed) =>
        api.resolver.earlyTokens.map((token) => registeredTooEarly(token, isMissed, MISFILED)),
    }),
  };
}

function writtenTargets(api: Api, builder: Builder, written: WrittenCalls): TokenTarget[] {
  const { resolver, lastAsked } = api;
  written.assumeRun(
    REGISTERING,
    (token) => api.registries.every((registry) => registry.own(token).length === 0),
    // Other libraries have a `register` too, whose second argument is no provider.
    (call) =>
      (call.method !== "register" || isProvider(call.args[1])) && api.methods.get(call.method)?.(api.root, call),
  );
  const built = new Map(builder.components.toReversed().map((component) => [component.class, component]));
  return written.targetsOf(RESOLVING, ({ method, args: [token] }) => {
    // Which container a call means is not known, so a token that start-up has answered is left at that.
    const component = is(token, "class") ? built.get(token) : undefined;
    return component ? [{ component }] : resolver.find(lastAsked, token, method === "resolveAll");
  });
}

/** The classes that another package decorates, as a web framework does the controllers that it resolves. */
function framedTargets({ resolver, lastAsked }: Api): TokenTarget[] {
  const framed = [...resolver.injectables].filter((owner) => hasForeignDecorator(owner, (name) => name === "tsyringe"));
  return framed.flatMap((owner) => resolver.find(lastAsked, owner) ?? []);
}

/**
 * Registrations that nothing asked for are read as the container in use sees them, so that a child's overrides hold.
 */
function addRemaining({ registries, resolver, lastAsked }: Api, builder: Builder): void {
  for (const registry of registries) {
    const view = lastAsked.chain.includes(registry) ? lastAsked : registry;
    for (const token of registry.tokens)
      if (!registry.own(token).some((each) => resolver.isMade(each))) resolver.find(view, token);
  }
  const built = new Set(builder.components.map((component) => component.class));
  for (const owner of resolver.injectables) if (!built.has(owner)) resolver.find(lastAsked, owner);
}
