import { expect, test } from "vitest";
import { check } from "../src/index.js";
import { withFolder } from "./support/files.js";
import { readScenario } from "./support/scenarios.js";

const checkFiles = (files) => withFolder(files, (cwd) => check({ cwd, paths: ["./src"], cache: false }));
const withApp = (source) => ({ ...readScenario("angular/token-factory-cycle").files, "src/app.ts": source });

test.each([
  ["optional-parent-without-skip-self", "NG0200", "skipSelf: true"],
  ["inject-inside-called-function", "NG0200", "injector.get("],
  ["use-class-wrapper-injects-own-token", "`Catalog`", "a token of its own"],
  ["functional-interceptor-request-while-constructing", "sends an HTTP request", "HttpBackend"],
  ["value-accessor-injects-ng-control", "NG0200", "valueAccessor"],
  ["modules-import-each-other", "development build", "a third"],
  ["standalone-components-import-each-other", "ReferenceError", "forwardRef(() => Tree)"],
  ["bundled-components-import-each-other", "esbuild", "forwardRef(() => Tree)"],
])("%s is told in Angular's words, with its way out", async (name, explanation, advice) => {
  const [finding] = (await checkFiles(readScenario(`angular/${name}`).files)).findings;
  expect(finding.explanation).toContain(explanation);
  expect(JSON.stringify(finding.advice)).toContain(advice);
});

test("a long ring of services that use each other while they are created is one error", async () => {
  const size = 1500;
  const services = Array.from(
    { length: size },
    (_, i) => `@Injectable({ providedIn: "root" }) class S${i} { name = inject(S${(i + 1) % size}).name; }`,
  );
  const { summary } = await checkFiles(
    withApp(`import { Component, Injectable, inject } from "@angular/core";
      ${services.join("\n")}
      @Component({ template: "" }) export class App { first = inject(S0); }`),
  );
  expect(summary).toMatchObject({ errors: 1, warnings: 0, components: size + 1, injections: size + 1 });
});

test("a token that cannot be followed is counted and located", async () => {
  const { unresolved } = await checkFiles(
    withApp(`import { Component, inject } from "@angular/core";
      import { TOKEN } from "./absent.js"; @Component({ template: "" }) export class App { first = inject(TOKEN); }`),
  );
  expect(unresolved).toContainEqual(
    expect.objectContaining({
      file: "src/app.ts",
      line: 2,
      reason: expect.stringContaining("`App.first` could not be followed"),
    }),
  );
});
