// Small projects for the tests of `--fix`, and the steps that those tests share.
import { check } from "../../src/index.js";
import { ProjectAnalyzer } from "../../src/analyzer/analyzer.js";
import { readFiles } from "../support/files.js";
import { layOut } from "../support/lay-out.js";
import { application } from "../support/scenarios.js";

const fileOf = (name) => `src/${name.toLowerCase()}.ts`;
const importOf = (name) => `import { ${name} } from "./${name.toLowerCase()}.js";\n`;

/** A file for each class, given as its body. It imports the other classes, and the names of `api`, that it mentions. */
function classFiles(bodies, decorator, api, from) {
  const entries = Object.entries(bodies).map(([name, body]) => {
    const mentioned = (names) => names.filter((each) => each !== name && new RegExp(`\\b${each}\\b`).test(body));
    const head = `import { ${[...mentioned(api), decorator].join(", ")} } from "${from}";\n`;
    const imports = mentioned(Object.keys(bodies)).map(importOf).join("");
    return [fileOf(name), `${head}${imports}\n@${decorator}()\nexport class ${name} {\n  ${body}\n}\n`];
  });
  return Object.fromEntries(entries);
}

export function nestApp(bodies, { files, ...settings } = {}) {
  const names = Object.keys(bodies);
  const own = {
    ...classFiles(bodies, "Injectable", ["forwardRef", "Inject"], "@nestjs/common"),
    "src/app.module.ts": `import { Module } from "@nestjs/common";\n${names.map(importOf).join("")}
@Module({ providers: [${names.join(", ")}] })\nexport class AppModule {}\n`,
    "src/main.ts": `import { NestFactory } from "@nestjs/core";\nimport { AppModule } from "./app.module.js";
void NestFactory.createApplicationContext(AppModule);\n`,
  };
  return application("nestjs", { ...own, ...files }, settings).files;
}

export function springApp(bodies, files) {
  const own = classFiles(bodies, "Component", ["Async", "Autowired", "Lazy"], "./container.js");
  return application("spring", { ...own, ...files }).files;
}

export const optionsFor = (cwd) => ({ cwd, paths: ["src"], cache: false });
export const reportOn = (files) => check(optionsFor(layOut(files)));
export const ofRule = ({ findings }, rule) => findings.filter((finding) => finding.rule === rule);

/** Runs `--fix`. Gives the files that changed, the report on the result, and what a second run would change. */
export async function fixed(files, types) {
  const cwd = layOut(files);
  planFixes(optionsFor(cwd), types).write();
  const changed = Object.fromEntries(Object.entries(readFiles(cwd)).filter(([path, text]) => text !== files[path]));
  return { changed, report: await check(optionsFor(cwd)), again: planFixes(optionsFor(cwd), types).diff() };
}

export function planFixes(options, types) {
  return new ProjectAnalyzer(options).planFixes(types);
}
