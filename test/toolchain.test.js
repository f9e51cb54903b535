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
      { ".nest-cli.json": json({ compilerOptions: { builder: "swc" }, projects }), "libs/a/tsconfig.lib.json": "{}" },
    );
    expect(named(files, { entry: "apps/jobs/main.ts" })).toEqual([NEST_SWC]);
    expect(named(files, { entry: "apps/api/main.ts", file: "libs/a/a.ts" })).toEqual(["SWC (Nest CLI, Rspack)"]);
  });

  test("a package that is built by itself keeps its own build", () => {
    const library = json({ name: "lib", main: "dist/index.js", scripts: { build: "tsc" } });
    const files = project({ start: "bun src/main.ts" }, { "lib/package.json": library, "lib/tsconfig.json": TSCONFIG });
    expect(named(files, { file: "lib/src/index.ts" })).toEqual([TSC]);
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
