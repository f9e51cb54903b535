import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openSources } from "../src/analysis/open-sources.js";
import { Toolchain } from "../src/toolchain/toolchain.js";
import { recordedTraits } from "./conformance/builds/measure.js";
import { PROJECT_NAMES, probeProject } from "./conformance/builds/projects.js";
import { json } from "./support/files.js";
import { layOut } from "./support/lay-out.js";

/** Each candidate build of an entry point, the likeliest first. `file` is a file that the entry point loads. */
function buildsOf(files, { entry = "src/main.ts", file = entry, overrides } = {}) {
  const cwd = layOut({ ".git/HEAD": "", ...files });
  const { project, factsProvider } = openSources({ cwd });
  const toolchain = new Toolchain(project, (path) => factsProvider(path, project.workspace), overrides);
  const { likeliest, alternatives } = toolchain.application(join(cwd, entry));
  return [likeliest, ...alternatives.map(({ settings }) => settings)].map((settings) =>
    toolchain.buildsUnder(settings, join(cwd, entry))(join(cwd, file)),
  );
}

test.each(PROJECT_NAMES)("%s has the traits that the real tool showed", (name) => {
  const recorded = recordedTraits()[name];
  expect(recorded).toHaveProperty("earlyImport");
  expect(buildsOf(probeProject(name).files)).toMatchObject([recorded]);
});

const TSCONFIG = json({
  compilerOptions: { target: "es2022", module: "nodenext", emitDecoratorMetadata: true },
  include: ["src"],
});
const SWCRC = json({ module: { type: "commonjs" }, jsc: { target: "es2022", transform: { decoratorMetadata: true } } });
const [TSC, SWC] = ["tsc 5 (CommonJS)", "SWC (CommonJS)"];
const [NEST_TSC, NEST_SWC] = ["tsc 5 (Nest CLI, CommonJS)", "SWC (Nest CLI, CommonJS)"];

const project = (scripts, files, devDependencies) => ({
  "package.json": json({ scripts, devDependencies: { typescript: "^5.9.0", ...devDependencies } }),
  "tsconfig.json": TSCONFIG,
  "src/main.ts": "",
  ...files,
});
const named = (files, options) => buildsOf(files, options).map(({ description }) => description);

test.each([
  ["esbuild src/main.ts --bundle --splitting --format=esm", true],
  ["esbuild src/main.ts --bundle --format=esm", false],
  ["tsup src/main.ts --format cjs,esm", true],
  ["tsup src/main.ts --format esm --no-splitting", false],
  ["tsup src/main.ts", false],
])("%s splits code: %s", (build, splitsCode) => {
  expect(buildsOf(project({ build }))).toMatchObject([{ splitsCode }]);
});

describe("scripts", () => {
  test.each([
    [{ build: "npx @nestjs/cli build -b swc" }, [NEST_SWC]],
    [{ build: "rimraf dist && cross-env NODE_ENV=production npx nest build --builder=swc" }, [NEST_SWC]],
    [{ build: "npm run nest -- build -b swc", nest: "nest" }, [NEST_SWC]],
    [{ build: "run-s clean 'make:*'", "make:js": "swc src -d dist" }, [SWC]],
    [{ build: 'concurrently "tsc --noEmit" npm:emit', emit: "node node_modules/.bin/swc src -d dist" }, [SWC]],
    [{ build: "tsc --emitDeclarationOnly && yarn emit", emit: "swc ./src --out-dir dist" }, [SWC]],
    [{ build: "./build.sh" }, [TSC], { "build.sh": "#!/bin/sh\n# no swc here\necho swc src\ntsc \\\n -p ." }],
    [{ build: "pnpm again && tsc", again: "pnpm build" }, [TSC]],
    [{ build: "pnpm --filter web emit && tsc", emit: "swc src" }, [TSC]],
    [{ build: "tsx src/generate.ts && tsc" }, [TSC], { "src/generate.ts": "" }],
    [{ build: "tsc && cd web && vite build" }, [TSC], { "web/index.html": "" }],
    [
      { build: "tsc && vite build" },
      [TSC],
      { "index.html": '<script type="module" src="/web/main.ts"></script>', "web/main.ts": "" },
    ],
    [{ build: "tsc", dev: "tsx watch src/main.ts", start: "node dist/main" }, [TSC]],
    [{ dev: "nodemon --exec 'tsx src/main.ts'" }, ["esbuild (tsx, CommonJS)"]],
    [{ start: "nodemon src/main.ts" }, ["tsc 5 (ts-node, CommonJS)"]],
    [{ start: "node --loader=ts-node/esm src/main.ts" }, ["tsc 5 (ts-node, CommonJS)"]],
    [{ build: "nest build", start: "nest start -b swc", "start:prod": "node dist/main" }, [NEST_TSC]],
    [{ build: "nest build", start: "nest start -b swc" }, [NEST_TSC, NEST_SWC]],
    [{ build: "tsgo" }, ["tsgo (CommonJS)"]],
    [{ build: "tsc", start: "bun src/main.ts" }, [TSC, "Bun (ES modules)"]],
    [
      { build: "node build.mjs" },
      ["esbuild (bundled)"],
      { "build.mjs": 'import { build } from "esbuild"; await build({ entryPoints: ["src/main.ts"], bundle: true });' },
    ],
  ])("%j", (scripts, expected, files) => {
    expect(named(project(scripts, { ".swcrc": SWCRC, ...files }))).toEqual(expected);
  });

  test("a seed is judged by its own script", () => {
    const files = project({ build: "nest build -b swc", seed: "ts-node src/seed.ts" }, { "src/seed.ts": "" });
    expect(named(files, { entry: "src/seed.ts" })).toEqual(["tsc 5 (ts-node, CommonJS)"]);
  });

  test("a command that the package ships is judged by the build", () => {
    const scripts = { build: "tsc", try: "tsx src/tool.ts" };
    const manifest = json({ bin: { tool: "dist/tool.js" }, scripts, devDependencies: { typescript: "5" } });
    const files = project({}, { "package.json": manifest, "src/tool.ts": "" });
    expect(named(files, { entry: "src/tool.ts" })).toEqual([TSC]);
  });

  test("`tsc -p` names the options", () => {
    const production = json({ extends: ["./tsconfig.json"], compilerOptions: { strict: true } });
    const [build] = buildsOf(project({ build: "tsc -p prod.json" }, { "prod.json": production }));
    expect(build).toMatchObject({ emitsMetadata: true, seesThroughNullable: false });
  });
});

describe("project files", () => {
  test("a Nest project's builder outranks the top one, and compiles the libraries too", () => {
    const projects = { api: { root: "apps/api", compilerOptions: { builder: "rspack" } }, jobs: { root: "apps/jobs" } };
    const files = project(
      { build: "nest build" },
      {
        ".nest-cli.json": json({ compilerOptions: { builder: "swc" }, projects }),
        "libs/a/tsconfig.lib.json": "{}",
        "libs/a/a.ts": "",
        "apps/api/main.ts": 'import "../../libs/a/a";',
      },
    );
    expect(named(files, { entry: "apps/jobs/main.ts" })).toEqual([NEST_SWC]);
    expect(named(files, { entry: "apps/api/main.ts", file: "libs/a/a.ts" })).toEqual(["SWC (Nest CLI, Rspack)"]);
  });

  const BUN = "Bun (ES modules)";
  const LIBRARY_TSC = "tsc 4 (CommonJS)";
  test.each([
    ["bun src/main.ts", "lib", LIBRARY_TSC],
    ["bun src/main.ts", "../lib/dist/index.js", LIBRARY_TSC],
    ["bun src/main.ts", "./other", LIBRARY_TSC],
    ["bun src/main.ts", "lib/src/index", BUN],
    ["bun src/main.ts", "../lib/src/index", BUN],
    ["bun src/main.ts", "@alias/index", BUN],
    ["tsc", "@alias/index", TSC],
    ["tsc", "lib/src/index", LIBRARY_TSC],
  ])("under `%s`, a library's file that is reached by %s is built with %s", (start, specifier, expected) => {
    const library = {
      name: "lib",
      main: "dist/index.js",
      scripts: { build: "tsc" },
      devDependencies: { typescript: "4" },
    };
    const files = {
      "package.json": json({ workspaces: ["lib"], scripts: { start }, devDependencies: { typescript: "5" } }),
      "tsconfig.json": json({ extends: "./base.json", compilerOptions: { paths: { "@alias/*": ["./lib/src/*"] } } }),
      "base.json": TSCONFIG,
      "src/main.ts": `import "${specifier}";`,
      "lib/package.json": json(library),
      "lib/tsconfig.json": TSCONFIG,
      "lib/src/index.ts": 'import "./inner";',
      "lib/src/inner.ts": "",
    };
    expect(named(files, { file: "lib/src/inner.ts" })).toEqual([expected]);
  });

  test("with no version of the Nest CLI, `webpack: true` and `-b` are both candidates", () => {
    const files = project(
      { build: "nest build -b swc" },
      { "nest-cli.json": json({ compilerOptions: { webpack: true } }) },
    );
    expect(named(files)).toEqual([NEST_SWC, "tsc 5 (Nest CLI, webpack)"]);
  });

  test.each([
    ["src/main.ts", [NEST_TSC, "Oxc (Vite)"]],
    ["web/main.ts", [NEST_TSC]],
  ])("a Vite config for %s beside nest-cli.json gives %j", (ssr, expected) => {
    const files = {
      "nest-cli.json": "{}",
      "web/main.ts": "",
      "vite.config.js": `export default { build: { ssr: "${ssr}" } };`,
    };
    expect(named(project({}, files, { vite: "8" }))).toEqual(expected);
  });

  test.each([
    ["1.7.0", '"node20"', [false]],
    ["*", '"node20"', [true, false]],
    ["2.0.0", '"browserslist"', [true, false]],
  ])("under Rspack %s with the target %s, the candidates' dead zones are %j", (version, target, expected) => {
    const config = `export default { target: ${target}, module: { rules: [{ loader: "builtin:swc-loader" }] } };`;
    const files = project({ build: "rspack" }, { "rspack.config.js": config }, { "@rspack/core": version });
    expect(buildsOf(files).map(({ hasDeadZone }) => hasDeadZone)).toEqual(expected);
  });

  test.each([
    [{ projects: ["api"] }, "SWC"],
    [{ projects: ["tag:type:*"] }, "SWC"],
    [{ projects: ["apps/*", "!api"] }, "tsc"],
    [{ projects: ["!web"] }, "SWC"],
    [{ projects: ["web"] }, "tsc"],
    [{ plugin: "@nx/webpack" }, "tsc"],
  ])("an entry of Nx's targetDefaults with the filter %j gives %s", (filter, expected) => {
    const build = [{ executor: "@nx/js:tsc" }, { filter, executor: "@nx/js:swc" }];
    const files = {
      "nx.json": json({ targetDefaults: { build } }),
      "apps/api/project.json": json({ name: "@acme/api", tags: ["type:app"], targets: { build: {} } }),
    };
    expect(named(project({}, files), { entry: "apps/api/main.ts" })[0].split(" ")[0]).toBe(expected);
  });

  test.each([
    ["@angular/build:application", "Angular's compiler (Angular CLI, esbuild)"],
    ["@angular-devkit/build-angular:browser", "Angular's compiler (Angular CLI, webpack)"],
  ])("%s", (builder, expected) => {
    const workspace = json({ projects: { shop: { root: "", architect: { build: { builder } } } } });
    expect(named(project({}, { "angular.json": workspace }))).toEqual([expected]);
  });

  test("a `.swcrc` that may be there for Jest alone is one candidate", () => {
    expect(named(project({}, { ".swcrc": SWCRC }))).toEqual([SWC]);
    expect(named(project({}, { ".swcrc": SWCRC }, { "@swc/jest": "*" }))).toEqual([TSC, SWC]);
  });

  test("a loader that a condition picks is one candidate", () => {
    const config = `module.exports = (env) => ({ module: { rules: [env.fast ? { loader: "swc-loader" } : { use: "ts-loader" }] } });`;
    expect(named(project({ build: "webpack" }, { "webpack.config.js": config }))).toEqual([
      "tsc 5 (webpack)",
      "SWC (webpack)",
    ]);
  });

  test.each([
    [{ compiler: "swc" }, NEST_SWC],
    [{ compiler: "bun" }, "Bun (ES modules)"],
    [{ compiler: "tsc", bundler: "webpack" }, "tsc 5 (Nest CLI, webpack)"],
  ])("the config's %j settles a conflict", (overrides, expected) => {
    expect(named(project({ build: "nest build", start: "nest start -b swc" }), { overrides })).toEqual([expected]);
  });
});
