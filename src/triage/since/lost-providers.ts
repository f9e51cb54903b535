import type { Analysis, SharedFinding } from "../../analysis/analyse.js";
import { groupBy } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";
import { siteKey } from "../../base/site.js";
import type { RuleContext } from "../../rules/context.js";
import { lostProvider } from "../../rules/missing-provider.js";
import type { Injection } from "../../wiring/model.js";
import type { BaseComponent, BaseInjection } from "./base.js";

/**
 * The base is evidence. An injection that was answered there, and now finds no provider, becomes a warning whatever
 * doubts there are.
 */
export function withLostProviders(analysis: Analysis, before: BaseComponent[]): Analysis {
  const namesakes = groupBy(before, ({ name }) => name);
  const unresolved = new Set(analysis.unresolved.map(({ site }) => siteKey(site)));
  const lost = new Map<string, SharedFinding>();
  for (const context of analysis.contexts) {
    for (const injection of context.application.components.flatMap(({ injections }) => injections)) {
      const isOpen =
        !injection.to && !!injection.leaf && (unresolved.has(siteKey(injection.site)) || isOptional(injection));
      const answered = isOpen ? answeredBefore(injection, context, namesakes.get(injection.from.name)) : undefined;
      if (!answered) continue;
      memoize(lost, siteKey(injection.site), (): SharedFinding => ({
        ...lostProvider(context, injection, answered),
        contexts: [context],
      }));
    }
  }
  return {
    ...analysis,
    findings: [...analysis.findings, ...lost.values()],
    unresolved: analysis.unresolved.filter(({ site }) => !lost.has(siteKey(site))),
  };
}

function isOptional({ leaf }: Injection): boolean {
  return leaf?.reason.kind === "optional";
}

/** The injection as the base had it, unless it went unanswered there too. */
function answeredBefore(
  injection: Injection,
  { application: { container, entry } }: RuleContext,
  namesakes: BaseComponent[] = [],
): BaseInjection | undefined {
  const ofContainer = namesakes.filter((each) => each.container === container);
  const ofApplication = ofContainer.filter((each) => each.entry === entry);
  // Another application may well do without an optional provider.
  const versions = ofApplication.length > 0 || isOptional(injection) ? ofApplication : ofContainer;
  const isUnfollowed = injection.leaf?.reason.kind === "not-followed";
  const old = versions
    .flatMap(({ injections }) => injections)
    .filter(
      ({ token, member }) => token === injection.token || (isUnfollowed && !!member && member === injection.member),
    );
  if (old.some(({ outcome }) => outcome === "unanswered")) return undefined;
  return old.find(({ outcome }) => outcome === "provided" || (outcome === "presumed" && !isOptional(injection)));
}
