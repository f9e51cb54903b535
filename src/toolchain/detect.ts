import { dirname, join } from "node:path";
import type { BuildOverrides } from "../config/build.js";
import { objectAt, stringsIn, type JsonObject } from "../workspace/json.js";
import type { Project } from "../workspace/project.js";
import type { Build } from "./build.js";

/** A container's own tooling may name the compiler. */
export type CompilerHint = (project: Project, directory: string) => Build["compiler"] | undefined;

export function detectBuild(
  project: Project,
  file: string,
  overrides: BuildOverrides = {},
  hint?: CompilerHint,
): Build {
  const directory = dirname(file);
  const { options, unread, file: tsconfig } = project.tsconfigs.nearest(directory);
  const isComplete = tsconfig !== undefined && unread.length === 0;
  const [holder] = project.packages.above(directory);
  const swcrc = holder && project.workspace.readJson(join(holder.directory, ".swcrc"));
  const hinted = hint?.(project, directory);
  const compiler = overrides.compiler ?? hinted ?? compilerOf(holder?.manifest, swcrc);
  const swcOptions = compiler === "swc" ? swcrc : undefined;
  const isModulePackage = holder?.manifest.type === "module";
  const format = stringsIn([objectAt(swcOptions, "module").type, compiler === "tsc" && options.module])[0];
  const modules = overrides.modules ?? modulesOf(file, format?.toLowerCase(), isModulePackage);
  const metadata = objectAt(swcOptions, "jsc", "transform").decoratorMetadata ?? options.emitDecoratorMetadata;
  const keepsImports = options.verbatimModuleSyntax === true || options.preserveValueImports === true;
  const [target] = stringsIn(compiler === "swc" ? objectAt(swcrc, "jsc").target : options.target);
  // With no target, both compilers give ES5, unless other settings or a container's tooling imply a later one.
  const isModernByDefault =
    compiler === "swc" ? !swcrc || !!hinted || "env" in swcrc : !isComplete || /^node/i.test(format ?? "");
  const isBundled = modules === "esm" && !overrides.modules && !isModulePackage && !file.endsWith(".mts");
  const hasDeadZone = target === undefined ? isModernByDefault : !/^es[35]$/i.test(target);
  const throws = hasDeadZone && (compiler === "swc" || modules === "esm");
  return {
    description: `${compiler}, ${modules}`,
    bundler: isBundled ? "unknown" : "none",
    earlyImport: !throws ? "undefined" : isBundled ? "unknown" : "throws",
    compilesFilesAlone: compiler === "swc",
    compiler,
    modules,
    isBundled,
    hasDeadZone,
    // Where the setting cannot be read, it is taken to be what the containers that need it demand.
    emitsMetadata: overrides.emitDecoratorMetadata ?? (metadata === undefined ? !isComplete : metadata === true),
    seesThroughNullable: compiler === "tsc" && (options.strictNullChecks ?? options.strict) !== true,
    inlinesConstEnums: compiler === "tsc" && options.isolatedModules !== true && !keepsImports,
    keepsImports: keepsImports || /preserve|error/.test(stringsIn(options.importsNotUsedAsValues)[0] ?? ""),
  };
}

/** The commands of a package's scripts that build or start it. */
export function buildScripts(manifest: JsonObject | undefined): string {
  const scripts = objectAt(manifest, "scripts");
  return stringsIn([scripts.build ?? scripts.start]).join("\n");
}

/** A `.swcrc` is often there for the tests alone, so a build script that names a compiler outranks it. */
function compilerOf(manifest: JsonObject | undefined, swcrc: JsonObject | undefined): Build["compiler"] {
  const scripts = buildScripts(manifest);
  if (/\bswc\b/.test(scripts)) return "swc";
  return swcrc && !/\btsc\b|\bts-node\b/.test(scripts) ? "swc" : "tsc";
}

function modulesOf(file: string, format: string | undefined, isModulePackage: boolean): Build["modules"] {
  if (file.endsWith(".mts")) return "esm";
  if (file.endsWith(".cts") || format === "commonjs") return "commonjs";
  return isModulePackage || /^es|^preserve/.test(format ?? "") ? "esm" : "commonjs";
}
