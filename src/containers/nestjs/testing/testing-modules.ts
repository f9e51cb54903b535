import { assume } from "../../../base/assumptions.js";
import { siteKey } from "../../../base/site.js";
import { uniqueBy } from "../../../base/collections.js";
import { identityOf } from "../../../interpreter/index.js";
import type { PackageModels } from "../../../packages/models.js";
import type { UndefinedToken, Wiring } from "../../../wiring/model.js";
import type { ReaderContext } from "../../container.js";
import { madeUpClass, surestOf, type RunningSpec } from "../../kit/index.js";
import type { NestApi } from "../api.js";
import { readStartedApplication } from "../application.js";
import { scanModules } from "../modules/modules.js";
import { Scan } from "../scan.js";
import { Overrides } from "./overrides.js";
import { ROOT_NAME, type Testing } from "./test-misses.js";
import type { Compilation } from "./testing-api.js";

/** Reads a testing module that some tests compile alike. There is no wiring if all of them expect it to fail. */
export function readTestingModule(
  {
    context,
    packages,
    api,
    spec,
  }: { context: ReaderContext; packages: PackageModels; api: NestApi; spec: RunningSpec },
  alike: Compilation[],
): Wiring[] {
  const compiled = surestOf(alike);
  const [first] = compiled;
  if (!first) return [];
  const { blueprint, attempt } = first;
  const { metadata, site } = blueprint;
  const asked = surestOf(compiled.flatMap((each) => each.lookUps));
  const lookUps = uniqueBy(asked.toReversed(), (each) => siteKey(each.attempt.site) + identityOf(each.token)).reverse();
  const inits = surestOf(compiled.flatMap((each) => each.inits)).filter(
    (each) => each.attempt.assumption === attempt.assumption,
  );
  const overrides = new Overrides(blueprint, context.program, packages);
  const testing: Testing = { spec, blueprint, overrides, lookUps };
  const start = {
    asked: [],
    hashesModules: false,
    runsHooks: inits.length > 0,
    buildsMiddleware: inits.some(({ isHttp }) => isHttp),
    testing,
  };
  const scan = new Scan(context, packages, api, start);

  const root = madeUpClass(context.program, ROOT_NAME, site);
  root.annotations.push({ name: "Module", package: "@nestjs/common", args: [metadata], site });
  const modules = scanModules(scan, [{ value: root, site }]);
  const wiring = readStartedApplication(scan, modules);

  const componentOf = (key: string) => modules.find(({ providers }) => providers.has(key))?.providers.get(key);
  const asks = lookUps.map(({ token, attempt: { site: at, test } }) => ({
    site: at,
    test,
    component: componentOf(scan.keyOf(token)),
  }));
  const resolved = new Set(asks.filter((_, index) => lookUps[index]!.resolves).map(({ component }) => component));
  const { unsure } = overrides;
  return [
    {
      ...wiring,
      assumption: attempt.assumption ?? (unsure && assume("unsure-override", unsure.site)),
      requests: wiring.requests.map((each) =>
        resolved.has(each.component) ? { component: each.component, when: "start" } : each,
      ),
      undefinedTokens: wiring.undefinedTokens.filter((token) => isMet(token, testing, resolved)),
      tested: { site, test: attempt.test, asks, subjects: [...modules[0]!.providers.values()] },
    },
  ];
}

/** Whether NestJS comes upon an undefined token, and has no mock to put in its place. */
function isMet({ injection, read }: UndefinedToken, { blueprint }: Testing, resolved: Set<unknown>): boolean {
  if (!injection) return true;
  const { from } = injection;
  if (from.scope !== "singleton" && !resolved.has(from)) return false;
  // A compiler that sees one file at a time emits `Object` for such a type, and the mocker is asked for that.
  const isObject = !read || (read.isMetadata && !!from.class?.scope.file.build.compilesFilesAlone);
  return !(blueprint.mocker && isObject);
}
