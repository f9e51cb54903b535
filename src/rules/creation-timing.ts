import type { Component, Edge, Request } from "../wiring/model.js";
import type { RuleContext } from "./context.js";

/** When a request that rests on no guess first makes the container create a component. Undefined if none does. */
export function whenSurelyCreated(
  { graph, application }: RuleContext,
  component: Component,
): Request["when"] | undefined {
  const isSure = ({ from, assumption, deferral }: Edge): boolean => !assumption && !deferral && !from.assumption;
  const needing = graph.leadingTo([component], isSure);
  const requests = application.requests.filter((request) => !request.assumption && needing.has(request.component));
  // Whatever request scope has spread to waits for a request, although start-up asks for it.
  if (requests.some(({ when, component: asked }) => when === "start" && !asked.scopedBy)) return "start";
  return requests.length > 0 ? "first-use" : undefined;
}
