import { compareText } from "../base/site.js";
import { severityOf } from "../wiring/doubt.js";
import type { Injection, MissingProvider } from "../wiring/model.js";
import type { RuleContext } from "./context.js";
import { namesOf } from "./finding-fields.js";
import type { Finding, Step } from "./finding.js";

export function missingProvider(context: RuleContext): Finding[] {
  return context.application.missingProviders.map((missing) => toFinding(context, missing));
}

/** A warning on an injection that finds no provider, and that did in the base of `--since`. */
export function lostProvider(
  context: RuleContext,
  injection: Injection,
  before: { token: string; holder?: string },
): Finding {
  const { from: asker, site, leaf } = injection;
  const { reason: cause, doubts = [] } = leaf!;
  const { token, holder } = before;
  const missing: MissingProvider = {
    problem: "missing",
    asker,
    injection,
    token,
    site,
    cause,
    doubts,
    when: "first-use",
    consequence: "",
  };
  return { ...toFinding(context, missing), details: { kind: "lost-provider", missing, holder } };
}

function toFinding(context: RuleContext, missing: MissingProvider): Finding {
  const { display } = context;
  const { asker, injection, token, site, when, doubts } = missing;
  const from = asker?.name ?? display(site.file);
  const components = asker ? [asker] : [];
  const module = asker?.module !== undefined && asker.kind !== "module" ? [asker.module] : [];
  return {
    rule: "missing-provider",
    severity: severityOf(when === "start", doubts),
    details: { kind: "missing-provider", missing },
    foundIn: context,
    components: [...new Set([...namesOf(components), token, ...module, ...(missing.neededBy ?? [])])],
    site,
    path: [{ from, to: token, via: viaOf(missing), member: injection?.member, site }],
    assumption: doubts[0],
    // One class can be listed in several modules, and miss the token in each.
    parts: [asker ? `${asker.name} -> ${token}` : token, ...module].sort(compareText),
    evidence: { cycles: [], edges: [], components, missing },
  };
}

function viaOf({ problem, injection }: MissingProvider): Step["via"] {
  if (problem === "bad-export") return "export";
  return problem === "bad-import" ? "import" : (injection?.via ?? "lookup");
}
