// A pair is one application, written once with and without a doubt. The format is in docs/conformance.md.
import { application } from "../support/scenarios.js";

/** In the order of the alternatives in `«a ~ b ~ c»`. */
const SIDES = ["without", "with", "out of reach"];
const CHOICE = /«([^»]*)»/g;
const HEADING = /^\s*\/\/ (?:file|package) (\S+)$/m;

/** A file imports those of these names that it uses and does not import itself. */
const API = {
  nestjs: {
    "@nestjs/common": "Controller Get Global Inject Injectable Module Optional Scope UseGuards forwardRef",
    "@nestjs/core": "LazyModuleLoader ModuleRef NestFactory",
  },
  angular: {
    "@angular/core": "Component Directive Injectable InjectionToken Injector NgModule forwardRef inject",
    "@angular/platform-browser": "bootstrapApplication",
    "@angular/platform-server": "INITIAL_CONFIG platformServer provideServerRendering",
  },
  inversify: { inversify: "Container ContainerModule inject injectable" },
  tsyringe: { tsyringe: "container inject injectable predicateAwareClassFactory" },
  typedi: { typedi: "Container Inject Service" },
  midway: { "@midwayjs/core": "Init Inject MidwayContainer Provide Scope ScopeEnum Singleton" },
  spring: { "./container.js": "Autowired Bean Component Configuration Lazy PostConstruct Scope" },
};

const REFLECT = 'import "reflect-metadata";';

/** The line that a container needs ahead of everything else in `src/main.ts`. */
const POLYFILL = { angular: 'import "@angular/compiler";', midway: "", spring: "" };

const BOOTED = 'console.log("BOOTED")';
const FAILED = 'console.log("FAILED: " + error.message)';

/** Gives the function that makes the pairs of one container. */
export function pairsOn(container) {
  return (kind, text, settings = {}) => ({ container, kind, text, settings });
}

export function sidesOf({ text }) {
  const counts = [...text.matchAll(CHOICE)].map(([, choices]) => choices.split("~").length);
  return SIDES.slice(0, Math.max(2, ...counts));
}

/** A choice with no third alternative has the doubt on the third side too. */
function choose(text, side) {
  return text.replace(CHOICE, (_, choices) => {
    const alternatives = choices.split("~");
    return (alternatives[SIDES.indexOf(side)] ?? alternatives[1]).trim();
  });
}

function importsFor(container, text) {
  const isNeeded = (name) =>
    new RegExp(`(?<![\\w.])${name}\\b`).test(text) && !new RegExp(`import \\{[^}]*\\b${name}\\b`).test(text);
  const statements = Object.entries(API[container]).map(([from, names]) => {
    const needed = names.split(" ").filter(isNeeded);
    return needed.length > 0 ? `import { ${needed.join(", ")} } from "${from}";` : "";
  });
  return statements.join("");
}

function completed(container, path, text) {
  if (!/^src\/.*\.ts$/.test(path)) return text;
  const isMain = path === "src/main.ts";
  // The container's imports are put above the text, and a polyfill that the text asks for must still come first.
  const polyfill = isMain || text.includes(REFLECT) ? (POLYFILL[container] ?? REFLECT) : "";
  const ending = /function main\(/.test(text) ? `main().then(() => ${BOOTED}).catch((error) => ${FAILED});` : BOOTED;
  return `// @ts-nocheck\n${polyfill}${importsFor(container, text)}${text}\n${isMain ? ending : ""}\n`;
}

/** The pair's text by path. A package's text is under the package's name. */
function partsOf(text) {
  const [main, ...rest] = text.split(HEADING);
  const parts = [["src/main.ts", main]];
  for (let index = 0; index < rest.length; index += 2) parts.push([rest[index], rest[index + 1]]);
  return parts;
}

/**
 * One side of a pair, as a scenario. A made-up package has its code only on the real container, and so has a file
 * in `dist/`. To `check`, the package is a dependency that is not installed.
 */
export function sideOf({ container, kind, text, settings }, side, { isStarted = false } = {}) {
  const own = JSON.parse(choose(JSON.stringify(settings), side));
  const files = {};
  for (const [path, part] of partsOf(choose(text, side)).filter(([, part]) => part.trim() !== "")) {
    const isPackage = text.includes(`// package ${path}\n`);
    if (isPackage && isStarted) files[`dist/node_modules/${path}/index.js`] = part;
    else if (isPackage) own.packages = { ...own.packages, [path]: "1.0.0" };
    else if (isStarted || !path.startsWith("dist/")) files[path] = completed(container, path, part);
  }
  const outcome = side === "with" ? "boots" : "fails";
  const start = container !== "spring" && own.notStarted === undefined;
  return { ...application(container, files, own), name: `doubts/${container}/${kind} (${side})`, outcome, start };
}

/** Where the doubt is, as `file:line`: the line that ends with `// here`, or else the setting `place`. */
export function placeOf({ files, place }) {
  for (const [path, text] of Object.entries(files)) {
    const index = text.split("\n").findIndex((line) => line.endsWith("// here"));
    if (index >= 0) return `${path}:${index + 1}`;
  }
  return place;
}
