import { isDeepStrictEqual } from "node:util";
import { inStage } from "../base/debug.js";
import { InputError } from "../base/input-error.js";
import { reportProgress } from "../base/progress.js";
import { siteIn } from "../base/site.js";
import { containers } from "../containers/list.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { Sources } from "../interpreter/files/sources.js";
import type { Application, RuleContext } from "../rules/context.js";
import { occurrenceKey } from "../rules/fault.js";
import { compareFindings, SEVERITIES, type Finding } from "../rules/finding.js";
import { needlessDeferral } from "../rules/needless-deferral.js";
import type { Unresolved } from "../wiring/model.js";
import type { Workspace } from "../workspace/workspace.js";
import { basisFinder, type Basis } from "./basis.js";
import { readContainers } from "./containers-in-use.js";
import { ImportMap } from "./import-map.js";
import { KeptEntries, type StoredEntries } from "./kept/kept-entries.js";
import { bearsOnWiring } from "./relevance.js";
import type { CheckOptions } from "./scope/options.js";
import { resolveScope, type CheckScope } from "./scope/scope.js";
import { collectUnresolved } from "./unresolved.js";
import { describeBuild } from "./variants/builds.js";
import { judge } from "./variants/judge.js";
import type { Reading } from "./variants/variant.js";
import { whyEmpty } from "./why-empty.js";
import { judgeSpecs, type SpecCounts } from "./specs/judge-specs.js";

/** A finding with the applications that have it. It was made from the first of them. */
export interface SharedFinding extends Finding {
  contexts: [RuleContext, ...RuleContext[]];
}

export interface JudgedContext extends RuleContext {
  basis: Basis;
  /** The interpreter's steps for the application's entry point. Not kept for a spec. */
  steps?: number;
}

export interface Analysis {
  sources: Sources;
  scope: CheckScope;
  /** The files in scope, and all that they import from the repository. */
  files: SourceFile[];
  contexts: JudgedContext[];
  /** Errors first, then by place. */
  findings: SharedFinding[];
  unresolved: Unresolved[];
  /** Set if the specs were checked. Their containers are among the `contexts` of their findings alone. */
  specs?: { counts: SpecCounts; unresolved: Unresolved[] };
  kept: KeptEntries;
}

export interface AnalysisSettings {
  /** Whether to seek needless deferrals. */
  hints?: boolean;
  /** Analyses of the same project with the same options, since which only the text of source files has changed. */
  earlier?: Analysis[];
  /** The entry points of such an analysis by an earlier process, as far as their files are unchanged. */
  stored?: StoredEntries;
}

/** Runs the pipeline from files to findings. It throws `InputError` if there is nothing that can be checked. */
export function analyse(sources: Sources, options: CheckOptions, settings: AnalysisSettings = {}): Analysis {
  try {
    return runPipeline(sources, options, settings);
  } finally {
    reportProgress({ activity: "done" });
  }
}

function runPipeline(
  sources: Sources,
  options: CheckOptions,
  { hints = true, earlier = [], stored }: AnalysisSettings,
): Analysis {
  const { workspace } = sources.project;
  const scope = inStage("find the files", () => resolveScope(sources.project, options));
  const files = inStage(`read ${scope.files.length} files and their imports`, () => sources.withImports(scope.files));
  const imports = new ImportMap(sources, files);
  const last = earlier.find((each) => isDeepStrictEqual(each.scope.files, scope.files));
  const kept = new KeptEntries(sources, last?.kept, stored);
  const containersInUse = readContainers(sources, scope, imports, kept);
  const { readings } = containersInUse;
  const applications = readings.flatMap((reading) => reading.applications);
  noticeIdleEntries(workspace, scope, applications);
  const tools = { display: (path: string) => workspace.display(path), limits: workspace.limits };
  const basisOf = basisFinder(applications, sources, scope, imports);
  const verdicts = new Map<JudgedContext, Finding[]>();
  for (const reading of readings) {
    const build = describeBuild(reading);
    for (const { context, findings } of inStage(`judge ${nameOf(reading)}, as built with ${build}`, () =>
      judge(reading, tools),
    ))
      verdicts.set(
        { ...context, ...tools, basis: basisOf(context.application, build), steps: reading.steps },
        findings,
      );
  }
  kept.finish();
  const contexts = [...verdicts.keys()];
  const needless = hints
    ? inStage("seek needless deferrals", () => needlessDeferral(contexts, sources, removableDeferrals(sources, scope)))
    : undefined;
  const findings = mergeFindings(contexts, (context) => [...verdicts.get(context)!, ...(needless?.get(context) ?? [])]);
  const unresolved = collectUnresolved(applications, files, bearsOnWiring(sources, [{ scope, files, contexts }]));
  const ofApplications = { sources, scope, files, contexts, findings, unresolved, kept };
  const analysis = (options.tests ?? scope.config.tests) ? withSpecs(ofApplications) : ofApplications;
  if (isEmpty(analysis) && !options.allowEmpty) throw new InputError(whyEmpty(workspace, scope, containersInUse));
  return analysis;
}

export function isEmpty({ findings, contexts, specs }: Analysis): boolean {
  const hasSpecs = !!specs && specs.counts.judged + specs.counts.notFollowed > 0;
  return findings.length === 0 && !hasSpecs && contexts.every(({ application }) => application.components.length === 0);
}

/** The analysis with the verdicts on its specs. */
function withSpecs(analysis: Analysis): Analysis {
  const { sources, scope } = analysis;
  const { workspace } = sources.project;
  const tools = { display: (path: string) => workspace.display(path), limits: workspace.limits };
  const { counts, files, verdicts, unresolved } = judgeSpecs(sources, scope, tools, analysis);
  const byContext = new Map<JudgedContext, Finding[]>(
    verdicts.map(({ context, findings, build }) => [
      { ...context, basis: { hasEntryPoints: true, importedAs: [], build, gaps: [] } },
      findings,
    ]),
  );
  const ofSpecs = mergeFindings([...byContext.keys()], (context) => byContext.get(context)!);
  return {
    ...analysis,
    files: [...new Set([...analysis.files, ...files])],
    findings: [...analysis.findings, ...ofSpecs].sort(compareFindings),
    specs: { counts, unresolved },
  };
}

function nameOf({ loader, applications: [first] }: Reading): string {
  return first?.entry ?? `the ${loader.container.name} code that no entry point starts`;
}

/**
 * Notes each named entry point that starts nothing, which would otherwise drop out unseen. If no entry point starts
 * anything, a caution is given instead.
 */
function noticeIdleEntries(workspace: Workspace, { entries = [] }: CheckScope, applications: Application[]): void {
  const started = new Set(applications.flatMap(({ entry, components }) => (components.length > 0 && entry) || []));
  // A container with no start-up call has no entry points, and any of the files may be meant for it.
  const hasNoStart = ({ container }: Application): boolean =>
    containers.some(({ name, starters }) => name === container && starters.length === 0);
  if (started.size === 0 || applications.some(hasNoStart)) return;
  for (const path of entries.filter((each) => !started.has(each)))
    workspace.notice(siteIn(path), "this entry point was not seen to start a container, so nothing is checked for it");
}

/** A finding that several applications share is kept once, in its most severe form. */
function mergeFindings(contexts: JudgedContext[], findingsOf: (context: JudgedContext) => Finding[]): SharedFinding[] {
  const rank = ({ severity }: Finding): number => SEVERITIES.indexOf(severity);
  const merged = new Map<string, SharedFinding>();
  // The largest application is the likeliest to be the one that users know, and not some script's.
  const size = ({ application: { entry, components } }: RuleContext): number => (entry ? components.length : 0);
  for (const context of contexts.toSorted((a, b) => size(b) - size(a))) {
    for (const finding of findingsOf(context)) {
      const key = occurrenceKey(finding);
      const known = merged.get(key);
      if (known && rank(known) === rank(finding)) known.contexts.push(context);
      else if (!known || rank(finding) < rank(known)) merged.set(key, { ...finding, contexts: [context] });
    }
  }
  return [...merged.values()].sort(compareFindings);
}

function removableDeferrals(
  { project }: Sources,
  { config, configDirectory: directory }: CheckScope,
): (container: string) => string[] {
  return (name) =>
    containers.find((each) => each.name === name)?.fixes({ project, directory, options: config[name] }).removable ?? [];
}
