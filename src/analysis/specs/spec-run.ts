import type { Assumption } from "../../base/caveat.js";
import { siteIn, type Site } from "../../base/site.js";
import type { Container } from "../../containers/container.js";
import {
  FAILURE_EXPECTED,
  INERT,
  RUNNER_PACKAGES,
  type Attempt,
  type RunningSpec,
} from "../../containers/kit/index.js";
import { namesIn } from "../../facts/function-names.js";
import {
  external,
  flattenedEntries,
  is,
  propertyEntry,
  type Entry,
  type ExternalValue,
  type SourceFile,
  type Value,
} from "../../interpreter/index.js";
import type { Suite } from "../../toolchain/runners/runner.js";
import type { Unresolved } from "../../wiring/model.js";
import { exportedValue } from "../entries/exported-start.js";
import type { Session } from "../entries/session.js";
import {
  newBlock,
  prune,
  titlesOfFirstTest,
  type Block,
  type HookName,
  type SpecStep,
  type TestCase,
} from "./blocks.js";
import { namesContainer } from "./container-reach.js";
import { ModuleMocks } from "./module-mocks.js";
import { isCallable, RunnerApi, type TestRun } from "./runner-api.js";

/** The files that a suite loads before each spec. */
export interface SetUp {
  files: SourceFile[];
  providers?: SourceFile;
}

/** Loads one spec, and runs its hooks and tests in the runner's order. */
export class SpecRun implements RunningSpec, TestRun {
  readonly mockFunction: string;
  readonly builders = new Set<Value>();
  providers?: Entry;
  /** Set if the spec does something that may change any of its containers, and that is not followed. */
  notFollowed?: Unresolved;
  readonly #root = newBlock("");
  readonly #mocks: ModuleMocks;
  readonly #api: RunnerApi;
  readonly #promises = new Map<Value, Attempt>();
  readonly #endListeners: (() => void)[] = [];
  #declaring = this.#root;
  /** The titles down to the test that is running, or that the running hook precedes. */
  #titles: string[] = [];
  #step?: SpecStep;
  #isInTest = false;
  #isFailureExpected = false;
  /** Set once the test has skipped itself, or may have. */
  #skipped?: Assumption;

  constructor(
    private readonly session: Session,
    private readonly container: Container,
    suite: Suite,
  ) {
    this.mockFunction = suite.mockFunction;
    this.#mocks = new ModuleMocks(session.program);
    this.#api = new RunnerApi(session.program, this, this.#mocks);
  }

  get isInTest(): boolean {
    return this.#isInTest;
  }

  get mockedPackages(): ReadonlyMap<string, Site> {
    return this.#mocks.packages;
  }

  run({ files, providers }: SetUp): void {
    const { program, entry } = this.session;
    this.#model();
    program.scopeOf(entry);
    for (const file of [...(providers ? [providers] : []), ...files, entry]) {
      this.#mocks.hoist(file);
      program.load(file);
    }
    if (providers)
      this.providers = { value: exportedValue({ program, entry: providers }, "default"), site: siteIn(providers.path) };
    this.#collect(this.#root);
    if (this.#root.children.length === 0) this.giveUp(siteIn(entry.path), "No test of this spec was found");
    prune(this.#root);
    this.#runBlock([this.#root], false);
    for (const [name, site] of this.#mocks.packages)
      if (this.container.claims(name) || this.#isApi(external(name, "")))
        this.giveUp(site, `The container's own package, \`${name}\`, is mocked`);
  }

  #model(): void {
    const { program, reader } = this.session;
    const testing = reader.enterSpec?.(this);
    program.model({
      mocks: this.#mocks,
      globals: (name, args) => {
        if (name === "Promise.allSettled")
          for (const { value } of flattenedEntries(args[0])) this.expectRejection(value);
        return this.#api.functionNamed(name) ?? reader.globals?.(name, args);
      },
      // A container that follows what escapes has a narrower doubt of its own.
      onHanded: reader.onEscape ? undefined : (value, site) => this.#noteHanded(value, site),
      intrinsics: (callee) =>
        (RUNNER_PACKAGES.has(callee.package) ? this.#api.functionNamed(nameInRunner(callee)) : undefined) ??
        testing?.(callee) ??
        reader.intrinsics?.(callee),
    });
  }

  #noteHanded(value: Value, site: Site): boolean {
    const configures = is(value, "external") ? !value.args && this.#isApi(value) : this.builders.has(value);
    if (configures) this.giveUp(site, "The means to configure the container are handed to code that could not be read");
    return configures;
  }

  replace(holder: Value, key: string, site: Site): void {
    const { program } = this.session;
    const isOfContainer = is(holder, "external")
      ? this.#isApi(holder)
      : is(propertyEntry(holder, key)?.value, "native");
    if (isOfContainer) this.giveUp(site, `A spy takes the place of the container's \`${key}\``);
    else if (is(holder, "object") || is(holder, "class")) program.setMember(holder, key, INERT, site);
  }

  attempt(site: Site, promise?: Value): Attempt {
    const { assumption, control } = this.session.program;
    const isExpected =
      this.#isFailureExpected || control.isErrorSwallowed || (control.isErrorCaught && this.handlesRejections());
    const attempt = {
      test: this.#titles.filter(Boolean).join(" › "),
      site,
      assumption: isExpected ? FAILURE_EXPECTED : (this.#skipped ?? assumption),
      get isExcused(): boolean {
        return this.assumption === FAILURE_EXPECTED;
      },
    };
    if (promise !== undefined) this.#promises.set(promise, attempt);
    return attempt;
  }

  /** An error that only rejects a promise fails the test, unless the test goes on to handle a rejection. */
  handlesRejections(): boolean {
    const callee = this.#step?.callee;
    if (!is(callee, "function")) return false;
    const { members } = namesIn(callee.syntax, callee.scope.file.source.path);
    return [...members].some((name) => /^(?:catch|allSettled)$|[rR]eject/.test(name));
  }

  onTestEnd(listener: () => void): void {
    this.#endListeners.push(listener);
  }

  giveUp(site: Site, reason: string): void {
    this.notFollowed ??= { site, reason };
  }

  declare(child: Block | TestCase): void {
    // Node's runner lets a test declare tests within itself.
    if (this.#isInTest && child.body && !child.isSkipped) this.#call({ ...child.body, assumption: child.assumption });
    else this.#declaring.children.push(child);
  }

  addHook(name: HookName, callee: Value, site: Site): void {
    this.#declaring.hooks[name].push({ callee, args: [], site, assumption: this.session.program.assumption });
  }

  skip(): void {
    this.#skipped = this.session.program.assumption ?? FAILURE_EXPECTED;
  }

  expectingFailure(action: () => void): void {
    const outer = this.#isFailureExpected;
    this.#isFailureExpected = true;
    // The container itself calls a function that it was handed, once the tests are over.
    this.session.program.assuming(this.#step ? undefined : FAILURE_EXPECTED, action);
    this.#isFailureExpected = outer;
  }

  expectRejection(promise: Value): void {
    const attempt = this.#promises.get(promise);
    if (attempt) attempt.assumption = FAILURE_EXPECTED;
  }

  #collect(block: Block): void {
    this.#declaring = block;
    if (block.body) this.#call(block.body);
    for (const child of block.children) if (child.kind === "block" && !child.isSkipped) this.#collect(child);
  }

  /** `path` leads from the root to the block. With `haveHooksRun`, the hooks above the block have been followed. */
  #runBlock(path: Block[], haveHooksRun: boolean): boolean {
    const block = path.at(-1)!;
    const { beforeAll, beforeEach, afterEach, afterAll } = block.hooks;
    const assumption = path.findLast((each) => each.assumption)?.assumption;
    const titles = path.map(({ title }) => title);
    if (block.children.length === 0) return false;
    this.#titles = [...titles, ...titlesOfFirstTest(block)];
    this.#skipped = undefined;
    for (const hook of beforeAll) this.#call(hook, assumption);
    if (this.#skipped === FAILURE_EXPECTED) return false;
    const condition = this.#skipped ?? assumption;
    let isCovered = haveHooksRun && beforeAll.length === 0 && !this.#namesContainer([...beforeEach, ...afterEach]);
    for (const child of block.children) {
      if (child.kind === "block") {
        const inner = { ...child, assumption: child.assumption ?? condition };
        isCovered = this.#runBlock([...path, inner], isCovered) || isCovered;
      } else if (!isCovered || this.#namesContainer([child.body])) {
        this.#titles = [...titles, child.title];
        this.#runTest(path, child, child.assumption ?? condition);
        isCovered ||= !child.assumption && !child.mustFail;
      }
    }
    this.#skipped = undefined;
    for (const hook of afterAll) this.#call(hook, assumption);
    // A block with hooks of its own may have supplied what the outer hooks lack for the next test.
    return isCovered && beforeAll.length === 0 && !block.assumption;
  }

  #runTest(path: Block[], { body, mustFail = false }: TestCase, assumption: Assumption | undefined): void {
    [this.#isInTest, this.#isFailureExpected, this.#skipped] = [true, mustFail, undefined];
    const before = path.flatMap(({ hooks }) => hooks.beforeEach);
    const after = path.flatMap(({ hooks }) => hooks.afterEach).reverse();
    for (const hook of before) this.#call(hook, assumption);
    if (this.#namesContainer([body])) this.#call(body, assumption);
    for (const hook of after) this.#call(hook, assumption);
    for (const listener of this.#endListeners) listener();
    [this.#isInTest, this.#isFailureExpected] = [false, false];
  }

  #namesContainer(steps: SpecStep[]): boolean {
    const roots = steps.flatMap(({ callee, args }) => [callee, ...args]);
    // A hook that was not read has no names to go by.
    return !steps.every(({ callee }) => isCallable(callee)) || namesContainer(this.session.program, roots, this.#isApi);
  }

  readonly #isApi = (value: ExternalValue): boolean => this.container.buildsInSpec?.(value) === true;

  #call(step: SpecStep, assumption?: Assumption): void {
    const { program } = this.session;
    const { callee, site } = step;
    if (this.notFollowed) return;
    if (!isCallable(callee)) return this.giveUp(site, "This function of the spec could not be evaluated");
    const outer = this.#step;
    const stops = program.limits.stops.length;
    const { context } = this.#api;
    const args = step.args.includes(INERT) ? Array<Value>(8).fill(INERT) : [...step.args, context];
    this.#step = step;
    const call = (): Value => program.callAndAwait(callee, args, site, context);
    program.untilFirstStop(() => program.inFreshContext(() => program.assuming(step.assumption ?? assumption, call)));
    this.#step = outer;
    const stop = program.limits.stops[stops];
    if (stop) this.giveUp(site, "This function of the spec was not followed to its end");
  }
}

/** A package's default export stands for the function that the package is named after. */
function nameInRunner({ package: from, name }: ExternalValue): string {
  if (from === "assert") return `assert.${name}`;
  return from === "test" && /^(?:$|skip|only|todo)/.test(name) ? `test.${name}`.replace(/\.$/, "") : name;
}
