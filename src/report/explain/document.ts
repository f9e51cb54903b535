import type { Analysis } from "../../analysis/analyse.js";
import type { Component, Via } from "../../wiring/model.js";
import type { Explanation } from "../../explain/explain.js";
import type { Cache, CacheMove, Replay, ReplayStep } from "../../explain/replay.js";
import type { RuleContext } from "../../rules/context.js";
import type { Site } from "../../base/site.js";
import { buildReport } from "../build-report.js";
import type { Location, ReportedFinding } from "../report.js";

/** What `explain --format json` prints. Later versions only add to it. */
export interface ExplainDocument {
  schemaVersion: 1;
  name: string;
  component?: Pick<Component, "kind" | "scope" | "module" | "token"> & Location;
  container: string;
  entry?: string;
  /** The entry points of other applications that have the component. */
  otherEntries: string[];
  summary: string;
  replays: ReportedReplay[];
  findings: ReportedFinding[];
  /** The component's own wiring that could not be followed, and so is missing from the replay. */
  unresolved: (Location & { reason: string })[];
}

export interface ReportedReplay extends Pick<Replay, "kind" | "title"> {
  caches: Cache[];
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
  const files = component ? [component.site, ...component.injections.map(({ site }) => site)] : [];
  const ownFiles = new Set(files.map(({ file }) => display(file)));
  return {
    schemaVersion: 1,
    name,
    component: component && {
      kind: component.kind,
      scope: component.scope,
      module: component.module,
      token: component.token,
      ...locate(component.site, display),
    },
    container: application.container,
    entry: application.entry && display(application.entry),
    otherEntries: others.flatMap(({ application: { entry } }) => (entry ? [display(entry)] : [])),
    summary,
    replays: replays.map((replay) => ({ ...replay, steps: replay.steps.map((step) => reportedStep(step, display)) })),
    findings: report.findings,
    unresolved: report.unresolved.filter(({ file }) => ownFiles.has(file)),
  };
}

function locate(site: Site, display: RuleContext["display"]): Location {
  return { ...site, file: display(site.file) };
}

function reportedStep(step: ReplayStep, display: RuleContext["display"]): ReportedReplayStep {
  const { kind, depth, text, actor, target, injection, site, outcome, moves, folded } = step;
  const nameOf = (party: ReplayStep["actor"]): string | undefined =>
    typeof party === "string" ? display(party) : party?.name;
  return {
    kind,
    depth,
    text,
    from: nameOf(actor),
    to: nameOf(target),
    via: injection?.via,
    ...(site && locate(site, display)),
    outcome,
    moves: moves?.map((move) => ({ ...move, component: move.component.name })),
    folded: folded?.map((each) => each.name),
  };
}
