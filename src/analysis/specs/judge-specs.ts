import { assume } from "../../base/assumptions.js";
import { inStage } from "../../base/debug.js";
import { siteIn, siteKey } from "../../base/site.js";
import type { Container } from "../../containers/container.js";
import { containers } from "../../containers/list.js";
import type { Sources } from "../../interpreter/files/sources.js";
import type { SourceFile } from "../../interpreter/index.js";
import type { Application, RuleTools } from "../../rules/context.js";
import type { Finding } from "../../rules/finding.js";
import type { Suite } from "../../toolchain/runners/runner.js";
import { Toolchain } from "../../toolchain/toolchain.js";
import type { Unresolved } from "../../wiring/model.js";
import { readStarted } from "../applications.js";
import type { EntryPoint } from "../entries/session.js";
import { ImportMap } from "../import-map.js";
import type { CheckScope } from "../scope/scope.js";
import { describeBuild } from "../variants/builds.js";
import { judge, type Verdict } from "../variants/judge.js";
import { VariantLoader, type Reading } from "../variants/variant.js";
import { findSpecs, setUpOf, sourcesUnder } from "./find-specs.js";
import { restsOnOrder, SpecFindings } from "./spec-findings.js";
import { SpecRun, type SetUp } from "./spec-run.js";

/** How many specs there are, and what became of them. Any others build no container. */
export interface SpecCounts {
  found: number;
  judged: number;
  notFollowed: number;
  /** The runners of the specs that build a container. */
  runners: string[];
}

interface SpecResults {
  counts: SpecCounts;
  /** The specs and set-up files, and all that they import. */
  files: SourceFile[];
  /** Only the containers that have a finding are kept, since each holds all that its spec has loaded. */
  verdicts: (Verdict & { build: string })[];
  /** For each spec that was not followed, the first reason. */
  unresolved: Unresolved[];
}

/** The findings and unresolved places of the applications, which the specs need not repeat. */
interface Known {
  findings: Finding[];
  unresolved: Unresolved[];
}

/** Runs every spec in scope as an entry point, and judges the containers that its tests build. */
export function judgeSpecs(sources: Sources, scope: CheckScope, tools: RuleTools, known: Known): SpecResults {
  const { project, factsProvider } = sources;
  const toolchain = new Toolchain(project, (path) => factsProvider(path, project.workspace));
  const judging = new SpecJudge(sources, scope, tools, known);
  for (const [suite, paths] of inStage("find the specs", () => findSpecs(sources, scope, toolchain)))
    judging.addSuite(suite, paths);
  return judging.results;
}

class SpecJudge {
  readonly results: SpecResults = {
    counts: { found: 0, judged: 0, notFollowed: 0, runners: [] },
    files: [],
    verdicts: [],
    unresolved: [],
  };
  readonly #findings: SpecFindings;
  readonly #knownPlaces: Set<string>;
  readonly #containers: readonly Container[];

  constructor(
    private readonly sources: Sources,
    private readonly scope: CheckScope,
    private readonly tools: RuleTools,
    known: Known,
  ) {
    this.#findings = new SpecFindings(known.findings);
    this.#knownPlaces = new Set(known.unresolved.map(({ site }) => siteKey(site)));
    this.#containers = containers.filter(({ name }) => name === (scope.config.container ?? name));
  }

  addSuite(suite: Suite | undefined, paths: string[]): void {
    const { counts, files } = this.results;
    const sources = suite ? sourcesUnder(suite, this.sources) : this.sources;
    const setUp = suite ? setUpOf(suite, sources) : { files: [] };
    const roots = [
      ...paths,
      ...[...setUp.files, ...(setUp.providers ? [setUp.providers] : [])].map(({ path }) => path),
    ];
    const imports = new ImportMap(
      sources,
      inStage(`read ${paths.length} specs`, () => sources.withImports(roots)),
    );
    const loaders = this.#containers.flatMap((container) => {
      const builds = (file: SourceFile): boolean =>
        imports.externalValues(file).some((each) => container.buildsInSpec?.(each));
      const builders = new Set(imports.above(imports.files.filter(builds)));
      return builders.size > 0 ? { builders, loader: new VariantLoader(container, sources, this.scope, imports) } : [];
    });
    counts.found += paths.length;
    for (const { path } of imports.files) files.push(this.sources.file(path));
    for (const file of paths.map((path) => sources.file(path))) {
      const own = loaders.filter(({ builders }) => builders.has(file)).map(({ loader }) => loader);
      if (!file.isReadable) this.#noteNotFollowed(file, "This spec could not be read");
      else if (own.length === 0) continue;
      else if (!suite) this.#noteNotFollowed(file, "No config or script was found that says how this spec is run");
      else if (suite.mocksEverything) this.#noteNotFollowed(file, "The runner mocks every import of this spec");
      else this.#addSpec(file, own, { ...suite, sharesModules: suite.sharesModules && paths.length > 1 }, setUp);
    }
  }

  #addSpec(file: SourceFile, loaders: VariantLoader[], suite: Suite, setUp: SetUp): void {
    const { counts, verdicts } = this.results;
    const { workspace } = this.sources.project;
    const outcomes = inStage(`judge the spec ${file.path}`, () =>
      workspace.withoutNotices(() => loaders.map((loader) => this.#judge(file, loader, suite, setUp))),
    );
    const all = outcomes.flatMap((each) => each.verdicts);
    const kept = this.#findings.keep(all, suite.sharesModules ? assume("specs-share-files") : undefined);
    const isRed = kept.some(({ findings }) => findings.some(({ severity }) => severity === "error"));
    const open = [
      ...outcomes.flatMap(({ notFollowed }) => notFollowed ?? []),
      ...(suite.sharesModules ? all.flatMap(({ findings }) => findings.filter(restsOnOrder).map(unknownOrder)) : []),
      ...all.flatMap(({ context }) => context.application.unresolved.filter(this.#findings.isOpen)),
    ].find(({ site }) => !this.#knownPlaces.has(siteKey(site)));
    verdicts.push(...kept);
    if (open && !isRed) this.#noteNotFollowed(file, open.reason, open);
    else if (all.length > 0) counts.judged++;
    if ((open || all.length > 0) && !counts.runners.includes(suite.runner)) counts.runners.push(suite.runner);
  }

  #judge(
    file: SourceFile,
    loader: VariantLoader,
    suite: Suite,
    setUp: SetUp,
  ): Pick<SpecResults, "verdicts"> & Pick<SpecRun, "notFollowed"> {
    let firstRun: SpecRun | undefined;
    const entry: EntryPoint = {
      file,
      start(session) {
        const run = new SpecRun(session, loader.container, suite);
        firstRun ??= run;
        run.run(setUp);
      },
    };
    if (suite.setup) loader.toolchain.runWith(file.path, suite.setup);
    const loaded = loader.load(loader.likeliest(entry));
    const notFollowed = firstRun?.notFollowed;
    const reading = notFollowed ? undefined : asTested(readStarted(loader, loaded));
    loaded.program.release();
    if (!reading?.applications.length) return { verdicts: [], notFollowed };
    const build = describeBuild(reading);
    return { verdicts: judge(reading, this.tools).map((each) => ({ ...each, build })) };
  }

  #noteNotFollowed(file: SourceFile, reason: string, cause?: Unresolved): void {
    const isElsewhere = cause && cause.site.file !== file.path;
    const place = isElsewhere ? ` (${this.tools.display(cause.site.file)}:${cause.site.line})` : "";
    const site = cause && !isElsewhere ? cause.site : siteIn(file.path);
    this.results.counts.notFollowed++;
    this.results.unresolved.push({ site, reason: reason + place, doubts: cause?.doubts });
  }
}

/** A spec has no first use after its start: its container creates only what the tests ask for. */
function asTested(reading: Reading): Reading {
  const applications = reading.applications
    .filter(({ tested }) => tested)
    .map((each): Application => ({ ...each, requests: each.requests.filter(({ when }) => when === "start") }));
  return { ...reading, applications, vary: (changes) => asTested(reading.vary(changes)) };
}

function unknownOrder({ site }: Finding): Unresolved {
  return {
    site,
    reason: "A name is read too early if this spec loads first, and the runner loads all specs in one process",
  };
}
