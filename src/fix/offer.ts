import type { Analysis, SharedFinding } from "../analysis/analyse.js";
import type { CheckOptions } from "../analysis/scope/options.js";
import { LIMITS } from "../base/limits.js";
import { stepsOf } from "../edit/change.js";
import type { Sources } from "../interpreter/files/sources.js";
import { isError } from "../rules/finding.js";
import type { FailedSearch } from "../rules/fix.js";
import { cutsOf } from "../rules/suggestion.js";
import { cycleClosedBy } from "./cycle-candidates.js";
import { droppableFirst } from "./candidates.js";
import { describeFix } from "./describe.js";
import { combineAnalyses, originalOf, sizeOf, type ProjectAnalysis } from "./project-analysis.js";
import { FixSandbox, type FixAttempt } from "./sandbox.js";
import { searchFix, type SearchOutcome } from "./search.js";
import { FixVerifier, targetKey } from "./verifier.js";

/** However many files the project has, a check may run this many simulations. */
const FEWEST_SIMULATIONS = 4;

/** Gives each error among those `shown` its fix, proved with no other fix made, or the reason why it has none. */
export function offerFixes(
  sources: Sources,
  analyses: Analysis[],
  shown: SharedFinding[],
  options: CheckOptions,
  mostSimulations: number = LIMITS.fixSimulations.most,
): SharedFinding[] {
  // Only the author knows what a stub should answer, so a provider that a spec lacks has no fix.
  const errors = shown.filter((finding) => isError(finding) && !(finding.test && finding.evidence.missing));
  if (errors.length === 0) return shown;
  const analysis = combineAnalyses(sources, analyses);
  const sandbox = new FixSandbox(analysis, options);
  const display = (path: string): string => analysis.sources.project.workspace.display(path);
  const affordable = Math.floor(LIMITS.fixWork.most / sizeOf(analysis));
  const budget = Math.min(mostSimulations, Math.max(FEWEST_SIMULATIONS, affordable), withinSteps(analyses));
  const pending = new Map<SharedFinding, SharedFinding>();
  for (const finding of droppableFirst(errors, sandbox)) {
    const target = originalOf(finding, analysis);
    if (target && target.severity !== "info") pending.set(finding, target);
  }
  const offered = new Map<SharedFinding, SharedFinding>();

  /** `cure` is another error's fix that removes this error too. A longer one stands only if the search finds no other. */
  const offer = (finding: SharedFinding, target: SharedFinding, cure?: FixAttempt): FixAttempt | undefined => {
    pending.delete(finding);
    const [left, { answers }] = [budget - sandbox.simulations, sandbox];
    // Most errors take one simulation, so a hard error must leave one for each error after it.
    const share = Math.max(Math.min(left, 2), left - pending.size);
    const { edges, tokens = [] } = target.evidence;
    const searched: SearchOutcome =
      cure && stepsOf(cure.changes).length === 1
        ? { attempt: cure }
        : Math.max(edges.length, tokens.length) > LIMITS.fixParts.most
          ? { failure: { reason: "out-of-budget", simulations: 0 } }
          : searchFix(sandbox, target, Math.min(LIMITS.fixSimulationsPerError.most, share));
    const outcome = cure && "failure" in searched ? { attempt: cure } : searched;
    if ("attempt" in outcome) {
      offered.set(finding, { ...finding, fix: describeFix(outcome.attempt, display) });
      return outcome.attempt;
    }
    const unfixed = { ...finding, noFix: outcome.failure };
    const wasTried = sandbox.answers > answers;
    offered.set(
      finding,
      outcome.failure.reason === "out-of-budget"
        ? unfixed
        : withCheapestCut(unfixed, isAdviceUseless(finding, sandbox, wasTried), display),
    );
    return undefined;
  };
  for (const [finding, target] of pending) {
    const cure = offer(finding, target);
    // These come next, while the sandbox still holds the attempts that their searches will ask for.
    if (cure) for (const other of curedBy(cure, pending, analysis)) offer(...other, cure);
  }
  return shown.map((finding) => offered.get(finding) ?? finding);
}

/** How many simulations a project can afford whose code is costly to follow, whatever its size. At least one. */
function withinSteps(analyses: Analysis[]): number {
  const costliest = Math.max(1, ...analyses.flatMap(({ contexts }) => contexts.map(({ steps = 0 }) => steps)));
  return Math.max(1, Math.floor(LIMITS.fixSteps.most / costliest));
}

function curedBy(
  { analysis: after }: FixAttempt,
  errors: Map<SharedFinding, SharedFinding>,
  before: ProjectAnalysis,
): [SharedFinding, SharedFinding][] {
  const left = new Set(after.findings.map(targetKey));
  return [...errors].filter(
    ([, target]) => !left.has(targetKey(target)) && new FixVerifier(before, [target]).accepts(after),
  );
}

/** Whether the rule's advice is to make an edit that was tried in vain, or to add a decorator that the project lacks. */
function isAdviceUseless({ rule, site, contexts }: SharedFinding, sandbox: FixSandbox, wasTried: boolean): boolean {
  // The advice for `early-use` is to move code, which no edit tries.
  if (rule === "early-use") return false;
  return wasTried || sandbox.editPointAt(site, contexts[0].application.container)?.container.packages.length === 0;
}

/** Names the injection that is cheapest to remove. With `replacesAdvice`, removing it becomes the advice. */
function withCheapestCut(
  finding: SharedFinding & { noFix: FailedSearch },
  replacesAdvice: boolean,
  display: (path: string) => string,
): SharedFinding {
  const { evidence, contexts, noFix } = finding;
  // An injection with an undefined token is on no simulated cycle, though it may close one.
  const [closing] = evidence.edges;
  const cycle = evidence.cycles[0] ?? (closing && cycleClosedBy(closing, contexts[0]));
  if (!cycle) return finding;
  const cheapest = cutsOf(cycle)[0]!;
  const { from, to, site } = cheapest.edge;
  const cut = { from: from.name, to: to.name, uses: cheapest.usage?.members ?? [], ...site, file: display(site.file) };
  const suggestion = replacesAdvice ? ({ kind: "remove", cut: cheapest, site } as const) : finding.suggestion;
  return { ...finding, noFix: { ...noFix, cut }, suggestion };
}
