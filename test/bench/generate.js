// Writes NestJS projects of any size. The same arguments give the same files.
import { json } from "../support/files.js";

const SETTINGS = {
  ".git/HEAD": "",
  "package.json": json({ dependencies: { "@nestjs/core": "^11" } }),
  "tsconfig.json": json({
    compilerOptions: {
      module: "commonjs",
      target: "es2022",
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    },
  }),
  "src/main.ts": `import { NestFactory } from "@nestjs/core";\nimport { AppModule } from "./app.module";\n\nvoid NestFactory.create(AppModule);\n`,
};
const SERVICES_PER_FEATURE = 12;
const FILES_PER_FEATURE = 2 * SERVICES_PER_FEATURE + 1;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const importsOf = (entries) => entries.map(([name, path]) => `import { ${name} } from "${path}";\n`).join("");

function service(name, needs, { isDeferred = false, dto } = {}) {
  const parameters = needs.map(
    ([type], i) => `${isDeferred ? `@Inject(forwardRef(() => ${type})) ` : ""}private readonly need${i}: ${type}`,
  );
  const method = (i) => `
  async step${i}(input: ${dto?.[0] ?? "{ id: string }"}): Promise<string[]> {
    const found = await Promise.all([${needs.map((_, need) => `this.need${need}.step${i}(input)`)}]);
    if (found.length > ${i}) throw new Error(\`too many for \${input.id}\`);
    return found.flat().filter((id) => id !== input.id);
  }
`;
  return `import { Inject, Injectable, forwardRef } from "@nestjs/common";
${importsOf(dto ? [...needs, dto] : needs)}
@Injectable()
export class ${name} {
  constructor(${parameters.join(", ")}) {}
${times(6, method).join("")}}
`;
}

function module(name, { imports = [], providers = [] }) {
  const [imported, provided] = [imports, providers].map((entries) => entries.map(([type]) => type).join(", "));
  return `import { Module } from "@nestjs/common";
${importsOf([...imports, ...providers])}
@Module({ imports: [${imported}], providers: [${provided}], exports: [${provided}] })
export class ${name} {}
`;
}

const dataClass = (name) =>
  `import { IsString } from "class-validator";\n\nexport class ${name} {\n  @IsString() id!: string;\n${times(6, (i) => `  @IsString() field${i}?: string;\n`).join("")}}\n`;

/**
 * Adds features of a module, services and data classes to a folder, and gives their modules. Each feature uses an earlier
 * one, and nothing is circular. The first uses the feature `first`, if that is given.
 */
function addFeatures(files, folder, count, { prefix = "", first } = {}) {
  return times(count, (feature) => {
    const own = { name: `${prefix}${(feature - 1) >> 1}`, path: `../feature${(feature - 1) >> 1}` };
    const parent = feature > 0 ? own : first;
    const providers = times(SERVICES_PER_FEATURE, (i) => [`Service${prefix}${feature}x${i}`, `./service${i}`]);
    providers.forEach(([name], i) => {
      const needs = [
        ...providers.slice(Math.max(0, i - 2), i),
        ...(parent ? [[`Service${parent.name}x${i}`, `${parent.path}/service${i}`]] : []),
      ];
      files[`${folder}/feature${feature}/service${i}.ts`] = service(name, needs, { dto: [`Input${i}`, `./input${i}`] });
      files[`${folder}/feature${feature}/input${i}.ts`] = dataClass(`Input${i}`);
    });
    const imports = parent ? [[`Module${parent.name}`, `${parent.path}/module`]] : [];
    files[`${folder}/feature${feature}/module.ts`] = module(`Module${prefix}${feature}`, { imports, providers });
    return [`Module${prefix}${feature}`, `./feature${feature}/module`];
  });
}

export function layeredProject(fileCount) {
  const files = { ...SETTINGS };
  const features = addFeatures(files, "src", Math.round(fileCount / FILES_PER_FEATURE));
  return { ...files, "src/app.module.ts": module("AppModule", { imports: features }) };
}

/** Applications of 100 files each, which all use 500 files of libraries. */
export function monorepo(applicationCount) {
  const { "src/main.ts": main, ...files } = SETTINGS;
  const libraries = addFeatures(files, "src/libs", 20);
  files["src/libs/libs.module.ts"] = module("LibsModule", { imports: libraries });
  times(applicationCount, (index) => {
    const folder = `src/app${index}`;
    const first = { name: index % 20, path: `../../libs/feature${index % 20}` };
    const features = addFeatures(files, folder, 4, { prefix: `App${index}x`, first });
    const imports = [["LibsModule", "../libs/libs.module"], ...features];
    files[`${folder}/app.module.ts`] = module("AppModule", { imports });
    files[`${folder}/main.ts`] = main;
  });
  return files;
}

/** One application of 1,200 files, and scripts that each start it and ask for a service. */
export function scriptedProject(scriptCount) {
  const script = (i) => `import { NestFactory } from "@nestjs/core";
${importsOf([
  ["AppModule", "./app.module"],
  [`Service${i % 48}x0`, `./feature${i % 48}/service0`],
])}
async function run() {
  const app = await NestFactory.createApplicationContext(AppModule);
  await app.get(Service${i % 48}x0).step0({ id: "${i}" });
  await app.close();
}
void run();
`;
  return {
    ...layeredProject(1200),
    ...Object.fromEntries(times(scriptCount, (i) => [`src/script${i}.ts`, script(i)])),
  };
}

/** Pairs of services that inject each other, in a module each. Every pair is an error with a fix of its own. */
export function fatalPairsProject(pairCount) {
  const files = { ...SETTINGS };
  const pairs = times(pairCount, (i) => {
    const providers = ["Left", "Right"].map((side) => [`${side}${i}`, `./${side.toLowerCase()}`]);
    files[`src/pair${i}/left.ts`] = service(`Left${i}`, [providers[1]]);
    files[`src/pair${i}/right.ts`] = service(`Right${i}`, [providers[0]]);
    files[`src/pair${i}/module.ts`] = module(`Module${i}`, { providers });
    return [`Module${i}`, `./pair${i}/module`];
  });
  return { ...files, "src/app.module.ts": module("AppModule", { imports: pairs }) };
}

/** Every feature injects a service that its shared module has stopped exporting, so each has an error to explain. */
export function brokenProject(featureCount) {
  const files = { ...SETTINGS, "src/clock.ts": service("Clock", []) };
  files["src/shared.ts"] = module("Shared", { providers: [["Clock", "./clock"]] }).replace(
    "exports: [Clock]",
    "exports: []",
  );
  const features = times(featureCount, (i) => {
    files[`src/service${i}.ts`] = service(`Service${i}`, [["Clock", "./clock"]]);
    const lists = { imports: [["Shared", "./shared"]], providers: [[`Service${i}`, `./service${i}`]] };
    files[`src/module${i}.ts`] = module(`Module${i}`, lists);
    return [`Module${i}`, `./module${i}`];
  });
  return { ...files, "src/app.module.ts": module("AppModule", { imports: features }) };
}

/** Services that can all reach each other: a ring with chords, saved by `forwardRef`. */
export function tangledProject(size) {
  const entry = (i) => [`Service${i % size}`, `./service${i % size}`];
  const services = times(size, (i) => {
    const targets = new Set([i + 1, 7 * i + 3, 31 * i + 11].map((to) => to % size).filter((to) => to !== i));
    return [`src/service${i}.ts`, service(`Service${i}`, [...targets].map(entry), { isDeferred: true })];
  });
  return {
    ...SETTINGS,
    ...Object.fromEntries(services),
    "src/app.module.ts": module("AppModule", { providers: times(size, entry) }),
  };
}
