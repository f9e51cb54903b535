import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { debug } from "../../base/debug.js";
import { memoize } from "../../base/memoize.js";
import { applyRules, simulateApplication } from "../../rules/apply-rules.js";
import type { RuleContext, RuleTools } from "../../rules/context.js";
import { isAmong } from "../../rules/fault.js";
import { isError, type Finding } from "../../rules/finding.js";
import { ArmProver } from "./arms.js";
import { describeEvidence, needsMetadata, otherBuilds, type OtherBuild } from "./builds.js";
import { withAvoidableFaultsMarked } from "./guessed-order.js";
import type { FirstFiles, Reading } from "./variant.js";

/** A simulated application, and what the rules say of it. */
export interface Verdict {
  context: RuleContext;
  findings: Finding[];
}

/**
 * Gives a verdict on each application of a reading. A fault is an error if it holds under every build, in every arm
 * of the conditions that it rests on. A fault that only some builds or orders have is a warning that names them.
 */
export function judge(reading: Reading, tools: RuleTools): Verdict[] {
  const { loader, variant, applications, extent, steps, otherOrders = [] } = reading;
  // Other orders are found by loading the rest of the project, so a verdict on them rests on every file.
  const standsAlone = otherOrders.length === 0;
  if (reading.verdicts && standsAlone) return reading.verdicts;
  const verdicts = loader.kept.track(variant.entry, () => inEveryVariant(reading, tools));
  if (extent && standsAlone) loader.kept.keep(loader, variant, { applications, verdicts, extent, steps });
  return verdicts;
}

function inEveryVariant(reading: Reading, tools: RuleTools): Verdict[] {
  debug(() => describeEvidence(reading));
  let verdicts = inEveryArm(reading, tools, () => true);
  for (const build of otherBuilds(reading)) verdicts = underOtherBuild(verdicts, reading, build, tools);
  for (const first of reading.otherOrders ?? []) verdicts = inOtherOrder(verdicts, reading, first, tools);
  return verdicts.map(({ context, findings }) => ({
    context,
    findings: withAvoidableFaultsMarked(findings, reading),
  }));
}

function applyRulesTo({ applications, loader }: Reading, tools: RuleTools): Verdict[] {
  return applications.map((application) => {
    const simulated = memoize(loader.simulations, application.requests, () => simulateApplication(application, tools));
    const context = { ...simulated, application };
    return { context, findings: applyRules(context) };
  });
}

function inEveryArm(reading: Reading, tools: RuleTools, isWorthProving: (finding: Finding) => boolean): Verdict[] {
  const verdicts = applyRulesTo(reading, tools);
  const prover = new ArmProver(
    reading.variant.arms,
    verdicts.flatMap(({ findings }) => findings),
    (arms) => applyRulesTo(reading.vary({ arms }), tools),
    reading.steps,
    tools,
  );
  return verdicts.map(({ context, findings }) => ({
    context,
    findings: findings.map((finding) => (isWorthProving(finding) ? prover.confirm(finding, context) : finding)),
  }));
}

function underOtherBuild(verdicts: Verdict[], reading: Reading, build: OtherBuild, tools: RuleTools): Verdict[] {
  const errors = verdicts.flatMap(({ findings }) => findings.filter(isError));
  if (errors.length === 0 && !build.mayAddFaults()) return verdicts;
  const others = inEveryArm(reading.vary(build.changes), tools, isAmong(errors));
  return verdicts.map((own, index) => {
    const other = others[index];
    if (!other || (build.losesMetadata && needsMetadata(own.context, other.context))) return own;
    const ofOther = other.findings.filter(isError);
    const failsThereToo = isAmong(ofOther);
    const findings = own.findings.map((finding) =>
      isError(finding) && !failsThereToo(finding) ? assuming(finding, build.ifLikeliest) : finding,
    );
    return withFurtherFaults({ ...own, findings }, { ...other, findings: ofOther }, build.ifThis);
  });
}

/** Only the names that are read too early while the first files load are owed to this order. */
function inOtherOrder(verdicts: Verdict[], reading: Reading, first: FirstFiles, tools: RuleTools): Verdict[] {
  const { assumption } = first;
  const others = applyRulesTo(reading.vary({ first }), tools);
  return verdicts.map((own, index) => {
    const other = others[index];
    if (!other || !assumption) return own;
    const findings = other.findings.filter(
      ({ evidence: { read } }) => read?.assumption === assumption && (first.holdsFor?.(read.site.file) ?? true),
    );
    if (!first.precedeEntry) return withFurtherFaults(own, { ...other, findings }, assumption);
    // Code splitting replaces the order of the import statements. A ring that fails in both orders is one fault.
    const isCured = (finding: Finding): boolean =>
      isError(finding) && !!finding.evidence.read && !other.findings.some((each) => isOnRingOf(finding, each));
    const kept = own.findings.map((finding) =>
      isCured(finding) ? assuming(finding, assume("unsplit-order", assumption.site)) : finding,
    );
    const further = findings.filter((finding) => !own.findings.some((each) => isOnRingOf(finding, each)));
    return withFurtherFaults({ ...own, findings: kept }, { ...other, findings: further }, assumption);
  });
}

/** Whether the early read of `finding` is made in a file on the ring of imports that gives `other` its early read. */
function isOnRingOf(finding: Finding, other: Finding): boolean {
  const { site, cycle = [] } = other.evidence.read ?? {};
  return [site?.file, ...cycle.map(({ from }) => from)].includes(finding.evidence.read?.site.file ?? "");
}

/** Adds, as warnings, the faults that only another variant has. */
function withFurtherFaults({ context, findings }: Verdict, other: Verdict, assumption: Assumption): Verdict {
  const isKnown = isAmong(findings.filter(({ severity, rule }) => severity !== "info" && rule !== "order-dependent"));
  const further = other.findings
    .filter((finding) => !isKnown(finding))
    .map((finding) => ({ ...finding, evidence: { ...finding.evidence, otherTrace: other.context.trace } }));
  return { context, findings: [...findings, ...further.map((finding) => assuming(finding, assumption))] };
}

function assuming(finding: Finding, assumption: Assumption): Finding {
  return { ...finding, severity: "warning", assumption };
}
