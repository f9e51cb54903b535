import type { SharedFinding } from "../analysis/analyse.js";
import { nearest } from "../base/nearest.js";
import type { Edge } from "../containers/model.js";
import { CycleFinder } from "../graph/cycles.js";
import { findTangles } from "../graph/tangles.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import { partsOf } from "../rules/finding-fields.js";
import { RULE_NAMES } from "../rules/finding.js";
import { siteIn, type Site } from "../base/site.js";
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

  /** What the comments leave of a finding. One comment hides the cycles through its injection, and no others. */
  apply(finding: SharedFinding): SharedFinding | undefined {
    if (this.#byFile.size === 0) return finding;
    const isCovered = ({ site }: { site: Site }): boolean => this.#use(finding.rule, site);
    const { cycles, edges } = finding.evidence;
    const onCycles = [...edges, ...cycles.flat()];
    if (cycles.length === 0) return placesOf(finding).filter(isCovered).length > 0 ? undefined : finding;
    const covered = new Set(onCycles.filter(isCovered));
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
    : evidence.edges.length === 0
      ? tangles.flatMap(({ edges }) => edges.filter(isOwn))
      : [];
  return [finding, ...path, ...evidence.edges, ...partners];
}

function without(finding: SharedFinding, covered: Set<Edge>): SharedFinding | undefined {
  const { evidence, rule } = finding;
  const { graph } = finding.contexts[0];
  const stillOnCycles = (edges: Edge[]): Edge[] => {
    const kept = new Set(edges);
    return findTangles(evidence.components, (edge) => kept.has(edge), graph).flatMap((tangle) => tangle.edges);
  };
  const edges = stillOnCycles(evidence.edges.filter((edge) => !covered.has(edge)));
  let cycles = evidence.cycles.filter((cycle) => !cycle.some((edge) => covered.has(edge)));
  if (rule === "resolvable-cycle") cycles = new CycleFinder(edges, graph).covering(edges);
  if (rule === "fatal-cycle" && cycles.length === 0) {
    // The rule lists one cycle for each failure. Any other cycle whose components all wait to be constructed fails as well.
    const waiting = stillOnCycles(edges.filter(({ stage }) => stage === "construct"));
    cycles = new CycleFinder(waiting, graph).covering(waiting);
  }
  if (cycles.length === 0) return undefined;
  const focused = focusOn(finding, cycles, "no comment suppresses this cycle");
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
