import { groupBy } from "../base/collections.js";
import { siteKey } from "../base/site.js";
import { severityOf } from "../wiring/doubt.js";
import type { UninjectedParameter } from "../wiring/wrong-objects.js";
import type { RuleContext } from "./context.js";
import { whenSurelyCreated } from "./creation-timing.js";
import { namesOf } from "./finding-fields.js";
import type { Finding } from "./finding.js";

/** The subclasses of one undecorated class share a remedy, and so a finding. */
export function uninjectedParameter(context: RuleContext): Finding[] {
  const byRemedy = groupBy(context.application.uninjected ?? [], ({ remedySite }) => siteKey(remedySite));
  return [...byRemedy.values()].map((alike) => toFinding(context, alike));
}

function toFinding(context: RuleContext, alike: UninjectedParameter[]): Finding {
  const fatal = alike.find(({ throwsAt, component }) => throwsAt && whenSurelyCreated(context, component) === "start");
  const parameter = fatal ?? alike.find(({ isListedIdly }) => !isListedIdly) ?? alike[0]!;
  const { component, name, site, gets = "undefined", declaredBy, isProperty, cause, repair } = parameter;
  const components = [...new Set([component, ...alike.map((each) => each.component)])];
  const others = [...new Set(components.map((each) => each.name))].slice(1);
  const assumption = parameter.assumption ?? (fatal && component.assumption);
  const via = isProperty ? "field" : declaredBy === undefined ? "factory" : "constructor";
  return {
    rule: "uninjected-parameter",
    severity: parameter.isListedIdly ? "info" : severityOf(!!fatal, [assumption]),
    details: { kind: "uninjected-parameter", parameter, isFatal: !!fatal, others },
    foundIn: context,
    startsAnyway: !fatal,
    components: [...new Set([...namesOf(components), declaredBy ?? component.name])],
    site,
    path: [{ from: component.name, to: gets, via, member: name, site }],
    assumption,
    parts: [`${cause === "no-decorator" ? declaredBy : component.name} -> ${name}`],
    evidence: { cycles: [], edges: [], components, repair },
  };
}
