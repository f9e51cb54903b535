import { dirname } from "node:path";
import type { BuildOverrides, Bundler, Compiler } from "../config/build.js";
import type { Setup, BuiltApplication } from "./tool.js";
import { readSwcrc } from "./tools/swc.js";

/** The user's config picks among the setups that were found, or else replaces their compiler or bundler. */
export function overridden(found: Setup[], { compiler, bundler }: BuildOverrides, target: BuiltApplication): Setup[] {
  const compiling = compiler ? withCompiler(found, compiler, target) : found;
  return bundler ? withBundler(compiling, bundler, target) : compiling;
}

function withCompiler(setups: Setup[], compiler: Compiler, target: BuiltApplication): Setup[] {
  const matching = setups.filter((setup) => setup.compiler === compiler);
  if (matching.length > 0) return matching;
  const setup: Setup = { compiler, tsconfig: setups[0]?.tsconfig };
  const swcrc = compiler === "swc" ? readSwcrc(target) : {};
  if (Object.keys(swcrc).length > 0) setup.swcOptions = swcrc;
  if (compiler === "bun" || compiler === "node") setup.modules = "esm";
  return [setup];
}

function withBundler(setups: Setup[], bundler: Bundler, { project, entry }: BuiltApplication): Setup[] {
  const matching = setups.filter((setup) => setup.bundler === bundler);
  if (matching.length > 0) return matching;
  const hasRolldown = bundler === "vite" && project.packages.isAtLeast("vite", dirname(entry), "8.0.0") !== false;
  return setups.map((setup) => ({ ...setup, bundler, usesVar: bundler === "esbuild" || hasRolldown }));
}
