import { memoize } from "../base/memoize.js";
import { SiteMap } from "../base/site-map.js";
import { siteKey, type Site } from "../base/site.js";
import type { Expression } from "../facts/syntax.js";

/** By place: the arm for the first time that the place is met, for the second time, and so on. */
type Choices = ReadonlyMap<string, number[]>;

const ELSE = 1;

interface OpenCondition {
  arms: Set<number>;
  /** How many other open conditions were met before this one. */
  order: number;
  /** The `if` that is all of the `else` arm. */
  elseIf?: Site;
}

/** The places where evaluation met an unknown condition, and the arms that it is told to take there. */
export class Branches {
  readonly #open = new SiteMap<OpenCondition>();
  readonly #splits = new Map<string, Branches[]>();

  constructor(private readonly taken: Choices = new Map()) {}

  /** The chosen arms, counted from 1, for `--debug`. */
  get description(): string {
    return [...this.taken].map(([place, arms]) => `arm ${arms.map((arm) => arm + 1).join("+")} at ${place}`).join(", ");
  }

  /** Whether `splitAt` has given any choice. */
  get wasSplit(): boolean {
    return [...this.#splits.values()].some((choices) => choices.length > 0);
  }

  /** A choice for each arm of the open condition at a place. There is none if evaluation did not branch there. */
  splitAt(site: Site): Branches[] {
    return memoize(this.#splits, siteKey(site), () =>
      this.#choicesAt(site, this.taken).map((taken) => new Branches(taken)),
    );
  }

  /** A chain of `else if` is split at once. Link by link, each analysis would go through all the later arms again. */
  #choicesAt(site: Site, taken: Choices): Choices[] {
    const { arms = [], elseIf } = this.#open.get(site) ?? {};
    const key = siteKey(site);
    return [...arms].flatMap((arm) => {
      const choices = new Map(taken).set(key, [...(taken.get(key) ?? []), arm]);
      return arm === ELSE && elseIf && this.#open.has(elseIf) ? this.#choicesAt(elseIf, choices) : [choices];
    });
  }

  /** Whether an arm is chosen at any of the places. */
  choosesAtAny(sites: Site[]): boolean {
    return this.taken.size > 0 && sites.some((site) => this.taken.has(siteKey(site)));
  }

  noteElseIf(site: Site, elseIf: Site): void {
    const condition = this.#open.get(site);
    if (condition) condition.elseIf = elseIf;
  }

  /** Whether evaluation met an open condition at `site` before it met that at `other`. */
  meetsEarlier(site: Site, other: Site): boolean {
    return (this.#open.get(site)?.order ?? Infinity) < (this.#open.get(other)?.order ?? Infinity);
  }

  /** Leaves out an arm that throws, since no application starts that way. */
  dismiss(site: Site, arm: number): void {
    this.#open.get(site)?.arms.delete(arm);
  }

  /**
   * Gives one evaluation its way to ask which arm to take. With no answer, the evaluation follows every arm.
   * `testArm` is the arm that only a run of the tests takes, which is no way in which the application is started.
   */
  chooser(): (site: Site, arms: number, testArm?: number) => number | undefined {
    const visits = new SiteMap<number>();
    return (site, arms, testArm) => {
      const arm = this.taken.size > 0 ? this.taken.get(siteKey(site))?.[visits.get(site) ?? 0] : undefined;
      if (arm === undefined) return void this.#noteOpen(site, arms, testArm);
      visits.set(site, (visits.get(site) ?? 0) + 1);
      return arm < arms ? arm : undefined;
    };
  }

  #noteOpen(site: Site, arms: number, testArm: number | undefined): void {
    let condition = this.#open.get(site);
    if (!condition) this.#open.set(site, (condition = { arms: new Set(), order: this.#open.size }));
    for (let each = 0; each < arms; each++) if (each !== testArm) condition.arms.add(each);
  }
}

/** The name that test runners give to the environment. */
export function isTestName(node: Expression | undefined): boolean {
  return node?.kind === "literal" && node.value === "test";
}

/** The arm that a condition such as `NODE_ENV === "test"` gives to the tests. The first arm is that for true. */
export function testArmOf(condition: Expression): number | undefined {
  if (condition.kind !== "binary" || !/^[=!]==?$/.test(condition.operator)) return undefined;
  return isTestName(condition.left) || isTestName(condition.right) ? Number(condition.operator[0] === "!") : undefined;
}
