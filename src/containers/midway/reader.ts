import { dirname } from "node:path";
import type { Assumption } from "../../base/caveat.js";
import type { Reader, ReaderContext } from "../container.js";
import type { Edge, Wiring } from "../../wiring/model.js";
import { Builder, RequestLog, UnseenProviders, type TokenTarget } from "../kit/index.js";
import { isAskedByFramework, isMidwayCore } from "./annotations.js";
import { Api } from "./api.js";
import { MidwayBootstrap } from "./bootstrap.js";
import type { Context } from "./definitions.js";
import { noteUseOfLazy, noteUseOfProxy } from "./early-uses.js";
import { versionGuess, versionOf } from "./options.js";
import { version3Policy, version4Policy } from "./policy.js";
import { refusedScopes } from "./refused-scopes.js";
import { midwayWording } from "./wording.js";

export function createReader(context: ReaderContext): Reader {
  const { program } = context;
  const version = versionOf(context);
  const builder: Builder = new Builder(program, (use, edge) =>
    version < 4 ? noteUseOfProxy(use, edge) : noteUseOfLazy(builder, use, edge),
  );
  const unseen = new UnseenProviders(context, isMidwayCore);
  const requestLog = new RequestLog(builder, unseen);
  const api = new Api(builder, requestLog, version, unseen);
  const bootstrap = new MidwayBootstrap(builder, api);
  // Which route is called first is not known, so one request container stands for them all.
  const request: Context = { requestScoped: new Map(), prototypes: new Map() };
  const expected = (): TokenTarget[] =>
    api.definitions.classes.filter(isAskedByFramework).flatMap((owner) => api.definitions.find(request, owner) ?? []);
  const { readStarted, readRest } = requestLog.reading({
    policy: version < 4 ? version3Policy() : version4Policy,
    wording: midwayWording(version),
    expected,
    objectFacts: (components) => ({ shortLived: refusedScopes(components) }),
    addRemaining: () => api.definitions.addRemaining(request),
    dependsOnOrder: (edge) => dependsOnOrder(edge, version),
  });
  return {
    intrinsics: api.intrinsics,
    hasStarted: () => api.hasOwnContainer || !!bootstrap.site,
    scannedFolder: () => (bootstrap.site && !api.hasOwnContainer ? dirname(bootstrap.site.file) : undefined),
    readStarted: () => {
      if (!api.hasOwnContainer) bootstrap.run();
      return readStarted().map((wiring) => assumingVersion(wiring, versionGuess(context)));
    },
    readRest: (started) => {
      bootstrap.bindAll();
      return readRest(started);
    },
  };
}

/**
 * If the version is a guess, so is the effect of version 3's proxies on a cycle of properties. A look-up's cycle fails
 * in either version.
 */
function assumingVersion(wiring: Wiring, guess: Assumption | undefined): Wiring {
  const injections = guess ? wiring.components.flatMap((component) => component.injections) : [];
  for (const injection of injections) {
    if (injection.to?.scope === "prototype") injection.assumption ??= guess;
    for (const use of injection.earlyUses ?? []) use.assumption ??= guess;
  }
  return wiring;
}

function dependsOnOrder({ deferral, from, to }: Edge, version: number): boolean {
  return version < 4 ? from.scope === "prototype" && to.scope !== "prototype" : !!deferral;
}
