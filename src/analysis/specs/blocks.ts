import type { Assumption } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";
import type { Value } from "../../interpreter/index.js";

export type HookName = "beforeAll" | "beforeEach" | "afterEach" | "afterAll";

/** A function that the runner calls: a hook, a test's body, or the body of a `describe`. */
export interface SpecStep {
  callee: Value;
  args: Value[];
  site: Site;
  /** Set if the step was declared under a condition. */
  assumption?: Assumption;
}

/** How a test or a `describe` was declared. */
export interface Modifiers {
  isSkipped?: boolean;
  isFocused?: boolean;
  /** The test is green only if its body throws. */
  mustFail?: boolean;
  assumption?: Assumption;
}

export interface TestCase extends Modifiers {
  kind: "test";
  title: string;
  body: SpecStep;
}

/** A `describe`, or a whole spec with its set-up files. */
export interface Block extends Modifiers {
  kind: "block";
  title: string;
  body?: SpecStep;
  hooks: Record<HookName, SpecStep[]>;
  children: (Block | TestCase)[];
}

export function newBlock(title: string, details: Modifiers & Pick<Block, "body"> = {}): Block {
  const hooks = { beforeAll: [], beforeEach: [], afterEach: [], afterAll: [] };
  return { kind: "block", title, hooks, children: [], ...details };
}

/** Takes out the tests that do not run, and the blocks that are left with none. */
export function prune(block: Block): void {
  const hasFocus = (node: Block | TestCase): boolean =>
    !node.isSkipped && (!!node.isFocused || (node.kind === "block" && node.children.some(hasFocus)));
  const focused = block.children.filter(hasFocus);
  const running = focused.length > 0 ? focused : block.children.filter(({ isSkipped }) => !isSkipped);
  for (const child of running) if (child.kind === "block") prune(child);
  block.children = running.filter((child) => child.kind === "test" || child.children.length > 0);
}

/** The titles from a block down to its first test. */
export function titlesOfFirstTest({ children: [first] }: Block): string[] {
  if (!first) return [];
  return first.kind === "test" ? [first.title] : [first.title, ...titlesOfFirstTest(first)];
}
