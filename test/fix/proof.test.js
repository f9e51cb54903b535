// An error also goes away when the wiring is lost or hidden. The proof of a fix must tell that from a cure.
import { join } from "node:path";
import { expect, it } from "vitest";
import { analyse } from "../../src/analysis/analyse.js";
import { openSources } from "../../src/analysis/open-sources.js";
import { keepsWiring } from "../../src/fix/kept-wiring.js";
import { combineAnalyses } from "../../src/fix/project-analysis.js";
import { FixSandbox } from "../../src/fix/sandbox.js";
import { FixVerifier } from "../../src/fix/verifier.js";
import { layOut } from "../support/lay-out.js";
import { nestApp, optionsFor } from "./projects.js";

/** Tries the replacement of one text in one file as a fix for the project's errors. */
function attempt(files, file, before, after) {
  const options = optionsFor(layOut(files));
  const sources = openSources(options);
  const analysis = combineAnalyses(sources, [analyse(sources, options)]);
  const sandbox = new FixSandbox(analysis, options);
  const { document } = sandbox.editPointAt({ file: join(options.cwd, file), line: 1, column: 1 }, "nestjs");
  const start = document.text.indexOf(before);
  expect(start).not.toBe(-1);
  const end = start + before.length;
  const tried = sandbox.try([{ document, offset: start, end, description: "", edits: [{ start, end, text: after }] }]);
  const errors = analysis.findings.filter(({ severity }) => severity === "error");
  expect(errors).toHaveLength(1);
  return (
    tried && {
      obstacles: new FixVerifier(analysis, errors).obstaclesIn(tried.analysis).map(({ rule }) => rule),
      keepsWiring: keepsWiring(analysis, tried),
    }
  );
}

const LACKS_TOKEN = nestApp({ A: 'constructor(@Inject("url") url: string, b: B) {}', B: "" });
const withProviders = (list) => attempt(LACKS_TOKEN, "src/app.module.ts", "[A, B]", list);

it("accepts a provider that is added", () => {
  expect(withProviders('[A, B, { provide: "url", useValue: "" }]')).toEqual({ obstacles: [], keepsWiring: true });
});

it("refuses an edit after which the wiring cannot be followed", () => {
  const tried = attempt(LACKS_TOKEN, "src/a.ts", '"url"', "/url/.source");
  expect(tried).toEqual({ obstacles: [], keepsWiring: false });
});

it("refuses an edit that drops a component", () => {
  expect(withProviders("[B]")).toEqual({ obstacles: [], keepsWiring: false });
});

it("refuses an edit that drops an injection", () => {
  const tried = attempt(LACKS_TOKEN, "src/a.ts", '@Inject("url") url: string, b: B', "");
  expect(tried).toEqual({ obstacles: [], keepsWiring: false });
});

it("refuses an edit that adds a fault of another rule", () => {
  const provider = '{ provide: "url", useFactory: (a: A) => "", inject: [A] }';
  expect(withProviders(`[A, B, ${provider}]`).obstacles).toEqual(["fatal-cycle"]);
});

it.each([
  ["the file", "[A, B"],
  ["a function's body", '[A, B, { provide: "url", useFactory() { return (; } }]'],
])("does not analyse an edit that breaks the syntax of %s", (_, list) => {
  expect(withProviders(list)).toBeUndefined();
});
