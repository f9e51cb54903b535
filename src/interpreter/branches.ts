import { memoize } from "../base/memoize.js";
import { siteKey, type Site } from "../base/site.js";
import type { Expression } from "../facts/syntax.js";

/** The places where evaluation met an unknown condition, and the arms that it is told to take there. */
export class Branches {
  /** By place: the arms of the conditions that were left open there. */
  readonly #arms = new Map<string, Set<number>>();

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
      this.#arms.get(key) ?? [],
      (arm) => new Branches(new Map(this.taken).set(key, [...earlier, arm])),
    );
  }

  /** Whether evaluation met an open condition at `site` before it met that at `other`. */
  meetsEarlier(site: Site, other: Site): boolean {
    const [key, otherKey] = [siteKey(site), siteKey(other)];
    for (const met of this.#arms.keys()) if (met === key || met === otherKey) return met !== otherKey;
    return false;
  }

  /** Leaves out an arm that throws, since no application starts that way. */
  dismiss(site: Site, arm: number): void {
    this.#arms.get(siteKey(site))?.delete(arm);
  }

  /**
   * Gives one evaluation its way to ask which arm to take. With no answer, the evaluation follows every arm.
   * `testArm` is the arm that only a run of the tests takes, which is no way in which the application is started.
   */
  chooser(): (site: Site, arms: number, testArm?: number) => number | undefined {
    const visits = new Map<string, number>();
    return (site, arms, testArm) => {
      const key = siteKey(site);
      const visit = visits.get(key) ?? 0;
      const arm = this.taken.get(key)?.[visit];
      if (arm !== undefined) {
        visits.set(key, visit + 1);
        return arm < arms ? arm : undefined;
      }
      const open = memoize(this.#arms, key, () => new Set<number>());
      for (let each = 0; each < arms; each++) if (each !== testArm) open.add(each);
      return undefined;
    };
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
