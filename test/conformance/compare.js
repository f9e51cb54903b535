// The two comparisons of a conformance run. Each gives `{ app, real, problem?, details? }` per application.
import { withFolder } from "../support/files.js";
import { disagreement, evidence } from "../support/verdict.js";
import { startAll } from "./start.js";

function startProblem({ notStarted, complaints }) {
  if (notStarted) return `not started: ${notStarted}`;
  return complaints.length ? `does not compile: ${complaints.join("; ")}` : undefined;
}

function recordProblem(scenario, real) {
  // Only Spring's harness tells the kind of failure and tries other orders.
  const keys = scenario.container === "spring" ? ["outcome", "kind", "badOrders"] : ["outcome"];
  const key = keys.find((name) => scenario[name] !== undefined && scenario[name] !== real[name]);
  return key && `${key} is ${real[key]}, but ${scenario[key]} is recorded${real.observed && `: ${real.observed}`}`;
}

/** Does the real container still do what each scenario records? Always starts them anew. */
export async function compareWithRecord(scenarios, options) {
  const results = await startAll(scenarios, { ...options, reuse: false });
  return scenarios.map((app, index) => {
    const real = results[index];
    return { app, real, problem: startProblem(real) ?? recordProblem(app, real) };
  });
}

async function judge(app, real, check) {
  const expected = { ...app, ...real };
  try {
    const report = await withFolder(app.files, (cwd) => check({ cwd, paths: [app.path], cache: false }));
    const problem = disagreement(report, expected);
    return problem ? { problem, details: evidence(report, expected) } : {};
  } catch (error) {
    return { problem: `check throws: ${error.message}`, details: error.stack };
  }
}

/** Does `check` agree with the real container? Without `check`, the applications are only started. */
export async function compareWithCheck(apps, check, options) {
  const results = await startAll(apps, options);
  const comparisons = [];
  for (const [index, app] of apps.entries()) {
    const real = results[index];
    const problem = startProblem(real);
    comparisons.push({ app, real, ...(problem || !check ? { problem } : await judge(app, real, check)) });
  }
  return comparisons;
}
