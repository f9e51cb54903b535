import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import type { Branches } from "../../interpreter/branches.js";
import type { RuleContext, RuleTools } from "../../rules/context.js";
import { faultKey, faultOf, sharesLinkWith, type Fault } from "../../rules/fault.js";
import { isError, type Finding } from "../../rules/finding.js";

/** Reads the applications again, along chosen arms of their conditions, and applies the rules. */
type Reanalysis = (arms: Branches) => { context: RuleContext; findings: Finding[] }[];

/** The faults of an arm that starts the application. */
interface ArmFaults {
  /** Without the errors that the application has whichever arm is taken. */
  errors: Fault[];
  /** The warnings that rest on a further condition. */
  conditional: { fault: Fault; condition: Site }[];
}

/** Every arm of the condition fails, with these errors. */
interface Proof {
  condition: Site;
  errors: Fault[];
}

/**
 * A warning that rests on a condition is tried again in each arm of that condition. It becomes an error if the
 * application fails in every arm in which it starts at all.
 */
export class ArmProver {
  readonly #sureErrors: Set<string>;
  readonly #byArm = new Map<Branches, ArmFaults | undefined>();
  readonly #proofs: Proof[] = [];

  /** `findings` are those of the analysis that followed `allArms`. */
  constructor(
    private readonly allArms: Branches,
    findings: Finding[],
    private readonly reanalyse: Reanalysis,
    private readonly stepsPerArm: number,
    private readonly tools: RuleTools,
  ) {
    this.#sureErrors = new Set(findings.filter(isError).map(faultOf).map(faultKey));
  }

  confirm(finding: Finding, context: RuleContext): Finding {
    const condition = conditionOf(finding);
    if (!condition || context.application.assumption || !isStarted(context)) return finding;
    const proof = this.#prove(faultOf(finding), condition);
    if (!proof) return finding;
    const details = { kind: "every-arm", fault: finding, condition: proof.condition } as const;
    return { ...finding, severity: "error", assumption: undefined, details };
  }

  #prove(fault: Fault, condition: Site): Proof | undefined {
    const isSame = sharesLinkWith([fault]);
    const covers = ({ errors }: Proof): boolean => errors.some((error) => error.rule === fault.rule && isSame(error));
    // A fault that many arms share is proved once.
    if (!this.#proofs.some(covers))
      this.#proofs.push({ condition, errors: this.#errorsInEveryArm(this.allArms, condition, fault) ?? [] });
    return this.#proofs.find(covers);
  }

  /** Undefined if the application may start in some arm. */
  #errorsInEveryArm(branches: Branches, condition: Site, sought: Fault): Fault[] | undefined {
    const arms = branches.splitAt(condition);
    const errors: Fault[] = [];
    for (const arm of arms) {
      if (!this.#byArm.has(arm) && this.#isSpent(condition)) return undefined;
      const faults = memoize(this.#byArm, arm, () => this.#faultsIn(arm));
      if (!faults) continue;
      const next = faults.errors.length > 0 ? undefined : nextCondition(faults, sought);
      // A condition around this one is settled first, or it would be split again within each arm.
      if (next && arm === arms[0] && branches.meetsEarlier(next, condition))
        return this.#errorsInEveryArm(branches, next, sought);
      const found = next ? this.#errorsInEveryArm(arm, next, sought) : faults.errors;
      if (!found?.length) return undefined;
      errors.push(...found);
    }
    return errors;
  }

  #isSpent(condition: Site): boolean {
    const { limits } = this.tools;
    const count = this.#byArm.size + 1;
    return (
      limits.isOver("branchProofs", count, condition) ||
      limits.isOver("branchWork", count * this.stepsPerArm, condition)
    );
  }

  /** Undefined if the arm starts nothing. */
  #faultsIn(arm: Branches): ArmFaults | undefined {
    const started = this.reanalyse(arm).filter(({ context }) => isStarted(context));
    if (started.length === 0) return undefined;
    const findings = started.flatMap((each) => each.findings);
    return {
      errors: findings
        .filter(isError)
        .map(faultOf)
        .filter((error) => !this.#sureErrors.has(faultKey(error))),
      conditional: findings.flatMap((finding) => {
        const condition = conditionOf(finding);
        return condition && arm.splitAt(condition).length > 0 ? { fault: faultOf(finding), condition } : [];
      }),
    };
  }
}

/** The sought fault's own condition goes first, since splitting the conditions of other faults doubles the work each time. */
function nextCondition({ conditional }: ArmFaults, sought: Fault): Site | undefined {
  const isSought = sharesLinkWith([sought]);
  return (conditional.find(({ fault }) => isSought(fault)) ?? conditional[0])?.condition;
}

function isStarted({ application }: RuleContext): boolean {
  return application.requests.some(({ when }) => when === "start");
}

/** An `order-dependent` finding is an error in no arm. */
function conditionOf({ rule, severity, assumption, startsAnyway }: Finding): Site | undefined {
  return severity === "warning" && rule !== "order-dependent" && !startsAnyway ? assumption?.site : undefined;
}
