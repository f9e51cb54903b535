import { SiteMap } from "../base/site-map.js";
import { siteKey, type Site } from "../base/site.js";
import type { Expression } from "../facts/syntax.js";

interface OpenCondition {
  arms: Set<number>;
  /** How many other open conditions were met before this one. */
  order: number;
}

/** The places where evaluation met an unknown condition, and the arms that it is told to take there. */
export class Branches {
  readonly #open = new SiteMap<OpenCondition>();

  /** `taken` holds, by place, the arm for the first time that the place is met, for the second time, and so on. */
  constructor(private readonly taken: ReadonlyMap<string, number[]> = new Map()) {}

  /** Whether some arms are left out, so that what is not reached is no part of the question. */
  get isPartial(): boolean {
    return this.taken.size > 0;
  }

  /** A choice for each arm of the open condition at a place. There is none if evaluation did not branch there. */
  splitAt(site: Site): Branches[] {
    const key = siteKey(site);
    const earlier = this.taken.get(key) ?? [];
    return Array.from(
      this.#open.get(site)?.arms ?? [],
      (arm) => new Branches(new Map(this.taken).set(key, [...earlier, arm])),
    );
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
      const arm = this.isPartial ? this.taken.get(siteKey(site))?.[visits.get(site) ?? 0] : undefined;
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
