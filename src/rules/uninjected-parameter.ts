import { severityOf } from "../wiring/doubt.js";
import type { RuleContext } from "./context.js";
import { whenSurelyCreated } from "./creation-timing.js";
import { namesOf } from "./finding-fields.js";
import type { Finding } from "./finding.js";

export function uninjectedParameter(context: RuleContext): Finding[] {
  return (context.application.uninjected ?? []).map((parameter): Finding => {
    const { component, name, site, gets = "undefined", declaredBy, isProperty, throwsAt, repair } = parameter;
    const isFatal = !!throwsAt && whenSurelyCreated(context, component) === "start";
    const assumption = parameter.assumption ?? (isFatal ? component.assumption : undefined);
    const via = isProperty ? "field" : declaredBy === undefined ? "factory" : "constructor";
    return {
      rule: "uninjected-parameter",
      severity: parameter.isListedIdly ? "info" : severityOf(isFatal, [assumption]),
      details: { kind: "uninjected-parameter", parameter, isFatal },
      foundIn: context,
      startsAnyway: !isFatal,
      components: [...new Set([...namesOf([component]), declaredBy ?? component.name])],
      site,
      path: [{ from: component.name, to: gets, via, member: name, site }],
      assumption,
      parts: [`${component.name} -> ${name}`],
      evidence: { cycles: [], edges: [], components: [component], repair },
    };
  });
}
