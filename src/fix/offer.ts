import type { Analysis, SharedFinding } from "../analysis/analyse.js";
import type { CheckOptions } from "../analysis/options.js";
import type { Edge } from "../containers/model.js";
import type { Sources } from "../link/files/sources.js";
import type { NoFix } from "../rules/fix.js";
import { cheapestCut, cutsOf } from "../rules/way-out.js";
import { describeFailure, describeFix } from "./describe.js";
import { searchCure } from "./search.js";
import { originalOf, surveyOf } from "./survey.js";
import { Workbench } from "./workbench.js";

/** A simulation takes time in step with the project's size, so a plain check may load this many files over all of them. */
const FILE_LOADS = 20_000;
const FEWEST_SIMULATIONS = 4;
const MOST_SIMULATIONS = 400;
const MOST_PER_ERROR = 60;

/** Gives each error among those `shown` its fix, proved with no other fix made, or the reason why it has none. */
export function offerFixes(
  sources: Sources,
  analyses: Analysis[],
  shown: SharedFinding[],
  options: CheckOptions,
  mostSimulations = MOST_SIMULATIONS,
): SharedFinding[] {
  const survey = surveyOf(sources, analyses);
  const workbench = new Workbench(survey, options);
  const display = (path: string): string => survey.sources.project.workspace.display(path);
  const affordable = Math.floor(FILE_LOADS / survey.files.length);
  const budget = Math.min(mostSimulations, Math.max(FEWEST_SIMULATIONS, affordable));
  let errorsLeft = shown.filter(({ severity }) => severity === "error").length;
  return shown.map((finding): SharedFinding => {
    const target = finding.severity === "error" ? originalOf(finding, survey) : undefined;
    if (!target || target.severity === "info") return finding;
    const left = budget - workbench.simulations;
    // Most errors take one simulation, so a hard one must leave that to each of those after it.
    const share = Math.max(Math.min(left, 2), left - --errorsLeft);
    const outcome = searchCure(workbench, target, Math.min(MOST_PER_ERROR, share));
    if (outcome.kind === "cured") return { ...finding, fix: describeFix(outcome.trial, display) };
    const unfixed = { ...finding, noFix: describeFailure(outcome) };
    return outcome.kind === "no-safe-edit"
      ? withCheapestCut(unfixed, budget - workbench.simulations < left, display)
      : unfixed;
  });
}

/** Says what to extract. Where edits were tried in vain that replaces the advice, which is most likely to make one of them. */
function withCheapestCut(
  finding: SharedFinding & { noFix: NoFix },
  wasTried: boolean,
  display: (path: string) => string,
): SharedFinding {
  const { evidence, subjects, noFix, advice } = finding;
  // An injection with an undefined token is on no simulated cycle, though it may close one.
  const [closing] = evidence.edges;
  const cycle = evidence.cycles[0] ?? (closing && cycleClosedBy(closing));
  if (!cycle) return finding;
  const { edge, usage } = cutsOf(cycle)[0]!;
  const cut = {
    from: edge.from.name,
    to: edge.to.name,
    uses: usage?.members ?? [],
    ...edge.site,
    file: display(edge.site.file),
  };
  const extraction = cheapestCut(cycle, subjects[0].application.wording);
  if ((wasTried && finding.rule !== "early-use") || advice?.text === extraction.text)
    return { ...finding, noFix: { ...noFix, cut }, advice: extraction };
  const text = `${noFix.text} The cheapest injection to cut is that of ${cut.to} into ${cut.from}. ${extraction.text}.`;
  return { ...finding, noFix: { ...noFix, text, cut } };
}

function cycleClosedBy(closing: Edge): Edge[] | undefined {
  const arrivals = new Map([[closing.to, closing]]);
  for (const component of arrivals.keys()) {
    if (component !== closing.from) {
      for (const edge of component.injections.filter((each): each is Edge => !!each.to && each.via !== "import"))
        if (!arrivals.has(edge.to)) arrivals.set(edge.to, edge);
      continue;
    }
    const cycle = [arrivals.get(component)!];
    while (cycle.at(-1) !== closing) cycle.push(arrivals.get(cycle.at(-1)!.from)!);
    return cycle.reverse();
  }
  return undefined;
}
