import type { SharedFinding } from "../../analysis/analyse.js";
import { uniqueBy } from "../../base/collections.js";
import type { Edge } from "../../wiring/model.js";
import { partName } from "../../rules/finding-fields.js";
import type { Severity } from "../../rules/finding.js";
import { compareText, type Site } from "../../base/site.js";

/** One accepted finding. Paths are absolute here, and relative to the baseline in its file. */
export interface BaselineEntry {
  rule: string;
  /** The severity that the rule gave, whatever the config makes of it. */
  severity: Severity;
  container: string;
  /** The entry points of the applications that have it. Only a run that checks them can call the entry stale. */
  entries: string[];
  parts: Part[];
  /** For an undefined token, the files that import each other. */
  imports?: string[];
}

/** An entry with its place in a baseline file. */
export interface StoredEntry extends BaselineEntry {
  site: Site;
}

/** An injection, as `Orders -> Billing`, or a name. The file only tells things of one name apart. */
export interface Part {
  name: string;
  file: string;
}

/** Marks the injections that make a cycle fatal, so that a further such injection in an accepted tangle is new. */
const IN_CONSTRUCTOR = " (constructor)";

export function entryOf(finding: SharedFinding): BaselineEntry {
  const { rule, severity, contexts, evidence } = finding;
  const ring = evidence.read?.cycle.map(({ from }) => from) ?? [];
  return {
    rule,
    severity,
    container: contexts[0].application.container,
    entries: [...new Set(contexts.flatMap(({ application }) => application.entry ?? []))].sort(compareText),
    parts: uniqueBy(partsIn(finding), partKey).sort((a, b) => compareText(partKey(a), partKey(b))),
    imports: ring.length > 0 ? [...new Set(ring)].sort(compareText) : undefined,
  };
}

/** The entry for the injections of a fatal tangle that its fatal findings do not list. */
export function entryOfRest(finding: SharedFinding, fatal: SharedFinding[]): BaselineEntry {
  const listed = new Set(
    fatal.flatMap(({ evidence }) => evidence.edges).map((edge) => partKey(partOf(finding.rule, edge))),
  );
  const entry = entryOf(finding);
  return { ...entry, parts: entry.parts.filter((part) => !listed.has(partKey(part))) };
}

function partsIn({ rule, parts, site, evidence, test }: SharedFinding): Part[] {
  const names = new Set(parts);
  const edges = evidence.edges.filter((edge) => names.has(partName(edge)));
  if (edges.length === 0 || test) return parts.map((name) => ({ name, file: site.file }));
  return edges.map((edge) => partOf(rule, edge));
}

export function partOf(rule: string, edge: Edge): Part {
  const mark = rule === "fatal-cycle" && edge.stage === "construct" ? IN_CONSTRUCTOR : "";
  return { name: partName(edge) + mark, file: edge.site.file };
}

export function unmarked(name: string): string {
  return name.endsWith(IN_CONSTRUCTOR) ? name.slice(0, -IN_CONSTRUCTOR.length) : name;
}

/** The components, modules and tokens that an entry names. */
export function namesIn({ parts }: BaselineEntry): string[] {
  return [...new Set(parts.flatMap(({ name }) => unmarked(name).split(" -> ")))];
}

export function partKey({ name, file }: Part): string {
  return `${name}\0${file}`;
}
