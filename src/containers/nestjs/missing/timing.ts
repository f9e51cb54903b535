import { isEdge, type Component, type MissingProvider } from "../../../wiring/model.js";
import { isPerRequest } from "../../../wiring/scopes.js";
import type { Unanswered } from "../providers/injections.js";
import type { Provider } from "../providers/providers.js";
import type { Scan } from "../scan.js";

/** From this release until version 12, start-up skips the providers that are declared request-scoped or transient. */
const FIRST_TO_SKIP = "11.1.20";

/** Tells when NestJS meets a missing provider. Undefined if it never does. */
export type TimingOf = (miss: Unanswered) => Pick<MissingProvider, "when" | "consequence"> | undefined;

export function timingIn(scan: Scan, providers: Provider[]): TimingOf {
  const components = providers.map(({ component }) => component);
  const builtAtStart = withTransients(components.filter((each) => each.scope === "singleton" && !isPerRequest(each)));
  const isRecent = scan.isAtLeast(FIRST_TO_SKIP);
  const isPutOff = ({ provider: { component, role }, point }: Unanswered): boolean => {
    const isSkipped = role === "provider" && component.scope !== "singleton" && !builtAtStart.has(component);
    // Properties are looked at only once all of the constructor's arguments are there.
    const lacksArguments = component.injections.some(
      ({ via, to, isOfRequest }) => via === "constructor" && (to ? isPerRequest(to) : isOfRequest),
    );
    return (
      (isSkipped && scan.version < 12 && isRecent !== false) ||
      (point.via === "field" && lacksArguments && isRecent !== false)
    );
  };
  return (miss) => {
    const { component, role } = miss.provider;
    if (role === "middleware" && !scan.start?.buildsMiddleware) return undefined;
    const { isOptional, member } = miss.point;
    if (isOptional)
      return {
        when: "first-use",
        consequence: `A base class has \`@Optional\` at this position, so NestJS starts and \`${member}\` is silently undefined.`,
      };
    const error = `"Nest can't resolve dependencies of the ${component.name}"`;
    if (!isPutOff(miss)) return { when: "start", consequence: `NestJS refuses to start: ${error}.` };
    const onUse = `when \`${component.name}\` is first needed`;
    return {
      when: "first-use",
      consequence: isRecent
        ? `NestJS starts, and throws ${error} ${onUse}.`
        : `NestJS throws ${error}: at start-up or ${onUse}, depending on its exact version.`,
    };
  };
}

function withTransients(singletons: Component[]): Set<Component> {
  const built = new Set(singletons);
  for (const { injections } of built)
    for (const { to, assumption } of injections.filter(isEdge))
      if (to.scope === "prototype" && !assumption) built.add(to);
  return built;
}
