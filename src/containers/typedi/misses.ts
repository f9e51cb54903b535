import { is, nameOf, NO_CLASS, type Value } from "../../interpreter/index.js";
import {
  accountFor,
  doubtsAboutEarlyTokens,
  isFollowed,
  onDemand,
  seenCause,
  wasRun,
  type MissAccount,
  type Provided,
  type UnseenProviders,
} from "../kit/index.js";
import type { Api } from "./api.js";
import { caveat } from "./phrases.js";
import type { Service, ServiceContainer } from "./services.js";

interface FailedLookUp {
  container: ServiceContainer;
  id: Value;
  isVersionKnown: boolean;
}

/** Says why TypeDI has no service for an identifier. */
export function whyMissing(api: Api, unseen: UnseenProviders, lookUp: FailedLookUp): MissAccount | undefined {
  const { container, id, isVersionKnown } = lookUp;
  if (!isFollowed(id) || id === NO_CLASS) return undefined;
  const name = nameOf(id);
  const held = (services: Service[]): Provided[] =>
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
  const doubts = doubtsAboutEarlyTokens(api.earlyIds.values());
  const account = accountFor(unseen, {
    token: id,
    registered,
    seen,
    fallback,
    suggestion,
    doubts,
    globalPackage: "typedi",
  });
  if (isClass && !isVersionKnown) account.doubts.push(caveat("needs-service"));
  if (isClass && account.cause === fallback && !id.syntax.abstract)
    account.classRepair = { action: "decorate", site: id.site, name, decorator: "Service" };
  return { ...account, consequence: "TypeDI throws ServiceNotFoundError." };
}
