// The third comparison of a conformance run: does an application that fails start once `--fix` has mended it?
import { readFiles, withFolder } from "../support/files.js";
import { startAll } from "./start.js";
import { optionsOf } from "../support/scenarios.js";

/** `product` is `{ check, planFixes }`. An application is called fixed if it was edited, and no error or doubt remains. */
function mendOne(app, { check, planFixes }, types) {
  return withFolder(app.files, async (cwd) => {
    const options = { ...optionsOf(app), cwd, cache: false };
    const plan = planFixes(options, types);
    plan.write();
    const { summary, findings } = await check(options);
    return {
      files: readFiles(cwd),
      diff: plan.diff(),
      isCalledFixed: plan.files > 0 && summary.errors === 0 && !plan.applied.some(({ doubt }) => doubt),
      isSettled: planFixes(options, types).files === 0,
      left: findings.filter(({ severity }) => severity !== "info"),
    };
  });
}

function problemOf({ isCalledFixed, isSettled, left }, before, after) {
  if (!isSettled) return "a second --fix changes it again";
  if (!after) return undefined;
  if (after.notStarted) return `not started after --fix: ${after.notStarted}`;
  if (after.complaints.length) return `does not compile after --fix: ${after.complaints.join("; ")}`;
  // A fault that the report still warns of was not called fixed.
  const isWarnedOf = after.outcome === "broken" && left.some(({ rule }) => rule !== "order-dependent");
  const isWorse = before.outcome === "boots" && after.outcome !== "boots";
  if (isWorse || (isCalledFixed && after.outcome !== "boots" && !isWarnedOf))
    return `called fixed, but it ${after.outcome === "fails" ? "fails" : "is broken"}: ${after.observed}`;
  return undefined;
}

/** Mends every application, and starts those that were edited. Gives `{ app, real, after?, left, problem?, details }`. */
export async function compareMended(apps, product, { types, ...options }) {
  const before = await startAll(apps, options);
  const mended = [];
  for (const app of apps) mended.push(await mendOne(app, product, types).catch((error) => ({ error })));
  const edited = apps.flatMap((app, index) => (mended[index].diff ? { ...app, files: mended[index].files } : []));
  const outcomes = await startAll(edited, options);
  return apps.map((app, index) => {
    const [real, result] = [before[index], mended[index]];
    if (result.error)
      return { app, real, problem: `--fix throws: ${result.error.message}`, details: result.error.stack };
    const after = result.diff ? outcomes.shift() : undefined;
    const problem = real.notStarted ? `not started: ${real.notStarted}` : problemOf(result, real, after);
    return { app, real, after, left: result.left, problem, details: problem && result.diff };
  });
}

export const startsAfterFix = ({ after, problem }) => !problem && after !== undefined && after.outcome !== "fails";

export function summaryOfMended(container, comparisons) {
  const failing = comparisons.filter(({ real }) => real.outcome === "fails");
  const edited = comparisons.filter(({ after }) => after).length;
  const wrong = comparisons.filter(({ problem }) => problem).length;
  const starts = `${failing.filter(startsAfterFix).length} of the ${failing.length} that fail start after --fix`;
  return `${container}: ${starts} (${comparisons.length} applications, ${edited} edited, ${wrong} wrong)`;
}
