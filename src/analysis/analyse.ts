import { InputError } from "../base/input-error.js";
import { containers } from "../containers/list.js";
import type { Unresolved } from "../containers/model.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { Sources } from "../interpreter/files/sources.js";
import type { Subject } from "../rules/context.js";
import { applyRules, simulateApplication } from "../rules/apply-rules.js";
import { SEVERITIES, type Finding } from "../rules/finding.js";
import { needlessDeferral } from "../rules/needless-deferral.js";
import { reportProgress } from "../base/progress.js";
import { compareSites, compareText, siteKey } from "../base/site.js";
import { readContainers } from "./containers-in-use.js";
import { ImportMap } from "./import-map.js";
import type { CheckOptions } from "./options.js";
import { resolveScope, type Scope } from "./scope.js";
import { collectUnresolved } from "./unresolved.js";
import { whyEmpty } from "./why-empty.js";

/** A finding with the applications that have it. It was made from the first of them. */
export interface SharedFinding extends Finding {
  subjects: [Subject, ...Subject[]];
}

export interface Analysis {
  sources: Sources;
  scope: Scope;
  /** The files in scope, and all that they import from the repository. */
  files: SourceFile[];
  subjects: Subject[];
  /** Errors first, then by place. */
  findings: SharedFinding[];
  unresolved: Unresolved[];
}

/** Runs the pipeline from files to findings. It throws `InputError` if there is nothing that can be checked. */
export function analyse(sources: Sources, options: CheckOptions, { hints = true } = {}): Analysis {
  try {
    return runPipeline(sources, options, hints);
  } finally {
    reportProgress({ activity: "done" });
  }
}

function runPipeline(sources: Sources, options: CheckOptions, hints: boolean): Analysis {
  const { workspace } = sources.project;
  const scope = resolveScope(sources.project, options);
  const files = sources.withImports(scope.files);
  const imports = new ImportMap(sources, files);
  const reading = readContainers(sources, scope, imports);
  const { applications } = reading;
  const subjects = applications.map((application) =>
    simulateApplication(application, (path) => workspace.display(path)),
  );
  const findings = mergeFindings(
    subjects,
    hints ? needlessDeferral(subjects, sources, removableDeferrals(sources, scope)) : undefined,
  );
  const isEmpty = findings.length === 0 && applications.every(({ components }) => components.length === 0);
  if (isEmpty && !options.allowEmpty) throw new InputError(whyEmpty(sources.project.workspace, scope, reading));
  return { sources, scope, files, subjects, findings, unresolved: collectUnresolved(applications, files) };
}

/** A finding that several applications share is kept once, as the one in which it is most severe has it. */
function mergeFindings(subjects: Subject[], hints?: Map<Subject, Finding[]>): SharedFinding[] {
  const rank = ({ severity }: Finding): number => SEVERITIES.indexOf(severity);
  const merged = new Map<string, SharedFinding>();
  // The largest application is the likeliest to be the one that users know, and not some script's.
  const size = ({ application: { entry, components } }: Subject): number => (entry ? components.length : 0);
  for (const subject of subjects.toSorted((a, b) => size(b) - size(a))) {
    for (const finding of [...applyRules(subject), ...(hints?.get(subject) ?? [])]) {
      const places = finding.evidence.edges.length > 0 && !finding.evidence.read ? finding.evidence.edges : [finding];
      const key = [
        finding.rule,
        ...finding.parts,
        ...new Set(places.map(({ site }) => siteKey(site)).sort(compareText)),
      ].join("\0");
      const known = merged.get(key);
      if (known && rank(known) === rank(finding)) known.subjects.push(subject);
      else if (!known || rank(finding) < rank(known)) merged.set(key, { ...finding, subjects: [subject] });
    }
  }
  return [...merged.values()].sort(
    (a, b) => rank(a) - rank(b) || compareSites(a.site, b.site) || compareText(a.message, b.message),
  );
}

function removableDeferrals(
  { project }: Sources,
  { config, configDirectory: directory }: Scope,
): (container: string) => string[] {
  return (name) =>
    containers.find((each) => each.name === name)?.deferralSyntax?.({ project, directory, options: config[name] })
      .removable ?? [];
}
