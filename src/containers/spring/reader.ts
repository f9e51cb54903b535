import type { Request, Wiring } from "../../wiring/model.js";
import type { ReaderContext } from "../container.js";
import { weighMisses } from "../kit/index.js";
import { isKnownDecorator } from "./annotations.js";
import { findBeans, type Bean } from "./beans.js";
import { Candidates } from "./candidates.js";
import { followComposedDecorators } from "./composed-decorators.js";
import { assignContexts, parentsOf } from "./contexts.js";
import { missingBeans } from "./missing-beans.js";
import type { SpringSettings } from "./options.js";
import { policyOf } from "./policy.js";
import { Wirer } from "./wirer.js";
import { wordingOf } from "./wording.js";

export function readBeans(context: ReaderContext, settings: SpringSettings): Wiring {
  const { program, configDirectory } = context;
  program.model({ knowsDecorator: (name) => isKnownDecorator(name, settings) });
  followComposedDecorators(program, settings);
  const beans = findBeans(context, settings);
  const parents = parentsOf(settings.contexts);
  assignContexts(beans, settings.contexts, configDirectory);
  const wirer = new Wirer(program, settings, beans, new Candidates(program, beans, parents));
  for (const bean of beans) wirer.wire(bean);
  const requests = requestsOf(beans);
  const { missingProviders, unresolved } = weighMisses(
    program,
    missingBeans(context, settings, beans, wirer.unanswered, requests),
  );
  return {
    components: beans.map(({ component }) => component),
    requests,
    undefinedTokens: [],
    missingProviders,
    unresolved: [...wirer.unresolved, ...unresolved],
    policy: policyOf(settings),
    wording: wordingOf(settings),
  };
}

/** Eager singletons come first, and a parent context has started before its children. */
function requestsOf(beans: Bean[]): Request[] {
  const requests = beans.map(({ component, isLazy, producer }): Request => ({
    component,
    when: !isLazy && component.scope === "singleton" ? "start" : "first-use",
    isNeverFirst: !!producer,
  }));
  const rank = ({ when, component }: Request): number =>
    (when === "start" ? 0 : 2) + (component.module === undefined ? 0 : 1);
  return requests.sort((a, b) => rank(a) - rank(b));
}
