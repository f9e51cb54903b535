import { dirname, extname } from "node:path";
import type { BuildOverrides, Bundler, Compiler } from "../config/build.js";
import { objectAt, stringsIn, type JsonObject } from "../workspace/json.js";
import type { Project } from "../workspace/project.js";
import type { Tsconfig } from "../workspace/manifests/tsconfig.js";
import type { Build } from "./build.js";
import type { Setup } from "./tool.js";

/** A setup, with its tsconfig, the user's overrides and the version of TypeScript. */
export interface BuildSettings {
  setup: Setup;
  tsconfig: Tsconfig;
  overrides: BuildOverrides;
  /** The major version of TypeScript, if it is known. */
  typescript?: number;
}

const COMPILER_NAMES: Record<Compiler, string> = {
  tsc: "tsc",
  swc: "SWC",
  esbuild: "esbuild",
  bun: "Bun",
  babel: "Babel",
  oxc: "Oxc",
  node: "Node's type stripping",
  angular: "Angular's compiler",
};

const BUNDLER_NAMES: Record<Exclude<Bundler, "none"> | "unknown", string> = {
  webpack: "webpack",
  rspack: "Rspack",
  vite: "Vite",
  rollup: "Rollup",
  esbuild: "esbuild",
  bun: "Bun",
  unknown: "an unknown bundler",
};

/** The CommonJS output of these compilers exports through getters, which meet the dead zone. The others assign to `exports`. */
const EXPORTS_BY_GETTER: Compiler[] = ["swc", "esbuild", "oxc"];

/** Works out how a file behaves under some settings. */
export function buildFrom(settings: BuildSettings, file: string, project: Project): Build {
  const { setup, overrides } = settings;
  const compiler = setup.compiler ?? "tsc";
  const options = optionsOf(settings);
  const isModuleFile = /\.m[jt]s$/.test(file) || project.packages.above(dirname(file))[0]?.manifest.type === "module";
  const modules = overrides.modules ?? modulesOf(settings, options, file, isModuleFile);
  // Node would not load these as ES modules, so something else does.
  const needsBundler = modules === "esm" && !isModuleFile && !overrides.modules && !setup.modules;
  const bundler = setup.bundler ?? (needsBundler ? "unknown" : "none");
  const hasDeadZone = !/^es[35]$/i.test(String(options.target)) && !setup.usesVar;
  const throws = hasDeadZone && !setup.exportsOnObject && (modules === "esm" || EXPORTS_BY_GETTER.includes(compiler));
  const keepsImports =
    compiler === "node" || options.verbatimModuleSyntax === true || options.preserveValueImports === true;
  const seesTypes = (compiler === "tsc" || compiler === "angular") && !setup.transpilesOnly;
  return {
    description: describe(settings, bundler, modules),
    compiler,
    bundler,
    modules,
    isBundled: bundler !== "none",
    splitsCode: bundler === "esbuild" && setup.splitsCode === true,
    isOfRunner: setup.runsTests,
    hasDeadZone,
    hasVarConstants: bundler === "bun",
    hoistsImports: compiler !== "tsc" || modules === "esm",
    earlyImport: !throws ? "undefined" : bundler === "unknown" ? "unknown" : "throws",
    emitsMetadata: overrides.emitDecoratorMetadata ?? emitsMetadata(settings, options),
    importsConstructorTypes: compiler === "angular",
    seesThroughNullable: seesThroughNullable(settings, options),
    compilesFilesAlone: !seesTypes,
    inlinesConstEnums: seesTypes && options.isolatedModules !== true && !keepsImports,
    keepsImports: keepsImports || /preserve|error/.test(stringsIn(options.importsNotUsedAsValues)[0] ?? ""),
  };
}

/** The compiler's options under tsconfig's names, with its defaults. */
function optionsOf({ setup, tsconfig, overrides, typescript = 5 }: BuildSettings): JsonObject {
  const written = setup.swcOptions ? fromSwc(setup.swcOptions) : { ...tsconfig.options, ...setup.compilerOptions };
  const isOldTsc =
    setup.compiler === "tsc" && typescript < 6 && tsconfig.file !== undefined && tsconfig.unread.length === 0;
  const defaultTarget = isOldTsc && !/^node/i.test(String(written.module)) ? "es5" : "esnext";
  const usesTarget = setup.compiler === "tsc" || setup.swcOptions;
  return {
    ...written,
    target: overrides.target ?? (usesTarget ? written.target : undefined) ?? defaultTarget,
    strictNullChecks: overrides.strictNullChecks ?? written.strictNullChecks ?? written.strict ?? typescript >= 6,
    verbatimModuleSyntax: overrides.verbatimModuleSyntax ?? written.verbatimModuleSyntax,
  };
}

/** SWC reads nothing from tsconfig. */
function fromSwc(swcrc: JsonObject): JsonObject {
  const { decoratorMetadata = false, verbatimModuleSyntax } = objectAt(swcrc, "jsc", "transform");
  return {
    module: objectAt(swcrc, "module").type,
    target: objectAt(swcrc, "jsc").target ?? ("env" in swcrc ? "esnext" : "es5"),
    emitDecoratorMetadata: decoratorMetadata,
    verbatimModuleSyntax,
  };
}

function modulesOf(
  { setup }: BuildSettings,
  options: JsonObject,
  file: string,
  isModuleFile: boolean,
): Build["modules"] {
  if (/^\.c[jt]s$/.test(extname(file))) return "commonjs";
  if (setup.modules || /\.m[jt]s$/.test(file)) return setup.modules ?? "esm";
  const byPackage = isModuleFile ? "esm" : "commonjs";
  const format = stringsIn(options.module)[0]?.toLowerCase();
  if (setup.isRunner || format?.startsWith("node")) return byPackage;
  if (format) return /^es|^preserve/.test(format) ? "esm" : "commonjs";
  // By default the imports stay. Without a bundler, though, the application runs only as its package says.
  return setup.bundler && setup.bundler !== "none" && (setup.swcOptions || options.target !== "es5")
    ? "esm"
    : byPackage;
}

function emitsMetadata({ setup, tsconfig }: BuildSettings, options: JsonObject): boolean {
  if (setup.compiler === "esbuild" || setup.compiler === "node" || setup.compiler === "angular") return false;
  // Where the option cannot be read, metadata is taken to be on, since most containers demand it.
  const isUnread = tsconfig.file === undefined || tsconfig.unread.length > 0;
  return setup.emitsMetadata ?? (options.emitDecoratorMetadata ?? isUnread) === true;
}

function seesThroughNullable({ setup: { compiler } }: BuildSettings, options: JsonObject): boolean {
  if (compiler === "tsc") return options.strictNullChecks !== true;
  return compiler === "bun" || compiler === "babel";
}

function describe({ setup, typescript }: BuildSettings, bundler: Build["bundler"], modules: Build["modules"]): string {
  const { tool, compiler = "tsc" } = setup;
  const compilerName = setup.isNative
    ? "tsgo"
    : compiler === "tsc" && typescript
      ? `tsc ${typescript}`
      : COMPILER_NAMES[compiler];
  const output = bundler === "none" ? (modules === "esm" ? "ES modules" : "CommonJS") : BUNDLER_NAMES[bundler];
  const details = [tool, output === compilerName ? "bundled" : output];
  return `${compilerName} (${details.filter(Boolean).join(", ")})`;
}
