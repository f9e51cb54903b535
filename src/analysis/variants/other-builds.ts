import type { Assumption } from "../../base/caveat.js";
import { siteKey } from "../../base/site.js";
import { applyRules, simulateApplication } from "../../rules/apply-rules.js";
import type { Application, RuleContext } from "../../rules/context.js";
import type { Finding } from "../../rules/finding.js";
import type { Alternative } from "../../toolchain/candidates.js";

/** An application as the likeliest of its builds makes it. */
export interface BuiltApplication extends Application {
  /** For the user, such as "tsc 5 (CommonJS)". */
  build?: string;
  otherBuilds?: OtherBuild[];
}

export interface OtherBuild extends Omit<Alternative, "settings"> {
  /** False if this build cannot make a name unset where the likeliest does not. */
  mayAddFaults(): boolean;
  /** Undefined if the application cannot be built in this way. */
  read(): Application | undefined;
}

/** Applies the rules. An error stands if every candidate build has it; one that only some have is a warning. */
export function applyRulesUnderEveryBuild(context: RuleContext): Finding[] {
  const { otherBuilds = [] }: BuiltApplication = context.application;
  let findings = applyRules(context);
  for (const other of otherBuilds) {
    const application = findings.some(isError) || other.mayAddFaults() ? other.read() : undefined;
    if (!application) continue;
    const otherContext = simulateApplication(application, context);
    const faults = applyRules(otherContext).filter(isError);
    const added = faults
      .filter((fault) => !findings.some((known) => isFault(known) && isSameFault(known, fault)))
      .map((fault) => ({ ...fault, evidence: { ...fault.evidence, otherTrace: otherContext.trace } }));
    findings = [
      ...findings.map((finding) =>
        isError(finding) && !faults.some((fault) => isSameFault(finding, fault))
          ? assuming(finding, other.ifLikeliest)
          : finding,
      ),
      ...added.map((fault) => assuming(fault, other.ifThis)),
    ];
  }
  return findings;
}

function isError({ severity }: Finding): boolean {
  return severity === "error";
}

function isFault({ severity, rule }: Finding): boolean {
  return severity !== "info" && rule !== "order-dependent";
}

/** One mistake may show as another rule's finding under another build, as a cycle does that throws while it loads. */
function isSameFault(a: Finding, b: Finding): boolean {
  const [fewer, more] = a.parts.length < b.parts.length ? [a, b] : [b, a];
  const isWithin = fewer.components.length > 0 && fewer.components.every((name) => more.components.includes(name));
  return siteKey(a.site) === siteKey(b.site) || isWithin;
}

function assuming(finding: Finding, assumption: Assumption): Finding {
  return { ...finding, severity: "warning", assumption };
}
