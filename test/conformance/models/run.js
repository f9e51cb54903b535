// npm run conformance -- --models: see docs/conformance.md.
import { execSync } from "node:child_process";
import { join } from "node:path";
import semver from "semver";
import { writeFiles } from "../../support/files.js";
import { loadProduct } from "../product.js";
import { compareModel } from "./compare.js";
import { NEVER_READ, USAGE } from "./usage.js";

const describesWiring = ({ name, modules, services }) => !NEVER_READ.test(name) && !!(modules ?? services);

/** The first and last release in a model's range, and whether the registry has a later one. */
function releasesOf({ name, versions: { from = 0, to } = {} }) {
  const listed = JSON.parse(execSync(`npm view ${name} versions --json`, { encoding: "utf8" }));
  const all = semver.sort([listed].flat().filter((version) => !semver.prerelease(version)));
  const range = `>=${USAGE[name]?.oldest ?? from} ${to === undefined ? "" : `<=${to}`}`;
  const covered = all.filter((version) => semver.satisfies(version, range));
  if (covered.length === 0) throw new Error(`${name} has no release in ${range}`);
  if (covered.at(-1) !== all.at(-1)) console.log(`${name}: the model ends before ${all.at(-1)}`);
  return [...new Set([covered[0], covered.at(-1)])].map((version) => ({ name, version }));
}

function select(models, selector) {
  const [, name, version] = /^(.+?)(?:@(.+))?$/.exec(selector);
  const model = models.find((each) => each.name === name);
  if (!model) throw new Error(`no built-in model describes the wiring of ${name}`);
  return version ? [{ name, version }] : releasesOf(model);
}

const notCompared = ({ message }) => ({ answers: [], problems: [message], files: {} });

export async function runModels(selectors, { keep, verbose }) {
  const product = await loadProduct();
  const models = product.BUILT_IN_MODELS.filter(describesWiring);
  const counts = { releases: 0, agreeing: 0, answers: 0 };
  for (const selector of selectors.length ? selectors : models.map(({ name }) => name)) {
    for (const release of select(models, selector)) {
      const label = `${release.name}@${release.version}`;
      const { answers, problems, files } = await compareModel(product, release).catch(notCompared);
      for (const problem of problems) console.log(`${label}: ${problem}`);
      if (verbose) for (const { text, byCode } of answers) console.log(`${label}: ${text}: ${byCode}`);
      if (keep && problems.length > 0) writeFiles(join(keep, label), files);
      counts.releases++;
      counts.agreeing += Number(problems.length === 0);
      counts.answers += answers.length;
    }
  }
  console.log(
    `${counts.agreeing} of ${counts.releases} releases agree with their model, on ${counts.answers} questions`,
  );
  process.exitCode = counts.agreeing < counts.releases ? 1 : 0;
}
