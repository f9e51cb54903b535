import { describe, expect, test } from "vitest";
import { checkFiles, verdicts } from "./support/check.js";
import { json } from "./support/files.js";

const MANIFEST = json({ dependencies: { "@angular/core": "21.0.0" } });

const services = (file) => ({
  [file]: `import { Injectable, inject } from "@angular/core";
    @Injectable({ providedIn: "root" }) export class Seeds { beds = inject(Beds); }
    @Injectable({ providedIn: "root" }) export class Beds { seeds = inject(Seeds); }`,
});

const main = (specifier) => `import { Component, inject } from "@angular/core";
  import { bootstrapApplication } from "@angular/platform-browser";
  import { Seeds } from "${specifier}";
  @Component({ selector: "app-root", template: "" }) class App { seeds = inject(Seeds); }
  bootstrapApplication(App);`;

describe("an alias for a library's output leads to the library's source", () => {
  const workspace = (specifier, paths, files) => ({
    ".git/HEAD": "",
    "package.json": MANIFEST,
    "tsconfig.json": json({ compilerOptions: { experimentalDecorators: true, paths } }),
    "projects/garden/ng-package.json": json({ dest: "../../dist/garden", lib: { entryFile: "src/api.ts" } }),
    "src/main.ts": main(specifier),
    ...files,
  });
  const primary = services("projects/garden/src/api.ts");

  test.each([
    ["by name", "garden", { garden: ["./dist/garden"] }, primary],
    ["by pattern", "@acme/garden", { "@acme/*": ["./dist/*"] }, primary],
    ["in the older form", "garden", { garden: ["./dist/garden/garden"] }, primary],
    ["after a build", "garden", { garden: ["./dist/garden"] }, { ...primary, "dist/garden/index.d.ts": "" }],
    [
      "for a secondary entry point",
      "garden/beds",
      { "garden/*": ["./dist/garden/*"] },
      { "projects/garden/beds/ng-package.json": "{}", ...services("projects/garden/beds/src/public_api.ts") },
    ],
    [
      "from the tsconfig of another library",
      "../projects/shed/src/api",
      {},
      {
        ...primary,
        "projects/shed/tsconfig.lib.json": json({
          extends: "../../tsconfig.json",
          compilerOptions: { paths: { garden: ["../../dist/garden"] } },
        }),
        "projects/shed/src/api.ts": `export { Seeds } from "garden";`,
      },
    ],
    [
      "and on to a secondary entry point that it imports by its own name",
      "garden",
      { garden: ["./dist/garden"] },
      {
        "projects/garden/package.json": json({ name: "garden" }),
        "projects/garden/src/api.ts": `export { Seeds } from "garden/beds";`,
        "projects/garden/beds/ng-package.json": "{}",
        ...services("projects/garden/beds/src/public_api.ts"),
      },
    ],
  ])("%s", async (_, specifier, paths, files) => {
    expect(verdicts(await checkFiles(workspace(specifier, paths, files)))).toEqual(["error fatal-cycle"]);
  });

  test("but an alias for other output does not", async () => {
    const report = await checkFiles(workspace("orchard", { orchard: ["./dist/orchard"] }, primary));
    expect(verdicts(report)).not.toContain("error fatal-cycle");
    expect(JSON.stringify(report.unresolved)).toContain("orchard");
  });
});

test("an Nx project keeps its build when a package.json stands beside its entry point", async () => {
  const build = { executor: "@angular-devkit/build-angular:browser", options: { main: "app/src/main.ts" } };
  const files = {
    ".git/HEAD": "",
    "nx.json": "{}",
    "package.json": MANIFEST,
    "app/project.json": json({ targets: { build } }),
    "app/src/package.json": json({ name: "desktop" }),
    "app/src/main.ts": main("./garden"),
    ...services("app/src/garden.ts"),
  };
  expect(JSON.stringify(await checkFiles(files, { paths: ["app"] }))).toContain("Angular CLI, webpack");
});
