import type { Analysis } from "../../analysis/analyse.js";
import type { Explanation } from "../../explain/explain.js";
import type { ReplayCache, CacheMove, Replay, ReplayStep } from "../../explain/replay.js";
import { shownScopeOf, type ShownScope } from "../../explain/scopes.js";
import type { Component, Injection, Via } from "../../wiring/model.js";
import { buildReport } from "../build-report.js";
import { Places } from "../places.js";
import type { Location, ReportedDoubt, ReportedFinding, ReportedUnresolved } from "../report.js";

/** What `explain --format json` prints. Later versions only add to it. */
export interface ExplainDocument {
  schemaVersion: 1;
  name: string;
  component?: Pick<Component, "kind" | "module" | "token"> & ShownScope & Location;
  container: string;
  entry?: string;
  /** The entry points of other applications that have the component. */
  otherEntries: string[];
  summary: string;
  /** The component's own injections, in the order in which the container fetches them. */
  injections: ReportedInjection[];
  replays: ReportedReplay[];
  findings: ReportedFinding[];
  /** The component's own wiring that could not be followed, and so is missing from the replay. */
  unresolved: ReportedUnresolved[];
}

export interface ReportedInjection extends Location, Pick<Injection, "token" | "via" | "member"> {
  /** The component that supplies it, if one does. */
  supplier?: Pick<Component, "name" | "module"> & Location;
  /** Who supplies it, or why nobody was found. */
  text: string;
  /** The doubts that may supply or replace it. */
  doubts?: ReportedDoubt[];
}

export interface ReportedReplay extends Pick<Replay, "kind" | "title"> {
  caches: ReplayCache[];
  steps: ReportedReplayStep[];
}

export interface ReportedReplayStep extends Pick<ReplayStep, "kind" | "depth" | "text" | "outcome">, Partial<Location> {
  from?: string;
  to?: string;
  via?: Via;
  moves?: (Omit<CacheMove, "component"> & { component: string })[];
  folded?: string[];
}

export function explainDocument(analysis: Analysis, explanation: Explanation): ExplainDocument {
  const { name, component, contexts, summary, replays, findings } = explanation;
  const [{ application, display }, ...others] = contexts;
  const report = buildReport({ ...analysis, findings });
  const places = new Places(analysis.sources.project.workspace);
  const files = component ? [component.site, ...component.injections.map(({ site }) => site)] : [];
  const ownFiles = new Set(files.map(({ file }) => display(file)));
  return {
    schemaVersion: 1,
    name,
    component: component && {
      kind: component.kind,
      ...shownScopeOf(component),
      module: component.module,
      token: component.token,
      ...places.locate(component.site),
    },
    container: application.container,
    entry: application.entry && display(application.entry),
    otherEntries: others.flatMap(({ application: { entry } }) => (entry ? [display(entry)] : [])),
    summary,
    injections: (component?.injections ?? []).map((injection) => reportedInjection(injection, places)),
    replays: replays.map((replay) => ({ ...replay, steps: replay.steps.map((step) => reportedStep(step, places)) })),
    findings: report.findings,
    unresolved: report.unresolved.filter(({ file }) => ownFiles.has(file)),
  };
}

export function reportedInjection(injection: Injection, places: Places): ReportedInjection {
  const { token, via, member, site, to, leaf, assumption, isBroken } = injection;
  const supplier = to && { name: to.name, module: to.module, ...places.locate(to.registeredAt ?? to.site) };
  const home = supplier?.module && supplier.module !== supplier.name ? ` in \`${supplier.module}\`` : "";
  const text =
    supplier && !isBroken
      ? `\`${supplier.name}\`${home} supplies it, at ${supplier.file}:${supplier.line}.`
      : leaf
        ? places.doubt(leaf.reason).text
        : "The token is undefined when it is read.";
  const doubts = places.doubts(to ? [assumption ?? to.assumption ?? []].flat() : (leaf?.doubts ?? []));
  return { token, via, member, ...places.locate(site), supplier, text, doubts };
}

function reportedStep(step: ReplayStep, places: Places): ReportedReplayStep {
  const { kind, depth, text, actor, target, injection, site, outcome, moves, folded } = step;
  const nameOf = (party: ReplayStep["actor"]): string | undefined =>
    typeof party === "string" ? places.path(party) : party?.name;
  return {
    kind,
    depth,
    text,
    from: nameOf(actor),
    to: nameOf(target),
    via: injection?.via,
    ...(site && places.locate(site)),
    outcome,
    moves: moves?.map((move) => ({ ...move, component: move.component.name })),
    folded: folded?.map((each) => each.name),
  };
}
