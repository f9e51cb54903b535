import { is } from "../../link/values/value.js";
import { earlyUsesOf } from "../components.js";
import type { Reader, ReaderContext } from "../container.js";
import type { Edge } from "../model.js";
import { Demand } from "../on-demand.js";
import { assumingItRuns, beganAtEntryPoint, WrittenCalls } from "../on-demand-files.js";
import { hasForeignDecorator, type Target } from "../on-demand-points.js";
import { Replay, type Use } from "../on-demand-replay.js";
import { Api } from "./api.js";
import { faultsOnLoad } from "./injection-points.js";
import { typediPolicy } from "./policy.js";
import { typediWording } from "./wording.js";

export function createReader({ program }: ReaderContext): Reader {
  const replay: Replay = new Replay(program, (use, edge) => noteUse(replay, use, edge));
  const demand = new Demand(replay);
  const api = new Api(replay, demand);
  const written = new WrittenCalls(program, ["get", "getMany", "set"]);
  return {
    intrinsics: api.intrinsics,
    hasStarted: () =>
      beganAtEntryPoint(program) && (demand.hasRequests || api.global.services.some(({ type }) => type)),
    ...demand.reading({
      policy: typediPolicy(api.copies),
      wording: typediWording,
      expected: () => expectedTargets(api, replay, written),
      addRemaining: () => addRemaining(api),
      faultsOnLoad: () => program.classes.flatMap(faultsOnLoad),
    }),
  };
}

/** A constructor may be handed a service whose properties are not all set yet. */
function noteUse(replay: Replay, use: Use, edge: Edge): void {
  const { member, args, site, assumption, isCertain, phase, isWrite, isDereferenced } = use;
  if (isWrite || phase.holder !== edge.from) return;
  const [found] = replay.muted(() =>
    earlyUsesOf(replay.program, edge.to, [{ member, args, site, assumption, isCertain }], phase.during),
  );
  const own = found?.needs.find(({ name }) => name === member);
  if (own) own.throws ||= isCertain && !!isDereferenced;
  if (found) (edge.earlyUses ??= []).push(found);
}

function expectedTargets({ global, containers, methods }: Api, replay: Replay, written: WrittenCalls): Target[] {
  const unseen = replay.muted(() =>
    written.of(
      ["set"],
      ({ value }) => !is(value, "object") && containers.every((each) => each.own(value).length === 0),
    ),
  );
  for (const { args: entries, site } of unseen) {
    const call = { entries, args: entries.map(({ value }) => value), self: undefined, site };
    replay.program.run.assuming(assumingItRuns(site), () => methods.get("set")?.(global, call));
  }
  const framed = global.services.filter(({ type }) => type && hasForeignDecorator(type, (name) => name === "typedi"));
  const asked = replay.muted(() => written.of(["get", "getMany"]));
  return [
    ...asked.flatMap(({ method, args: [id] }) => global.find(id?.value, method === "getMany") ?? []),
    ...framed.flatMap(({ id }) => global.find(id, false) ?? []),
  ];
}

function addRemaining({ global, containers }: Api): void {
  for (const service of global.services) {
    const isOverridden = containers.some((each) => each !== global && each.own(service.id).length > 0);
    if (!isOverridden && !containers.some((each) => each.hasBuilt(service)))
      global.find(service.id, !!service.isMultiple);
  }
}
