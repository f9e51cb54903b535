import { LIMITS, type Limits } from "../base/limits.js";
import { memoize } from "../base/memoize.js";
import { siteKey, type Site } from "../base/site.js";
import type { Branches } from "../interpreter/branches.js";
import { applyRules } from "../rules/apply-rules.js";
import type { Application, RuleContext } from "../rules/context.js";
import type { Finding } from "../rules/finding.js";

/** Reads and simulates the applications again, along chosen arms of their conditions. */
type Reanalysis = (branches: Branches) => RuleContext[];

const CAN_BE_ERRORS = new Set(["fatal-cycle", "undefined-token", "missing-provider", "raw-injection", "early-use"]);

/**
 * What fails either way is an error. A warning that rests on a condition is tried again in each arm of that
 * condition, and becomes an error if the application fails in every arm in which it starts at all.
 */
export class BranchProver {
  #analyses = 0;

  constructor(
    private readonly branches: Branches,
    private readonly reanalyse: Reanalysis,
    private readonly limits: Limits,
  ) {}

  confirm(findings: Finding[], { application, display }: RuleContext): Finding[] {
    if (application.assumption || !isStarted(application)) return findings;
    const known = new Set(findings.filter(isError).map(faultKey));
    const proofs = new Map<string, Finding[]>();
    return findings.map((finding) => {
      const site = conditionOf(finding);
      if (!site || this.#analyses > LIMITS.branchProofs.most) return finding;
      const errors = memoize(
        proofs,
        siteKey(site),
        () => this.#errorsInEveryArm(this.branches, site, application, known) ?? [],
      );
      if (!errors.some((error) => isSameFault(error, finding))) return finding;
      const either = ` Every way past the condition at ${display(site.file)}:${site.line} that starts the application fails.`;
      return { ...finding, severity: "error", assumption: undefined, explanation: finding.explanation + either };
    });
  }

  /** Undefined if the application may start in some arm. Errors that are `known` do not come from the condition. */
  #errorsInEveryArm(branches: Branches, site: Site, original: Application, known: Set<string>): Finding[] | undefined {
    const arms = branches.splitAt(site);
    const errors: Finding[] = [];
    for (const arm of arms) {
      if (this.limits.isOver("branchProofs", ++this.#analyses, site)) return undefined;
      const found = this.#errorsIn(arm, original, known);
      if (!found) return undefined;
      errors.push(...found);
    }
    return arms.length > 0 ? errors : undefined;
  }

  #errorsIn(arm: Branches, original: Application, known: Set<string>): Finding[] | undefined {
    const contexts = this.reanalyse(arm).filter(
      ({ application }) =>
        application.entry === original.entry && application.container === original.container && isStarted(application),
    );
    if (contexts.length === 0) return [];
    const findings = contexts.flatMap(applyRules);
    const errors = findings.filter((finding) => isError(finding) && !known.has(faultKey(finding)));
    if (errors.length > 0) return errors;
    const inner = findings.map(conditionOf).find((site) => site && arm.splitAt(site).length > 0);
    const innerErrors = inner && this.#errorsInEveryArm(arm, inner, original, known);
    return innerErrors?.length ? innerErrors : undefined;
  }
}

function isStarted({ requests }: Application): boolean {
  return requests.some(({ when }) => when === "start");
}

function isError({ severity }: Finding): boolean {
  return severity === "error";
}

function conditionOf({ rule, severity, assumption }: Finding): Site | undefined {
  return severity === "warning" && CAN_BE_ERRORS.has(rule) ? assumption?.site : undefined;
}

function faultKey({ rule, parts }: Finding): string {
  return [rule, ...parts].join("\0");
}

function isSameFault(a: Finding, b: Finding): boolean {
  return a.rule === b.rule && a.parts.some((part) => b.parts.includes(part));
}
