import * as v from "valibot";
import type { Build } from "../../toolchain/build.js";
import type { Container } from "../container.js";
import { PLATFORMS } from "./api.js";
import { fixes } from "./fixes/index.js";
import { phrases } from "./phrases.js";
import { createReader } from "./reader.js";
import { isTestingLibrary } from "./testing/libraries.js";
import { angularRules } from "./wording.js";

export const angular: Container = {
  name: "angular",
  options: v.strictObject({}),
  claims: (name) => name === "@angular/core" || name === "@angular/platform-browser",
  starters: [
    "@angular/platform-browser#bootstrapApplication",
    "@angular/platform-browser#createApplication",
    ...PLATFORMS,
  ],
  buildsInSpec: ({ package: from, name }) =>
    from === "@angular/core" ? /^(?:TestBed|getTestBed|$)/.test(name) : isTestingLibrary(from),
  adjustBuild,
  sharesFiles: true,
  rulesFrom: () => angularRules,
  phrases,
  fixes,
  createReader,
};

/** In a bundle, every early read is recorded as a possible failure, since what it does depends on where it stands. */
function adjustBuild(build: Build): Build {
  // A runner loads the files one by one. Its transformer puts a constructor's types in a function, as the compiler does.
  if (build.isOfRunner && !build.isBundled) return { ...build, emitsMetadata: false, importsConstructorTypes: true };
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
