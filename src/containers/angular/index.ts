import * as v from "valibot";
import type { Container } from "../container.js";
import { deferralSyntax } from "./fixes.js";
import { phrases } from "./phrases.js";
import { createReader } from "./reader.js";

export const angular: Container = {
  name: "angular",
  options: v.strictObject({}),
  claims: (name) => name === "@angular/core" || name === "@angular/platform-browser",
  starters: [
    "@angular/platform-browser#bootstrapApplication",
    "@angular/platform-browser#createApplication",
    "@angular/platform-browser#platformBrowser",
    "@angular/platform-browser-dynamic#platformBrowserDynamic",
    "@angular/platform-server#platformServer",
  ],
  // Angular's compiler emits no type metadata. It writes a factory, which reads the constructor's types when it runs.
  adjustBuild: (build) => ({
    ...build,
    compiler: "tsc",
    modules: "esm",
    isBundled: build.isBundled || build.modules !== "esm",
    emitsMetadata: false,
    importsConstructorTypes: true,
  }),
  phrases,
  deferralSyntax,
  createReader,
};
