import { LIMITS, type Limits } from "../../base/limits.js";
import { memoize } from "../../base/memoize.js";
import { siteKey, type Site } from "../../base/site.js";
import type { Branches } from "../../interpreter/branches.js";
import { applyRules } from "../../rules/apply-rules.js";
import type { Application, RuleContext } from "../../rules/context.js";
import type { Finding } from "../../rules/finding.js";

/** Reads and simulates the applications again, along chosen arms of their conditions. */
type Reanalysis = (branches: Branches) => RuleContext[];

/** What is kept of a finding in one arm. The finding itself would keep that arm's whole application in memory. */
type Fault = Pick<Finding, "rule" | "parts">;

/** The errors in the arms of the condition at `site`. There are none unless every arm fails. */
interface Proof {
  site: Site;
  errors: Fault[];
}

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
    const proofs = new Map<string, Proof>();
    return findings.map((finding) => {
      const site = conditionOf(finding);
      if (!site) return finding;
      const covers = ({ errors }: Proof): boolean => errors.some((error) => isSameFault(error, finding));
      const prove = (): Proof => ({
        site,
        errors: this.#errorsInEveryArm(this.branches, site, application, known) ?? [],
      });
      // A fault that many arms share is proved once.
      const proof = [...proofs.values()].find(covers) ?? memoize(proofs, siteKey(site), prove);
      if (!covers(proof)) return finding;
      const place = `${display(proof.site.file)}:${proof.site.line}`;
      const either = ` Every way past the condition at ${place} that starts the application fails.`;
      return { ...finding, severity: "error", assumption: undefined, explanation: finding.explanation + either };
    });
  }

  /** Undefined if the application may start in some arm. Errors that are `known` do not come from the condition. */
  #errorsInEveryArm(branches: Branches, site: Site, original: Application, known: Set<string>): Fault[] | undefined {
    const arms = this.#analyses > LIMITS.branchProofs.most ? [] : branches.splitAt(site);
    const errors: Fault[] = [];
    for (const arm of arms) {
      if (this.limits.isOver("branchProofs", ++this.#analyses, site)) return undefined;
      const outcome = this.#outcomeOf(arm, original, known);
      if (!outcome) continue;
      const { open } = outcome;
      // A condition around this one is settled first, or it would be split again within each arm.
      if (open && arm === arms[0] && branches.meetsEarlier(open, site))
        return this.#errorsInEveryArm(branches, open, original, known);
      const found = open ? this.#errorsInEveryArm(arm, open, original, known) : outcome.errors;
      if (!found?.length) return undefined;
      errors.push(...found);
    }
    return arms.length > 0 ? errors : undefined;
  }

  /** An arm's errors, or else the `open` condition on which a warning there rests. Undefined if it starts nothing. */
  #outcomeOf(arm: Branches, original: Application, known: Set<string>): { errors: Fault[]; open?: Site } | undefined {
    const contexts = this.reanalyse(arm).filter(
      ({ application }) =>
        application.entry === original.entry && application.container === original.container && isStarted(application),
    );
    if (contexts.length === 0) return undefined;
    const findings = contexts.flatMap(applyRules);
    const errors = findings.filter((finding) => isError(finding) && !known.has(faultKey(finding)));
    if (errors.length > 0) return { errors: errors.map(({ rule, parts }) => ({ rule, parts })) };
    return { errors: [], open: findings.map(conditionOf).find((site) => site && arm.splitAt(site).length > 0) };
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

function isSameFault(a: Fault, b: Fault): boolean {
  return a.rule === b.rule && a.parts.some((part) => b.parts.includes(part));
}
