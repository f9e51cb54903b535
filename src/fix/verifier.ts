import type { SharedFinding } from "../analysis/analyse.js";
import { memoize } from "../base/memoize.js";
import { faultKey, faultOf, linkNames } from "../rules/fault.js";
import { compareSeverities, isError } from "../rules/finding.js";
import type { ProjectAnalysis } from "./project-analysis.js";

/** A fault that was there before, and that an attempt need not remove. */
interface Tolerated {
  finding: SharedFinding;
  parts: Set<string>;
}

/** Checks that an attempt removes the `targets` and adds no fault. */
export class FixVerifier {
  /** By each of their parts. */
  readonly #tolerated = new Map<string, Tolerated[]>();
  readonly #targetKeys: Set<string>;
  readonly #targetParts: Set<string>;
  readonly #redSpecs: Set<string | undefined>;

  constructor(
    before: Pick<ProjectAnalysis, "findings">,
    private readonly targets: SharedFinding[],
  ) {
    // A cycle that depends on timing may stop the very components that are to be mended, so it must go too.
    const mended = new Set(targets.flatMap(({ severity, components }) => (severity === "error" ? components : [])));
    const isInTheWay = ({ mayFailToday, components }: SharedFinding): boolean =>
      !!mayFailToday && components.some((name) => mended.has(name));
    for (const finding of before.findings) {
      if (finding.severity === "info" || targets.includes(finding) || isInTheWay(finding)) continue;
      const tolerated = { finding, parts: new Set(locatedParts(finding)) };
      for (const part of tolerated.parts) memoize(this.#tolerated, part, () => []).push(tolerated);
    }
    this.#targetKeys = new Set(targets.map(targetKey));
    this.#redSpecs = new Set(before.findings.filter(isError).map(({ test }) => test?.spec));
    this.#targetParts = new Set(targets.flatMap(locatedParts));
  }

  /**
   * The findings that keep an attempt from being a fix: remains of the targets, and faults that are new or have grown.
   */
  obstaclesIn({ findings }: ProjectAnalysis): SharedFinding[] {
    const isOld = (finding: SharedFinding): boolean => {
      const parts = locatedParts(finding);
      // Two faults can lie on one cycle, and the tolerated fault must not excuse the remains of the target.
      const isTarget = this.#targetKeys.has(targetKey(finding));
      if (isTarget && parts.some((part) => this.#targetParts.has(part))) return false;
      const alikeAt = (part = ""): Tolerated[] =>
        (this.#tolerated.get(part) ?? []).filter(
          ({ finding: old }) =>
            old.rule === finding.rule &&
            compareSeverities(old, finding) <= 0 &&
            old.mayFailToday === finding.mayFailToday,
        );
      // Old faults can be grouped anew once the target has left them.
      return (
        alikeAt(parts[0]).some((old) => parts.every((part) => old.parts.has(part))) ||
        parts.every((part) => !this.#targetParts.has(part) && alikeAt(part).length > 0)
      );
    };
    return findings.filter((finding) => this.#counts(finding) && !isOld(finding));
  }

  /**
   * Whether these obstacles are all cycles that start today, and fail only in another order. A search tries to remove
   * them, but a fix that leaves one is better than an application that does not start.
   */
  areBearable(obstacles: SharedFinding[]): boolean {
    const startsToday = ({ rule, mayFailToday }: SharedFinding): boolean => rule === "order-dependent" && !mayFailToday;
    return obstacles.length === 0 || (obstacles.every(startsToday) && !this.targets.some(startsToday));
  }

  /** Whether an attempt is a fix, perhaps with a warning that is bearable. */
  accepts(after: ProjectAnalysis): boolean {
    return this.areBearable(this.obstaclesIn(after));
  }

  #counts({ severity, test, evidence }: SharedFinding): boolean {
    if (severity === "info") return false;
    // A spec that is red already may come to lack another provider, as it does once its module has a new import.
    return !(test && evidence.missing && this.#redSpecs.has(test.spec));
  }
}

/** Two faults can have the same links, and differ only in why they fail. */
export function targetKey(finding: SharedFinding): string {
  return `${finding.reason} ${faultKey(faultOf(finding))}`;
}

/** The links of a finding's fault, once for each application that has it. */
export function locatedParts(finding: SharedFinding): string[] {
  const names = linkNames(faultOf(finding));
  return finding.contexts.flatMap(({ application: { container, entry } }) =>
    names.map((name) => `${container} ${entry} ${name}`),
  );
}
