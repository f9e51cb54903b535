import { is, nameOf, type Value } from "../../interpreter/index.js";
import {
  diagnoseMiss,
  onDemand,
  seenCause,
  wasRun,
  type MissAccount,
  type Registered,
  type UnseenProviders,
} from "../kit/index.js";
import type { Api } from "./api.js";
import { caveat } from "./phrases.js";
import type { Service, ServiceContainer } from "./services.js";

interface Miss {
  container: ServiceContainer;
  id: Value;
  isVersionKnown: boolean;
}

/** Says why TypeDI has no service for an identifier, where that is certain. */
export function whyMissing(api: Api, unseen: UnseenProviders, miss: Miss): MissAccount | undefined {
  const { container, id, isVersionKnown } = miss;
  if (api.earlyIds.size > 0) return undefined;
  const name = nameOf(id);
  const held = (services: Service[]): Registered[] =>
    services.filter(wasRun).map((service) => ({ ...service, token: service.id }));
  const registered = held(api.containers.flatMap(({ services, removed }) => [...services, ...removed]));
  const seen = seenCause(id, {
    later: held([...container.own(id), ...api.global.own(id)]),
    removed: held([...container.removed, ...api.global.removed]),
    anywhere: registered,
  });
  const isClass = is(id, "class");
  const fallback = isClass ? onDemand("decorator-missing", id.site, { token: name, decorator: "Service" }) : undefined;
  const suggestion = isClass ? `Mark \`${name}\` with \`@Service()\`` : `Register \`${name}\` with \`Container.set()\``;
  const found = diagnoseMiss(unseen, { token: id, registered, seen, fallback, suggestion, globalPackage: "typedi" });
  const assumption = found?.assumption ?? (isClass && !isVersionKnown ? caveat("needs-service") : undefined);
  return found && { ...found, assumption, consequence: "TypeDI throws ServiceNotFoundError." };
}
