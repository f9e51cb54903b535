import { siteKey, type Site } from "../base/site.js";

/** The places where evaluation met an unknown condition, and the arms that it is told to take there. */
export class Branches {
  /** By place: how many arms the first condition that was left open there has. */
  readonly #arms = new Map<string, number>();

  /** `taken` holds, by place, the arm for the first time that the place is met, for the second time, and so on. */
  constructor(private readonly taken: ReadonlyMap<string, number[]> = new Map()) {}

  /** A choice for each arm of the open condition at a place. There is none if evaluation did not branch there. */
  splitAt(site: Site): Branches[] {
    const key = siteKey(site);
    const earlier = this.taken.get(key) ?? [];
    const length = this.#arms.get(key) ?? 0;
    return Array.from({ length }, (_, arm) => new Branches(new Map(this.taken).set(key, [...earlier, arm])));
  }

  /** Gives one evaluation its way to ask which arm to take. With no answer, the evaluation follows every arm. */
  chooser(): (site: Site, arms: number) => number | undefined {
    const visits = new Map<string, number>();
    return (site, arms) => {
      const key = siteKey(site);
      const visit = visits.get(key) ?? 0;
      const arm = this.taken.get(key)?.[visit];
      if (arm === undefined) this.#arms.set(key, Math.max(arms, this.#arms.get(key) ?? 0));
      else visits.set(key, visit + 1);
      return arm !== undefined && arm < arms ? arm : undefined;
    };
  }
}
