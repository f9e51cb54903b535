import type { SharedFinding } from "../analysis/analyse.js";
import { compareSeverities } from "../rules/finding.js";
import type { ProjectAnalysis } from "./project-analysis.js";

/** Every error of a run is verified against the same analysis. */
const wiringsBefore = new WeakMap<ProjectAnalysis, Set<string>>();

/** Checks that an attempt removes the `targets`, keeps the wiring and adds no fault. */
export class FixVerifier {
  readonly #tolerated: { finding: SharedFinding; parts: Set<string> }[];
  readonly #targetParts: Set<string>;
  readonly #wiring: Set<string>;

  constructor(
    private readonly before: ProjectAnalysis,
    private readonly targets: SharedFinding[],
  ) {
    this.#tolerated = before.findings
      .filter((finding) => finding.severity !== "info" && !targets.includes(finding))
      .map((finding) => ({ finding, parts: new Set(locatedParts(finding)) }));
    this.#targetParts = new Set(targets.flatMap(locatedParts));
    this.#wiring = wiringsBefore.get(before) ?? wiringOf(before);
    wiringsBefore.set(before, this.#wiring);
  }

  /** A fault also goes away when its wiring is lost or can no longer be read. That is no fix. */
  keepsWiring(after: ProjectAnalysis): boolean {
    const wiring = wiringOf(after);
    return (
      after.unresolved.length <= this.before.unresolved.length && [...this.#wiring].every((each) => wiring.has(each))
    );
  }

  /** What is left of the targets, and every fault that is new or has grown. */
  obstaclesIn({ findings }: ProjectAnalysis): SharedFinding[] {
    const isOld = (finding: SharedFinding): boolean => {
      const parts = locatedParts(finding);
      // Two faults can lie on one cycle, and the other must not excuse what is left of the target.
      const isTarget = this.targets.some((target) => faultKey(target) === faultKey(finding));
      if (isTarget && parts.some((part) => this.#targetParts.has(part))) return false;
      const alike = this.#tolerated.filter(
        ({ finding: old }) =>
          old.rule === finding.rule &&
          compareSeverities(old, finding) <= 0 &&
          old.mayFailToday === finding.mayFailToday,
      );
      // Old faults can be grouped anew once the target has left them.
      return (
        alike.some((old) => parts.every((part) => old.parts.has(part))) ||
        parts.every((part) => !this.#targetParts.has(part) && alike.some((old) => old.parts.has(part)))
      );
    };
    return findings.filter((finding) => this.#counts(finding) && !isOld(finding));
  }

  /** What starts today and would fail only in another order is no obstacle, unless that is what is being fixed. */
  #counts({ rule, severity, mayFailToday }: SharedFinding): boolean {
    if (severity === "info") return false;
    return (
      rule !== "order-dependent" ||
      !!mayFailToday ||
      this.targets.some((target) => target.rule === rule && !target.mayFailToday)
    );
  }
}

/** Equal for two findings that report the same fault, wherever an edit has moved it. */
function faultKey({ rule, reason, parts }: SharedFinding): string {
  return JSON.stringify([rule, reason, parts]);
}

/** What a finding is about, in terms that survive an edit and tell apart two classes of one name. */
export function locatedParts({ evidence, parts, site, contexts }: SharedFinding): string[] {
  const located =
    evidence.tokens?.map(({ site: { file }, owner, name }) => `${file}#${owner} reads ${name}`) ??
    (evidence.cycles.length > 0
      ? evidence.edges.map(({ from, to }) => `${from.site.file}#${from.name} -> ${to.name}`)
      : parts.map((part) => `${site.file}#${part}`));
  return contexts.flatMap(({ application: { container, entry } }) =>
    located.map((each) => `${container} ${entry} ${each}`),
  );
}

/** Each component and what each of its injections receives. Look-ups come and go with a deferral, and a token that silently fell back is meant to change. */
function wiringOf({ contexts }: ProjectAnalysis): Set<string> {
  return new Set(
    contexts.flatMap(({ application: { components, undefinedTokens, entry } }) => {
      const mistaken = new Set(undefinedTokens.flatMap(({ injection }) => (injection?.isBroken ? [] : [injection])));
      return components.flatMap(({ name, module, injections }) => [
        [entry, module, name].join("\0"),
        ...injections
          .filter((injection) => injection.to && injection.via !== "lookup" && !mistaken.has(injection))
          .map(({ member, to }) => [entry, module, name, member, to?.name, to?.site.file].join("\0")),
      ]);
    }),
  );
}
