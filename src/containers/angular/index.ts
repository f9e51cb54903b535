import * as v from "valibot";
import type { Build } from "../../toolchain/build.js";
import type { Container } from "../container.js";
import { PLATFORMS } from "./api.js";
import { fixes } from "./fixes/index.js";
import { phrases } from "./phrases.js";
import { createReader } from "./reader.js";

export const angular: Container = {
  name: "angular",
  options: v.strictObject({}),
  claims: (name) => name === "@angular/core" || name === "@angular/platform-browser",
  starters: [
    "@angular/platform-browser#bootstrapApplication",
    "@angular/platform-browser#createApplication",
    ...PLATFORMS,
  ],
  adjustBuild,
  sharesFiles: true,
  phrases,
  fixes,
  createReader,
};

/** In a bundle, every early read is recorded as a possible failure, since what it does depends on where it stands. */
function adjustBuild(build: Build): Build {
  if (build.compiler === "angular")
    return { ...build, earlyImport: "unknown", hasDeadZone: build.hasDeadZone || build.bundler !== "webpack" };
  const isBundled = build.isBundled || build.modules !== "esm";
  return {
    ...build,
    compiler: "tsc",
    modules: "esm",
    isBundled,
    earlyImport: isBundled ? "unknown" : "throws",
    // Angular's compiler emits no type metadata. It writes a factory, which reads the constructor's types when it runs.
    emitsMetadata: false,
    importsConstructorTypes: true,
  };
}
