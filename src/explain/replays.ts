import { wordsOf } from "../messages/finding.js";
import type { RuleContext } from "../rules/context.js";
import type { Finding } from "../rules/finding.js";
import { cachesOf } from "./caches.js";
import { creationSteps, type Focus } from "./creation.js";
import { missingStep } from "./fault-steps.js";
import { loadingReplay, otherLoadingReplay } from "./loading.js";
import type { Replay, ReplayStep } from "./replay.js";

/** All that happens to the focus, in order: files load, then the container creates. */
export function replaysOf(context: RuleContext, focus: Focus): Replay[] {
  const { application } = context;
  const { findings } = focus;
  const creation = (kind: Replay["kind"], title: string, trace = context.trace, faults = findings): Replay => {
    const steps = creationSteps(application, trace, { ...focus, findings: faults });
    const isCached = [...focus.participants].some((component) => component.kind !== "module");
    return { kind, title, caches: isCached ? cachesOf(application.wording) : [], steps };
  };
  const loadings = findings.flatMap((each) =>
    each.evidence.read ? [loadingReplay(context, each, each.evidence.read)] : [],
  );
  // An exception while files load ends the process before the container has begun.
  if (findings.some(({ evidence }) => evidence.read?.hasFailed)) return loadings;
  const others = findings.flatMap(({ details, evidence: { otherTrace, cycles } }) => {
    if (details.kind === "import-order")
      return [otherLoadingReplay(context, cycles.find((cycle) => cycle === focus.injections) ?? details.cycle)];
    const faults = details.kind === "creation-order" ? [details.fault] : findings;
    return otherTrace ? [creation("other-order", "How it goes wrong in another order", otherTrace, faults)] : [];
  });
  const today = creation("creation", `What ${application.wording.title} does${others.length > 0 ? " today" : ""}`);
  // The application's own code can ask too, and then no component is being created.
  const askedByCode = findings.filter(({ evidence: { missing } }) => missing && !missing.asker);
  today.steps.push(...askedByCode.map((finding) => ({ ...missingStep(finding), depth: 0 })));
  // A fatal token that is not an injection's has no step in a creation, which would then seem to succeed.
  const hasEnded = loadings.some(fails) && !fails(today);
  return [...loadings, ...(hasEnded ? [] : [today, ...others]), ...findings.flatMap(callsReplay)].filter(
    ({ steps }) => steps.length > 0,
  );
}

function fails({ steps }: Replay): boolean {
  return steps.some(({ outcome }) => outcome === "fails");
}

/** The calls that lead from a place with no injection context to the function that needs one. */
function callsReplay(finding: Finding): Replay[] {
  if (finding.details.kind !== "injection-context") return [];
  const { calls, isAtStart } = finding.details.call;
  const steps = calls.map(({ caller, name, site }, depth): ReplayStep => {
    return { kind: "call", depth, text: `\`${caller}\` calls \`${name}\`.`, site, actor: site.file };
  });
  const last = { ...steps.at(-1)!, depth: calls.length, text: wordsOf(finding).explanation ?? "" };
  steps.push({ ...last, outcome: isAtStart ? "fails" : "harms" });
  return [{ kind: "calls", title: "How the call is reached", caches: [], steps }];
}
