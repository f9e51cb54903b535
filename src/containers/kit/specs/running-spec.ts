import type { Assumption } from "../../../base/caveat.js";
import type { Site } from "../../../base/site.js";
import type { Entry, UnknownValue, Value } from "../../../interpreter/index.js";

/** The packages that export a runner's functions. `node:test` is known as `test`. */
export const RUNNER_PACKAGES = new Set(["vitest", "@jest/globals", "test", "mocha", "chai", "assert"]);

/** The spec that is being run, as a container's testing API sees it. */
export interface RunningSpec {
  /** The expression that makes a mock function under the spec's runner. */
  mockFunction: string;
  /** The providers that the runner adds to every testing module. */
  providers?: Entry;
  /** False while the spec loads, and in the hooks that run once for a whole block. */
  isInTest: boolean;
  /** By name, the place where each package is mocked. */
  mockedPackages: ReadonlyMap<string, Site>;
  /** The objects through which any code that gets hold of one can change a container. */
  builders: Set<Value>;
  /** Notes a call that builds a container or asks one. `promise` is the call's result, if a failure rejects that. */
  attempt(site: Site, promise?: Value): Attempt;
  expectRejection(promise: Value): void;
  /** Whether the running hook or test names a means to get over a rejection, such as `catch`. */
  handlesRejections(): boolean;
  onTestEnd(listener: () => void): void;
  /** Says that the spec cannot be judged. `reason` is a sentence without its full stop. */
  giveUp(site: Site, reason: string): void;
}

/** A call under this assumption has no fault to show: the test expects it to fail, or is skipped by then. */
export const FAILURE_EXPECTED: Assumption = { kind: "failure-expected", data: {} };

/** One call of a spec that fails its test if the container cannot answer. */
export interface Attempt {
  /** The test's name, after those of its blocks. */
  test: string;
  site: Site;
  assumption?: Assumption;
  /** The test is green even if the call fails. This is known only once the test is over. */
  readonly isExcused: boolean;
}

/** The calls whose failure would fail a test, with those that are surely made first. */
export function surestOf<Call extends { attempt: Attempt }>(calls: Call[]): Call[] {
  const rank = ({ attempt }: Call): number => Number(!!attempt.assumption);
  return calls.filter(({ attempt }) => !attempt.isExcused).sort((a, b) => rank(a) - rank(b));
}

const PROMISE_METHOD = /^(?:then|catch|finally)$/;

/** A mock, or an object that a test got from its container. Using it changes no wiring. */
export const INERT: UnknownValue = {
  kind: "unknown",
  reason: "it is a mock, or an object of the test",
  onCall: () => INERT,
  onMember: (key) => (PROMISE_METHOD.test(key) ? undefined : INERT),
};
