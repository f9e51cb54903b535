import { severityOf } from "../wiring/doubt.js";
import type { RuleContext } from "./context.js";
import type { Finding } from "./finding.js";

export function injectionContext(context: RuleContext): Finding[] {
  return (context.application.contextlessCalls ?? []).map((call): Finding => {
    const { owner, calls, token, components, isAtStart } = call;
    const names = [calls[0]!.caller, ...calls.map(({ name }) => name)];
    return {
      rule: "injection-context",
      severity: severityOf(isAtStart, []),
      details: { kind: "injection-context", call },
      foundIn: context,
      startsAnyway: !isAtStart,
      components: token === undefined ? [owner] : [owner, token],
      site: calls[0]!.site,
      path: calls.map(({ caller, name, site }) => ({ from: caller, to: name, via: "call", site })),
      parts: [`${names.join(" -> ")}(${token ?? ""})`],
      evidence: { cycles: [], edges: [], components },
    };
  });
}
