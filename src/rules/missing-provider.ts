import { quote } from "../base/phrases.js";
import { compareText } from "../base/site.js";
import { describeCaveat } from "../containers/describe-caveat.js";
import { severityOf } from "../wiring/doubt.js";
import type { ListEdit, MissingProvider } from "../wiring/model.js";
import type { RuleContext } from "./context.js";
import type { DetailsOf } from "./details.js";
import { namesOf } from "./finding-fields.js";
import type { Finding, Step } from "./finding.js";

export function missingProvider(context: RuleContext): Finding[] {
  return context.application.missingProviders.map((missing) => toFinding(context, missing));
}

function toFinding(context: RuleContext, missing: MissingProvider): Finding {
  const { display } = context;
  const { asker, injection, token, site, cause, when, consequence, doubts } = missing;
  const from = asker?.name ?? display(site.file);
  const components = asker ? [asker] : [];
  const module = asker?.module !== undefined && asker.kind !== "module" ? [asker.module] : [];
  return {
    rule: "missing-provider",
    severity: severityOf(when === "start", doubts),
    details: {
      kind: "missing-provider",
      message: headline(missing, asker ? quote(from) : from),
      explanation: `${describeCaveat(cause, display)} ${consequence}`,
      advice: adviceFor(missing),
    },
    foundIn: context,
    components: [...new Set([...namesOf(components), token, ...module])],
    site,
    path: [{ from, to: token, via: viaOf(missing), member: injection?.member, site }],
    assumption: doubts[0],
    // One class can be listed in several modules, and miss the token in each.
    parts: [asker ? `${asker.name} -> ${token}` : token, ...module].sort(compareText),
    evidence: { cycles: [], edges: [], components, missing },
  };
}

function headline({ problem, token }: MissingProvider, asker: string): string {
  switch (problem) {
    case "missing":
      return `${asker} asks for ${quote(token)}, and no provider of it is available`;
    case "ambiguous":
      return `${asker} asks for ${quote(token)}, which has more than one provider`;
    case "bad-export":
      return `${asker} exports ${quote(token)}, which it neither provides nor imports as a module`;
    case "bad-import":
      return `${asker} imports ${quote(token)}, which is not a module`;
  }
}

function viaOf({ problem, injection }: MissingProvider): Step["via"] {
  if (problem === "bad-export") return "export";
  return problem === "bad-import" ? "import" : (injection?.via ?? "lookup");
}

function adviceFor({ repair = [], suggestion }: MissingProvider): DetailsOf<"missing-provider">["advice"] {
  const text = repair.map(describeEdit).join(", and ");
  if (!text) return suggestion === undefined ? undefined : { text: suggestion };
  return { text: text[0]!.toUpperCase() + text.slice(1), site: repair[0]!.site };
}

function describeEdit({ action, module, list, name, call, closesRing }: ListEdit): string {
  const where = `the ${quote(list)} of ${quote(module)}`;
  if (action === "remove") return `remove ${quote(name)} from ${where}`;
  const entry = call ? `${name}.${call}()` : name;
  return `add ${quote(closesRing ? `forwardRef(() => ${entry})` : entry)} to ${where}`;
}
