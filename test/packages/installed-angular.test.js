import { expect, test } from "vitest";
import { checkFiles, verdicts } from "../support/check.js";
import { json } from "../support/files.js";

const declare = (kind, type, options = "") => `i0.ɵɵngDeclare${kind}({ type: ${type}, ${options} })`;

/** A package in the partial form that ng-packagr publishes, with each of the three ways to attach a definition. */
const CHARTS = `import * as i0 from "@angular/core";
import { inject, InjectionToken, makeEnvironmentProviders } from "@angular/core";
const CHART_CONFIG = new InjectionToken("config");
const PALETTE = new InjectionToken("palette", { factory: () => inject(CHART_CONFIG).palette });
class Source {}
class Charts {
  constructor(config, source) {}
  static ɵfac = ${declare("Factory", "Charts", "deps: [{ token: CHART_CONFIG }, { token: Source, optional: true }]")};
  static ɵprov = ${declare("Injectable", "Charts", 'providedIn: "root"')};
}
class Legend {
  static { this.ɵfac = ${declare("Factory", "Legend", "deps: []")}; }
  static { this.ɵprov = ${declare("Injectable", "Legend", 'providedIn: "root"')}; }
}
class Chart {
  palette = inject(PALETTE);
}
Chart.ɵfac = ${declare("Factory", "Chart", "deps: []")};
Chart.ɵcmp = ${declare("Component", "Chart", 'selector: "x-chart", template: ""')};
class Axis {
  static ɵfac = ${declare("Factory", "Axis", "deps: [{ token: Chart }]")};
  static ɵdir = ${declare("Directive", "Axis", 'selector: "[xAxis]"')};
}
class ChartsModule {
  static forRoot(config = {}) {
    return { ngModule: ChartsModule, providers: [{ provide: CHART_CONFIG, useValue: config }] };
  }
  static ɵfac = ${declare("Factory", "ChartsModule", "deps: []")};
  static ɵmod = ${declare("NgModule", "ChartsModule", "declarations: [Chart, Axis], exports: [Chart, Axis]")};
  static ɵinj = ${declare("Injector", "ChartsModule")};
}
function Es5Module() {}
class OldModule {}
OldModule.decorators = [{ type: i0.NgModule, args: [{ providers: [{ provide: CHART_CONFIG, useValue: {} }] }] }];
function provideCharts({ source } = {}) {
  const own = source ? [{ provide: Source, useClass: source }] : [];
  return makeEnvironmentProviders([...ChartsModule.forRoot().providers, own]);
}
export { Axis, Chart, Charts, ChartsModule, Es5Module, Legend, OldModule, provideCharts, Source };`;

const INSTALLED = {
  "node_modules/charts/package.json": json({
    name: "charts",
    version: "1.0.0",
    exports: { ".": { default: "./fesm2022/charts.mjs" } },
    peerDependencies: { "@angular/core": "*" },
  }),
  "node_modules/charts/fesm2022/charts.mjs": CHARTS,
};

function application({ injected = "", template = "", providers = "", more = "" }) {
  return {
    "package.json": json({ dependencies: { "@angular/core": "21.2.28", charts: "1.0.0" } }),
    "src/main.ts": `import { Component, importProvidersFrom, inject, Injectable } from "@angular/core";
import { bootstrapApplication } from "@angular/platform-browser";
import { Charts, ChartsModule, Es5Module, Legend, OldModule, provideCharts, Source } from "charts";
${more}
@Component({ selector: "app-root", imports: [ChartsModule], template: "${template}" })
class App { ${injected && `held = inject(${injected});`} }
bootstrapApplication(App, { providers: [${providers}] });`,
  };
}

const MISSING = ["error missing-provider"];
const sourceWith = (injected) => `@Injectable() class Sales { held = inject(${injected}); }`;
const CYCLE = {
  injected: "Charts",
  more: sourceWith("Charts"),
  providers: "provideCharts(), { provide: Source, useClass: Sales }",
};

test.each([
  ["a root service with its function", { injected: "Charts", providers: "provideCharts()" }, []],
  [
    "a root service with its module",
    { injected: "Charts", providers: "importProvidersFrom(ChartsModule.forRoot())" },
    [],
  ],
  ["a root service without either", { injected: "Charts" }, MISSING],
  ["a class that does not provide itself", { injected: "Source" }, MISSING],
  [
    "a base class",
    { injected: "Own", more: '@Injectable({ providedIn: "root" }) class Own extends Charts {}' },
    MISSING,
  ],
  ["a component whose token's factory injects", { template: "<x-chart />" }, MISSING],
  ["a component that is shown later", { template: "@if (a) { <x-chart /> }" }, ["warning missing-provider"]],
  ["components that no template shows", {}, []],
  ["a directive inside its parent", { template: "<x-chart><p xAxis></p></x-chart>", providers: "provideCharts()" }, []],
  ["a directive outside its parent", { template: "<p xAxis></p>" }, MISSING],
  ["a cycle through a service", CYCLE, ["error fatal-cycle"]],
  [
    "a class that an option hands over",
    { ...CYCLE, providers: "provideCharts({ source: Sales })" },
    ["error fatal-cycle"],
  ],
  ["a service that does not lead back", { ...CYCLE, more: sourceWith("Legend") }, []],
])("an installed package is read for %s", async (_, wiring, expected) => {
  const report = await checkFiles({ ...application(wiring), ...INSTALLED });
  expect(verdicts(report)).toEqual(expected);
  expect([...report.unresolved, ...report.notices]).toEqual([]);
  const places = report.findings.flatMap((finding) => [finding, ...finding.path, ...(finding.fix?.edits ?? [])]);
  expect(places.filter(({ file }) => file !== "src/main.ts")).toEqual([]);
});

test("the finding names the way into the package, and the function that was forgotten", async () => {
  const { findings } = await checkFiles({ ...application({ injected: "Charts" }), ...INSTALLED });
  expect(findings).toMatchObject([
    {
      line: 6,
      message: "`Charts` asks for `CHART_CONFIG`, and no provider of it is available",
      explanation: expect.stringContaining(
        "`App` needs `Charts`. The request is made by `charts`, at node_modules/charts/",
      ),
      advice: { text: "Add `provideCharts()` to the application's providers" },
    },
  ]);
});

test("a module that is compiled in another form may provide its package's tokens", async () => {
  const wiring = { injected: "Charts", providers: "importProvidersFrom(OldModule)" };
  const report = await checkFiles({ ...application(wiring), ...INSTALLED });
  expect(verdicts(report)).toEqual([]);
  expect(report.unresolved).toMatchObject([{ file: "src/main.ts", doubts: [{ kind: "package-unfollowed" }] }]);
});

test("a module that is compiled to ES5 excuses no class of the user's", async () => {
  const wiring = {
    more: "@Injectable() class Sales {}",
    injected: "Sales",
    providers: "importProvidersFrom(Es5Module)",
  };
  const report = await checkFiles({ ...application(wiring), ...INSTALLED });
  expect([verdicts(report), report.unresolved]).toEqual([MISSING, []]);
});

test("a cycle keeps its fingerprint without the install", async () => {
  const [read] = (await checkFiles({ ...application(CYCLE), ...INSTALLED })).findings;
  const [guessed] = (await checkFiles(application(CYCLE))).findings;
  expect([guessed.severity, guessed.fingerprint]).toEqual(["warning", read.fingerprint]);
});

test("an export is followed from the main entry point to the one of several that has it", async () => {
  const entries = { ".": "./fesm2022/all.mjs", "./core": "./fesm2022/charts.mjs", "./maps": "./fesm2022/maps.mjs" };
  const passOn = (order) => ({
    ...application({ injected: "Charts" }),
    ...INSTALLED,
    "node_modules/charts/package.json": json({
      ...JSON.parse(INSTALLED["node_modules/charts/package.json"]),
      exports: entries,
    }),
    "node_modules/charts/fesm2022/all.mjs": order.map((entry) => `export * from "charts/${entry}";`).join("\n"),
    "node_modules/charts/fesm2022/maps.mjs": "export class Atlas {}",
  });
  expect(verdicts(await checkFiles(passOn(["core", "maps"])))).toEqual(MISSING);
  expect(verdicts(await checkFiles(passOn(["maps", "core"])))).toEqual(MISSING);
});
