import type { SharedFinding } from "../analysis/analyse.js";
import { nearest } from "../base/nearest.js";
import type { Edge } from "../wiring/model.js";
import { CycleFinder, CYCLES_LISTED } from "../graph/cycles.js";

import type { SourceFile } from "../interpreter/files/source-file.js";
import { partsOf } from "../rules/finding-fields.js";
import { RULE_NAMES } from "../rules/finding.js";
import { siteIn, type Site } from "../base/site.js";
import { onCycles, onHopelessCycles } from "./fatal-tangles.js";
import { focusOn } from "./focus.js";
import type { Reminder } from "./reminder.js";

/** One rule of one comment. A comment that names no rule gives one suppression without `rule`. */
interface Suppression {
  rule?: string;
  site: Site;
  lines: [first: number, last: number];
  isUsed: boolean;
}

/** The `di-cycles-ignore` comments of one run. */
export class Suppressions {
  readonly #byFile = new Map<string, Suppression[]>();

  constructor(files: SourceFile[]) {
    for (const { path, facts } of files) {
      const found = facts.suppressions?.flatMap(({ rules, at, lines }) =>
        (rules.length > 0 ? rules : [undefined]).map((rule) => ({
          rule,
          site: siteIn(path, at),
          lines,
          isUsed: false,
        })),
      );
      if (found) this.#byFile.set(path, found);
    }
  }

  /** The finding without its suppressed cycles. One comment hides the cycles through its injection, and no others. */
  apply(finding: SharedFinding): SharedFinding | undefined {
    if (this.#byFile.size === 0) return finding;
    const isCovered = ({ site }: { site: Site }): boolean => this.#use(finding.rule, site);
    const { cycles, edges } = finding.evidence;

    if (cycles.length === 0) return placesOf(finding).filter(isCovered).length > 0 ? undefined : finding;
    const covered = new Set([...edges, ...cycles.flat()].filter(isCovered));
    if (covered.size > 0) return without(finding, covered);
    return isCovered(finding) ? undefined : finding;
  }

  /** Call it once every finding has been through `apply`. */
  reminders(isChecked: (file: string) => boolean): Reminder[] {
    return [...this.#byFile]
      .filter(([file]) => isChecked(file))
      .flatMap(([, suppressions]) => suppressions.filter(({ isUsed }) => !isUsed).map(reminderOf));
  }

  #use(rule: string, { file, line }: Site): boolean {
    const matching = (this.#byFile.get(file) ?? []).filter(
      (each) => each.rule === rule && each.lines[0] <= line && line <= each.lines[1],
    );
    for (const each of matching) each.isUsed = true;
    return matching.length > 0;
  }
}

/** Where a comment may stand for a finding that is about a ring of files or one component, and has no cycle of its own. */
function placesOf(finding: SharedFinding): { site: Site }[] {
  const { path, evidence, contexts } = finding;
  const { application, tangles } = contexts[0];
  const ring = new Set(evidence.read?.cycle.map(({ from }) => from));
  const isOwn = ({ from, to }: Edge): boolean => evidence.components.includes(from) || evidence.components.includes(to);
  const partners = evidence.read
    ? application.components
        .flatMap(({ injections }) => injections)
        .filter(({ site, to }) => to && ring.has(site.file) && ring.has(to.site.file))
    : evidence.edges.length === 0 && !evidence.missing
      ? tangles.flatMap(({ edges }) => edges.filter(isOwn))
      : [];
  return [finding, ...path, ...evidence.edges, ...partners];
}

function without(finding: SharedFinding, covered: Set<Edge>): SharedFinding | undefined {
  const { evidence, rule } = finding;
  const { graph } = finding.contexts[0];
  const edges = onCycles(
    evidence.edges.filter((edge) => !covered.has(edge)),
    finding,
  );
  const covering = (some: Edge[]): Edge[][] => new CycleFinder(some, graph).covering(some);
  let cycles = evidence.cycles.filter((cycle) => !cycle.some((edge) => covered.has(edge)));
  if (rule === "resolvable-cycle") cycles = covering(edges);
  // The rule lists one cycle for each failure, and other cycles may fail as well.
  if (rule === "fatal-cycle" && cycles.length === 0) cycles = covering(onHopelessCycles(edges, finding));
  // Where the list was cut short, hiding all of it says nothing of the rest.
  if (cycles.length === 0 && evidence.cycles.length >= CYCLES_LISTED) cycles = covering(edges);
  if (cycles.length === 0) return undefined;
  const focused = focusOn(finding, cycles, "unsuppressed");
  return { ...focused, parts: partsOf(edges), evidence: { ...focused.evidence, edges } };
}

function reminderOf({ rule, site }: Suppression): Reminder {
  if (RULE_NAMES.some((name) => name === rule))
    return { kind: "unused-suppression", site, message: `No \`${rule}\` is reported here, so this comment can go` };
  const meant = rule && nearest(rule, RULE_NAMES);
  const fault = rule ? `Unknown rule \`${rule}\`` : "It names no rule";
  const hint = meant ? `Did you mean \`${meant}\`?` : "Write `di-cycles-ignore <rule> -- reason`.";
  return { kind: "invalid-suppression", site, message: `${fault}, so it suppresses nothing. ${hint}` };
}
