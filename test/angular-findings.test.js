import { expect, test } from "vitest";
import { check } from "../src/index.js";
import { withFolder } from "./support/files.js";
import { readScenario } from "./support/scenarios.js";

const filesOf = (name) => readScenario(`angular/${name}`).files;
const findingsIn = async (files) => {
  const { findings } = await withFolder(files, (cwd) => check({ cwd, paths: ["./src"], cache: false }));
  return findings.filter(({ severity }) => severity !== "info");
};
const verdictsIn = async (files) => (await findingsIn(files)).map(({ severity, rule }) => `${severity} ${rule}`);

/** A scenario with some text replaced, as `[file, from, to]`. With no `from`, the file is new. */
function edited(name, ...edits) {
  const files = { ...filesOf(name) };
  for (const [file, from, to] of edits) {
    if (from) expect(files[file]).toContain(from);
    files[file] = from ? files[file].replace(from, to) : to;
  }
  return files;
}

test.each([
  ["angular-translate-loader-meets-interceptor", "the interceptor `LanguageHeader`", "Leave out the option"],
  ["translate-http-loader-meets-interceptor", "the interceptor `languageHeader`", "`languageHeader`"],
  ["angular-validator-injects-ng-control", "NG0200", "Remove the `NG_VALIDATORS` provider"],
  ["meta-reducer-needs-store", "NG0200", "injector.get(Store)"],
  ["angular-cli-components-import-each-other", "NG0919", "forwardRef(() => FolderView)"],
  ["angular-component-provider-for-root-service", "`Orders` is provided further up", "list `Orders` beside"],
  ["content-does-not-see-view-providers", "`viewProviders` of `Panel`", "above `Line`"],
  ["module-with-provider-is-not-imported", "`CartModule`", "importProvidersFrom(CartModule)"],
  ["angular-package-provide-function-absent", "NG0201", "provideStore()"],
])("%s names its cause and its way out", async (name, explanation, advice) => {
  const [finding] = await findingsIn(filesOf(name));
  expect(finding.explanation).toContain(explanation);
  expect(finding.explanation).not.toContain("not at start-up");
  expect(finding.advice.text).toContain(advice);
  expect(finding.advice.text).not.toMatch(/\[\d+\]/);
});

const PROVIDERS = "[provideServerRendering()]";
const withProviders = (imports, list) =>
  edited("angular-not-provided", ["src/main.ts", PROVIDERS, list], ["src/main.ts", "import {", `${imports}\nimport {`]);
const FROM_PACKAGE = `import { extend } from "acme";
import * as services from "./services.js";
import { Mailer } from "./services.js";`;

test.each([
  ["a package's providers, which cannot know the class", "[extend()]", ["error missing-provider"]],
  ["a package that is handed the class", "[extend({ services: [Mailer] })]", []],
  ["a provider under a condition", "[Math.random() > 0.5 ? Mailer : []]", []],
  ["a list that cannot be read", "[globalThis.plugins.map((each) => each.provider)]", []],
  ["a package with an unknown setting", "[extend({ url: `${Math.random()}` })]", ["error missing-provider"]],
  ["a package with unknown providers", "[extend({ providers: globalThis.extras })]", []],
  ["a package that is handed a whole file", "[extend(services).filter(Boolean)]", []],
  ["a list that a package may add to", "((list) => (extend(list, Mailer), list))([])", []],
])("a missing provider beside %s", async (_, list, verdicts) => {
  expect(await verdictsIn(withProviders(FROM_PACKAGE, list))).toEqual(verdicts);
});

test("a package with no model may provide another package's service", async () => {
  const files = edited(
    "angular-package-provide-function-absent",
    ["src/main.ts", PROVIDERS, "[provideState()]"],
    ["src/main.ts", "import {", 'import { provideState } from "acme";\nimport {'],
  );
  const assumption = { text: expect.stringContaining("`acme`") };
  expect(await findingsIn(files)).toMatchObject([{ severity: "warning", assumption }]);
});

test("a provider that is missing behind control flow is a warning", async () => {
  const edit = ["src/app.ts", "</cart-panel><cart-line />", "</cart-panel>@if (isOpen) { <cart-line /> }"];
  expect(await verdictsIn(edited("child-shown-inside-and-outside-its-provider", edit))).toEqual([
    "warning missing-provider",
  ]);
});

const DIALOG = "angular-cli-dialog-closes-component-ring";
const lazily = (file) => [
  "src/app.ts",
  "export class App {",
  `export class App { load = () => import("./${file}.js");`,
];

test.each([
  ["is entered in one way alone, though lazily too", DIALOG, [lazily("member-badge")], "error"],
  ["can be entered in another way by a lazy chunk", DIALOG, [lazily("team-list")], "warning"],
  ["fails wherever it is entered", "angular-cli-components-import-each-other", [lazily("folder-row")], "error"],
  [
    "is built by webpack",
    DIALOG,
    [["angular.json", "@angular/build:application", "@angular-devkit/build-angular:browser"]],
    "error",
  ],
  ["breaks a component that nothing shows", DIALOG, [["src/member-dialog.ts", "<team-list />", "<p></p>"]], "warning"],
])("a ring of imports that %s", async (_, name, edits, severity) => {
  expect(await verdictsIn(edited(name, ...edits))).toEqual([`${severity} undefined-token`]);
});

test.each([
  ["{}", ["error missing-provider"]],
  ["{ platformProviders: [Mailer] }", []],
  ["globalThis.options", []],
])("renderApplication with the options %s", async (options, verdicts) => {
  const main = `import { bootstrapApplication } from "@angular/platform-browser";
    import { provideServerRendering, renderApplication } from "@angular/platform-server";
    import { App } from "./app.js";
    import { Mailer } from "./services.js";
    const config = { providers: [provideServerRendering()] };
    renderApplication((context) => bootstrapApplication(App, config, context), ${options});`;
  expect(await verdictsIn(edited("angular-not-provided", ["src/main.ts", undefined, main]))).toEqual(verdicts);
});
