// Checks the same small applications twice: by a package's model, and by reading a release of that package.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { json, withFolder } from "../../support/files.js";
import { install } from "../install.js";
import { angularProbes } from "./angular-probes.js";
import { Declarations } from "./declarations.js";
import { nestProbes } from "./nestjs-probes.js";
import { USAGE } from "./usage.js";

/** A model that prevails over the install does not apply to the package under another name. */
const ALIAS = "compared-package";

const CONTAINERS = {
  nestjs: { probesFor: nestProbes, dependencies: { "@nestjs/common": "11.0.0", "@nestjs/core": "11.0.0" } },
  angular: { probesFor: angularProbes, dependencies: { "@angular/core": "21.0.0", "@angular/common": "21.0.0" } },
};
const TSCONFIG = json({ compilerOptions: { target: "es2022", experimentalDecorators: true } });

/** Gives the `answers` that the code settles, the `problems` of the model, and the `files` that were checked. */
export async function compareModel({ check, PackageModels }, { name, version }) {
  const models = new PackageModels(() => version);
  const model = models.of(name);
  if (!model) throw new Error(`the model of ${name} does not cover ${version}`);
  const usage = USAGE[name] ?? {};
  const installedAs = models.prevails(name) ? ALIAS : name;
  const range = installedAs === name ? version : `npm:${name}@${version}`;
  const modules = install({ [installedAs]: range, ...usage.peers?.(version) });
  const declared = new Declarations(modules, installedAs, usage.entryPoints);
  const { probesFor, dependencies } = CONTAINERS[name.includes("nest") ? "nestjs" : "angular"];
  const probes = probesFor(model, declared, usage).map((probe, i) => ({ ...probe, file: `src/probe-${i}.ts` }));
  const project = (from, wanted) => ({
    "package.json": json({ dependencies: { ...dependencies, ...usage.peers?.(version), [from]: wanted } }),
    "tsconfig.json": TSCONFIG,
    ...Object.fromEntries(probes.map(({ file, source }) => [file, `${importsFor(source, declared, from)}\n${source}`])),
  });
  const checkIn = (cwd) => check({ cwd, cache: false, entries: probes.map(({ file }) => file) });
  const files = project(installedAs, range);
  if (probes.length === 0) return { answers: [], problems: ["it exports nothing that the model names"], files };
  const byModel = await withFolder(project(name, version), checkIn);
  const byCode = await withFolder(files, (dir) => {
    symlinkSync(modules, join(dir, "node_modules"), "junction");
    return checkIn(dir);
  });
  return { ...compareReports(probes, byModel, byCode, usage), files };
}

function compareReports(probes, modelReport, codeReport, { gaps }) {
  if (!codeReport.applications.some(({ packages }) => packages?.read))
    return { answers: [], problems: [`its code was not read. ${codeReport.notices[0]?.message ?? ""}`] };
  // Where a request that must fail does not, the code was not followed to its end.
  const unfollowed = probes
    .flatMap((probe) =>
      probe.isBare ? probe.questions.filter((each) => answerOf(codeReport, probe, each) !== "fails") : [],
    )
    .map(({ token }) => token);
  const answers = probes
    .filter((probe) => (probe.controls ?? []).every((control) => answerOf(codeReport, probe, control) === "fails"))
    .flatMap((probe) =>
      probe.questions.map((question) => ({
        ...question,
        byModel: answerOf(modelReport, probe, question),
        byCode: answerOf(codeReport, probe, question),
      })),
    )
    .filter(({ token, byCode }) => ["fails", "starts"].includes(byCode) && !unfollowed.includes(token));
  // A model may know less than the code, but not of what it claims to know.
  const isWrong = ({ text, byModel, byCode, isClaimed }) =>
    byCode === "starts"
      ? byModel === "fails" || byModel === "may fail"
      : isClaimed && byModel === "starts" && !gaps?.test(text);
  const problems = answers
    .filter(isWrong)
    .map(({ text, byModel, byCode }) => `${text}: it ${byModel} by the model, and ${byCode} by the code`);
  return { answers, problems: answers.length > 0 ? problems : ["its code settles no question"] };
}

/** A question is about one class of a probe, which stands on one line. */
function answerOf({ findings, unresolved }, { file, source }, { asker, rule, named = [asker] }) {
  const involving = findings.filter(
    ({ entries, components }) => entries.includes(file) && named.some((name) => components.includes(name)),
  );
  const own = involving.filter((each) => each.rule === rule);
  if (own.length === 0 && involving.some(({ severity }) => severity === "error")) return "fails for another reason";
  if (own.length > 0) return own.some(({ assumption }) => !assumption) ? "fails" : "may fail";
  const line = source.split("\n").findIndex((text) => text.includes(`class ${asker} `)) + 2;
  return unresolved.some((each) => each.file === file && each.line === line) ? "is not resolved" : "starts";
}

/** One line, so that the lines of a probe are the same under either name of the package. */
function importsFor(source, declared, from) {
  const used = [...new Set(source.match(/(?<![\w$.])[\w$]+/g))].filter((word) => declared.has(word));
  return used.map((word) => `import { ${word} } from "${from}${declared.entryPointOf(word)}";`).join(" ");
}
