// The probe, set up for each tool as its users would. `npm run build` and `npm start` are what is really run.
import { json } from "../../support/files.js";
import { probeFiles } from "./probe.js";

const COMPILERS = { typescript: "5.9.3", "@swc/core": "1.16.31", "@types/node": "20.19.43" };
const WEBPACK = { webpack: "5.114.1", "webpack-cli": "7.3.3", "ts-loader": "9.6.2", "swc-loader": "0.2.7" };
const NEST_HELPERS = {
  "webpack-node-externals": "3.0.0",
  "tsconfig-paths-webpack-plugin": "4.2.0",
  "fork-ts-checker-webpack-plugin": "9.2.4",
};

/** Projects share installs, since installing takes longer than building. */
const INSTALLS = {
  small: { ...COMPILERS, tsx: "4.23.16", esbuild: "0.28.2", "ts-node": "10.9.2" },
  ts6: { ...COMPILERS, typescript: "6.0.3" },
  ts7: { ...COMPILERS, typescript: "7.1.2" },
  bun: { bun: "1.5.0" },
  deno: { deno: "2.9.6" },
  vite7: { ...COMPILERS, vite: "7.3.8", "unplugin-swc": "1.5.11", "vite-node": "3.2.4" },
  nest: {
    ...COMPILERS,
    ...WEBPACK,
    ...NEST_HELPERS,
    typescript: "6.0.3",
    "@nestjs/cli": "12.0.15",
    "@swc/cli": "0.8.2",
    "@rspack/core": "2.3.7",
  },
  nest11: { ...COMPILERS, "@nestjs/cli": "11.0.24", "ts-loader": "9.6.2" },
  tsgo: { ...COMPILERS, "@typescript/native-preview": "7.0.0-dev.20260707.2" },
  nx: {
    ...COMPILERS,
    ...WEBPACK,
    typescript: "6.0.3",
    nx: "24.1.1",
    "@nx/js": "24.0.6",
    "@nx/webpack": "24.0.6",
    "@nx/esbuild": "24.0.6",
    esbuild: "0.28.2",
    "@swc/cli": "0.8.2",
  },
  others: {
    ...COMPILERS,
    ...WEBPACK,
    "@swc/cli": "0.8.2",
    "@swc-node/register": "1.12.1",
    "@rspack/cli": "2.3.7",
    "@rspack/core": "2.3.7",
    "@vercel/ncc": "0.45.0",
    vite: "8.4.5",
    "vite-node": "6.0.0",
    "unplugin-swc": "2.0.0",
    tsup: "9.0.0",
    rollup: "5.0.4",
    "@rollup/plugin-typescript": "12.3.1",
    tslib: "2.9.1",
    "@babel/cli": "7.29.20",
    "@babel/core": "7.29.21",
    "@babel/preset-env": "7.29.20",
    "@babel/preset-typescript": "7.29.17",
    "@babel/plugin-proposal-decorators": "7.29.17",
    "babel-plugin-transform-typescript-metadata": "0.4.0",
  },
};

const ESM = { type: "module" };
const BUNDLED = { options: { module: "esnext", moduleResolution: "bundler" } };
const BUN = { prepare: "node node_modules/bun/install.js" };

const swcOptions = (transform) => ({
  jsc: {
    target: "es2022",
    parser: { syntax: "typescript", decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true, ...transform },
  },
});
const swcrc = (type, transform) => ({ ".swcrc": json({ module: { type }, ...swcOptions(transform) }) });
const nestCli = (compilerOptions) => ({ "nest-cli.json": json({ compilerOptions }) });

const webpackConfig = (rule, mode = "none", name = "webpack", target = "node") => ({
  [`${name}.config.js`]: `module.exports = {
    mode: "${mode}", target: ${JSON.stringify(target)}, entry: "./src/main.ts", resolve: { extensions: [".ts"] },
    module: { rules: [{ test: /\\.ts$/, ...${JSON.stringify(rule)} }] },
  };`,
});

const viteConfig = (usesSwc) => ({
  "vite.config.js": `${usesSwc ? 'import swc from "unplugin-swc";' : ""}
  export default { plugins: [${usesSwc ? "swc.vite()" : ""}], build: { ssr: "src/main.ts" } };`,
});

const nxProject = (executor, options, files) => ({
  start: "node dist/$(cd dist && find . -name 'main.*js' | sort | tail -1)",
  files: {
    "nx.json": json({ analytics: false, neverConnectToCloud: true }),
    "project.json": json({
      name: "app",
      sourceRoot: "src",
      targets: {
        build: {
          executor,
          options: { main: "src/main.ts", tsConfig: "tsconfig.json", outputPath: "dist", ...options },
        },
      },
    }),
    ...files,
  },
});
const nxWebpack = (compiler) => ({
  files: {
    "nx.json": json({ analytics: false, neverConnectToCloud: true }),
    "project.json": json({ name: "app", sourceRoot: "src", targets: { build: { command: "webpack-cli build" } } }),
    "webpack.config.js": `const { NxAppWebpackPlugin } = require("@nx/webpack/app-plugin");
    const options = { target: "node", compiler: "${compiler}", main: "./src/main.ts", tsConfig: "./tsconfig.json", outputHashing: "none" };
    module.exports = { output: { path: __dirname + "/dist" }, plugins: [new NxAppWebpackPlugin(options)] };`,
  },
});

const SWC = "swc src -d dist --strip-leading-paths";
const NO_TARGET = { jsc: { ...swcOptions().jsc, target: undefined } };
const TS_LOADER = { loader: "ts-loader" };
const rspackFor = (target) => ({
  files: webpackConfig({ loader: "builtin:swc-loader", options: NO_TARGET }, "none", "rspack", target),
});

/** By name: the install, the build script, and whatever differs from a CommonJS project that starts `dist/main.js`. */
const SETUPS = {
  "tsc5-commonjs": ["small", "tsc"],
  "tsc5-esm": ["small", "tsc", ESM],
  "tsc5-no-target": ["small", "tsc", { options: { target: undefined, module: "commonjs", lib: ["es2022"] } }],
  "tsc5-strict-verbatim": ["small", "tsc --strict --verbatimModuleSyntax", ESM],
  "tsc5-isolated": ["small", "tsc", { options: { isolatedModules: true } }],
  "tsc6-no-target": ["ts6", "tsc", { options: { target: undefined, module: "commonjs" } }],
  "tsc7-commonjs": ["ts7", "tsc"],
  "tsc7-esm-no-module": ["ts7", "tsc", { ...ESM, options: { target: undefined, module: undefined } }],
  "tsgo-no-target": ["tsgo", "tsgo", { options: { target: undefined, module: "commonjs" } }],
  "ts-node": ["small", "", { start: "ts-node src/main.ts" }],
  "ts-node-transpile-only": ["small", "", { start: "ts-node -T src/main.ts" }],
  "ts-node-swc": ["small", "", { start: "ts-node --swc src/main.ts" }],
  "tsx-commonjs": ["small", "", { start: "tsx src/main.ts" }],
  "tsx-esm": ["small", "", { ...ESM, start: "node --import tsx src/main.ts" }],
  "esbuild-bundle": ["small", "esbuild src/main.ts --bundle --platform=node --outdir=dist"],
  "esbuild-files": ["small", "esbuild src/*.ts --format=cjs --outdir=dist"],
  "esbuild-after-tsc": ["small", "tsc --outDir out && esbuild out/main.js --bundle --outdir=dist"],
  "esbuild-after-tsc-esm": ["small", "tsc --outDir out && esbuild out/main.js --bundle --outdir=dist", ESM],
  "node-type-stripping": [
    "small",
    "",
    { ...ESM, start: "node src/main.ts", probe: { decorators: false, extension: ".ts" } },
  ],
  "swc-commonjs": ["others", SWC, { files: swcrc("commonjs") }],
  "swc-esm-verbatim": ["others", SWC, { ...ESM, files: swcrc("es6", { verbatimModuleSyntax: true }) }],
  "swc-node": ["others", "", { start: "node -r @swc-node/register src/main.ts" }],
  bun: ["bun", "", { ...BUN, start: "bun src/main.ts" }],
  "bun-strict": ["bun", "", { ...BUN, start: "bun run src/main.ts", options: { strict: true } }],
  "bun-bundle": ["bun", "bun build src/main.ts --target=node --outdir dist", { ...BUN, ...ESM }],
  deno: [
    "deno",
    "",
    {
      ...ESM,
      prepare: "node node_modules/deno/install.cjs",
      start: "deno run --no-lock src/main.ts",
      probe: { extension: ".ts" },
    },
  ],
  babel: [
    "others",
    "babel src -x .ts -d dist",
    {
      files: {
        ".babelrc": json({
          presets: [["@babel/preset-env", { targets: { node: "20" } }], "@babel/preset-typescript"],
          plugins: [
            "babel-plugin-transform-typescript-metadata",
            ["@babel/plugin-proposal-decorators", { version: "legacy" }],
          ],
        }),
      },
    },
  ],
  "webpack-commonjs": ["others", "webpack", { files: webpackConfig(TS_LOADER) }],
  "webpack-esm": ["others", "webpack", { ...BUNDLED, files: webpackConfig(TS_LOADER) }],
  "webpack-esm-production": ["others", "webpack", { ...BUNDLED, files: webpackConfig(TS_LOADER, "production") }],
  "webpack-transpile-only": [
    "others",
    "webpack",
    { files: webpackConfig({ ...TS_LOADER, options: { transpileOnly: true } }) },
  ],
  "webpack-swc-loader": [
    "others",
    "webpack",
    { files: webpackConfig({ loader: "swc-loader", options: swcOptions() }) },
  ],
  rspack: [
    "others",
    "rspack build",
    { files: webpackConfig({ loader: "builtin:swc-loader", options: swcOptions() }, "production", "rspack") },
  ],
  "rspack-no-target": [
    "others",
    "rspack build",
    { files: webpackConfig({ loader: "builtin:swc-loader", options: NO_TARGET }, "none", "rspack") },
  ],
  "rspack-node20": ["others", "rspack build", rspackFor("node20")],
  "rspack-es2020": ["others", "rspack build", rspackFor(["web", "es2020"])],
  "rspack-node-and-es2020": ["others", "rspack build", rspackFor(["node", "es2020"])],
  "rspack-web": ["others", "rspack build", rspackFor("web")],
  "webpack-swc-no-target": [
    "others",
    "webpack",
    { files: webpackConfig({ loader: "swc-loader", options: NO_TARGET }) },
  ],
  "ncc-nodenext": ["others", "ncc build src/main.ts -o dist", { start: "node dist/index.js" }],
  ncc: ["others", "ncc build src/main.ts -o dist", { start: "node dist/index.js", options: { module: "commonjs" } }],
  tsup: ["others", "tsup src/main.ts --format cjs"],
  rollup: [
    "others",
    "rollup -c",
    {
      ...ESM,
      ...BUNDLED,
      files: {
        "rollup.config.js": `import typescript from "@rollup/plugin-typescript";
        export default { input: "src/main.ts", output: { dir: "dist" }, plugins: [typescript()] };`,
      },
    },
  ],
  vite8: ["others", "vite build", { ...ESM, files: viteConfig(false) }],
  "vite8-not-strict": ["others", "vite build", { ...ESM, files: viteConfig(false), options: { strict: false } }],
  "vite8-swc": ["others", "vite build", { ...ESM, files: viteConfig(true) }],
  "vite8-node-swc": ["others", "", { ...ESM, start: "vite-node src/main.ts", files: viteConfig(true) }],
  vite7: ["vite7", "vite build", { ...ESM, files: viteConfig(false) }],
  "vite7-swc": ["vite7", "vite build", { ...ESM, files: viteConfig(true) }],
  "vite7-node-swc": ["vite7", "", { ...ESM, start: "vite-node src/main.ts", files: viteConfig(true) }],
  "nest-tsc": ["nest", "nest build"],
  "nest-swc": ["nest", "nest build -b swc"],
  "nest-swc-esm": ["nest", "nest build", { ...ESM, files: nestCli({ builder: { type: "swc" } }) }],
  "nest-webpack": ["nest", "nest build", { files: nestCli({ webpack: true }) }],
  "nest-webpack-esm": ["nest", "nest build --webpack", BUNDLED],
  "nest-swc-beats-webpack": ["nest", "nest build -b swc", { files: nestCli({ webpack: true }) }],
  "nest11-webpack-beats-swc": ["nest11", "nest build -b swc", { files: nestCli({ webpack: true }) }],
  "nest-rspack": ["nest", "nest build", { files: nestCli({ builder: "rspack" }) }],
  "nest-rspack-esm": ["nest", "nest build", { ...ESM, files: nestCli({ builder: "rspack" }) }],
  "nx-tsc": ["nx", "nx build app", nxProject("@nx/js:tsc")],
  "nx-swc": ["nx", "nx build app", nxProject("@nx/js:swc", {}, swcrc("commonjs"))],
  "nx-filtered-defaults": [
    "nx",
    "nx build app",
    nxProject(
      undefined,
      {},
      {
        ...swcrc("commonjs"),
        "nx.json": json({
          analytics: false,
          neverConnectToCloud: true,
          targetDefaults: {
            build: [
              { cache: false },
              { filter: { projects: ["!tag:web"] }, executor: "@nx/js:swc" },
              { filter: { projects: ["web"] }, executor: "@nx/js:tsc" },
            ],
          },
        }),
      },
    ),
  ],
  "nx-esbuild": ["nx", "nx build app", nxProject("@nx/esbuild:esbuild", { format: ["cjs"] })],
  "nx-webpack-tsc": ["nx", "nx build app", nxWebpack("tsc")],
  "nx-webpack-swc": ["nx", "nx build app", nxWebpack("swc")],
};

export const PROJECT_NAMES = Object.keys(SETUPS);

/** Gives `{ files, installs, commands }`. */
export function probeProject(name) {
  const [install, build, { type, start = "node dist/main.js", prepare, options, files, probe } = {}] = SETUPS[name];
  const compilerOptions = {
    target: "es2022",
    module: "nodenext",
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    skipLibCheck: true,
    types: ["node"],
    rootDir: "src",
    outDir: "dist",
    ...options,
  };
  // Nx would take the script that calls it for the target itself.
  const nx = install === "nx" ? { includedScripts: [] } : undefined;
  const scripts = { ...(build && { build }), start };
  return {
    installs: INSTALLS[install],
    commands: [prepare, build, start].filter(Boolean),
    files: {
      ...probeFiles({ extension: type ? ".js" : "", ...probe }),
      "package.json": json({ name: "app", version: "1.0.0", type, scripts, nx, devDependencies: INSTALLS[install] }),
      "tsconfig.json": json({ compilerOptions, include: ["src"] }),
      ...files,
    },
  };
}
